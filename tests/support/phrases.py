"""A pack with just enough text and dictionary to word phrases in three languages."""

from motjuste.build.pipeline import build

FRAMES = {
    "en": ["They spoke of {} today.", "Nobody expected {} there.", "We discussed {} again."],
    "ru": ["Вчера {} снова.", "Потом {} тоже.", "Там {} часто."],
    "de": ["Heute {} wieder.", "Dort {} oft.", "Dann {} noch."],
}
PHRASES = {
    "en": """
    the new center; the old center;
    the agenda; how they take measures; how we take measures; the measures taken;
    the oil prices; how it depends on the weather; how it depends on the decision;
    the coach's decision; the coach's plan; life in the near future; work in the near future;
    the strong evidence; how they read the agenda the day before; how laws come into force;
    how they behave; the law enforcement agency; a law enforcement agency;
    every law enforcement agency; our law enforcement agency; this law enforcement agency;
    how they take a walk; the access to information; the heavy rain; the Security Council;
    the higher prices; the highest price; the fine weather; a fine day; the fine""",
    "ru": """
    нашли веские доказательства; нет веских доказательств; растут цены на нефть;
    все зависит от решения; он управляет компанией; она управляет страной;
    обсуждали решение тренера; есть доступ к информации; растёт спрос на нефть;
    падает спрос на воду""",
    "de": """
    müssen wir Maßnahmen ergreifen; kam der starke Regen; hält einen Vertrag;
    gelten die Verträge; fährt die Bahn; kennt das Ziel der Regierung; hilft eine Regierung""",
}
ENTRIES = {
    "ru": """
    центр: centre, center;
    повестка: summons; день: day; повестка дня: agenda; принять: take, accept; мера: measure;
    вести: lead; вести себя: behave; вступить: join, enter; сила: force;
    вступить в силу: come into force; ближайший: next, nearest; время: time;
    в ближайшее время: in the near future; зависеть: depend; от: from, on; решение: decision;
    тренер: coach; веский: strong; доказательство: evidence; цена: price; нефть: oil;
    управлять: manage; компания: company; доступ: access; к: to; информация: information;
    спрос: demand; на: for, on; вода: water; новый: new; случай: case; подписать: sign;
    закон: law; высокий: high; правоохранительный: enforcement; орган: agency; совет: council;
    безопасность: security; дождь: rain; сильный: heavy, powerful; и: and; без: without;
    важный: important; суд: court; обоснованный: informed; принятие: take;
    штраф: fine; мелкий: fine; заплатить: pay; раз: once; раз и навсегда: once and for all;
    убить: kill; два: two; заяц: hare; убить двух зайцев: kill two birds with one stone;
    рождение: birth; ставка: rate; рождаемость: birth-rate; несмотря на: despite;
    выдвинуть: pull; обвинение: accusation;
    выдвигать обвинение: bring a charge; трудность: difficulty;
    выборы: election; результат: result, as a result""",
    "de": """
    Maßnahme: measure; ergreifen: take; stark: heavy; Regen: rain; Bahn: rail;
    Vertrag: contract; Ziel: goal; Regierung: government; mit: with; neu: new;
    vor: before; nach wie vor: still""",
}


def _items(listed):
    return [item.strip() for item in listed.split(";")]


def build_phrase_pack(folder):
    recipe = ['pairs = ["ru-en", "en-ru", "de-en", "en-de"]', "wordnet = false"]
    for code, phrases in PHRASES.items():
        lines = [frame.format(phrase) for frame in FRAMES[code] for phrase in _items(phrases)]
        (folder / f"{code}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
        recipe.append(f'[[corpus]]\nlanguage = "{code}"\npath = "{code}.txt"')
    for code, entries in ENTRIES.items():
        articles = (item.split(": ") for item in _items(entries))
        rows = [f"{word}\t{one}" for word, listed in articles for one in listed.split(", ")]
        (folder / f"{code}.tsv").write_text("\n".join(rows) + "\n", encoding="utf-8")
        recipe.append(f'[[dictionary]]\nsource = "{code}"\ntarget = "en"\npath = "{code}.tsv"')
    (folder / "recipe.toml").write_text("\n".join(recipe), encoding="utf-8")
    build(folder / "recipe.toml", folder / "pack", workers=1, quiet=True)
    return folder / "pack"
