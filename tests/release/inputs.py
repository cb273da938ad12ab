"""The files that a user of the release wrote: a recipe with every key, and all that it names."""

import hashlib
import itertools
import json
import zipfile

import openpyxl

# Russian, and the English that the memory has for it. Each goes into every frame, so that it is
# frequent enough for the published methods' threshold of four.
PHRASES = {
    "прочный мир": "lasting peace",
    "прочный союз": "lasting alliance",
    "сильный дождь": "heavy rain",
    "сильный ветер": "strong wind",
    "крепкий чай": "strong tea",
    "чёткий план": "clear plan",
    "подробный ответ": "detailed answer",
    "хороший урожай": "good harvest",
    "плохой урожай": "bad harvest",
    "новый мост": "new bridge",
}
FRAMES = {
    "Мэр обещал {} в понедельник.": "The mayor promised a {} on Monday.",
    "Фермеры ожидают {} весной.": "Farmers expect a {} in spring.",
    "Газета описывает {} сегодня.": "The newspaper describes a {} today.",
    "Жители увидели {} вчера.": "Residents saw a {} yesterday.",
    "Наш город получил {}.": "Our town received a {}.",
}
ENGLISH_PHRASES = [
    *PHRASES.values(),
    *("durable peace", "solid alliance", "heavy snow", "precise plan", "detailed reply"),
    *("poor harvest", "good crop", "clear answer"),
]
ENGLISH_FRAMES = [
    "Sailors hoped for a {} that winter.",
    "Nobody on the island remembered such a {}.",
    "Her letter mentions a {} twice.",
    "The council discussed a {} last night.",
    "Teachers wrote about a {} again.",
]
RUSSIAN_FRAMES = [
    "Моряки вспоминают {} зимой.",
    "Совет обсудил {} вечером.",
    "Учитель заметил {} утром.",
    "Её письмо упоминает {} дважды.",
]
DICTIONARY = {
    "прочный": ["durable", "solid", "lasting"],
    "мир": ["peace", "world"],
    "союз": ["alliance", "union"],
    "сильный": ["strong", "heavy"],
    "крепкий": ["strong", "solid"],
    "дождь": ["rain"],
    "снег": ["snow"],
    "ветер": ["wind"],
    "чай": ["tea"],
    "чёткий": ["clear", "precise"],
    "план": ["plan"],
    "подробный": ["detailed"],
    "ответ": ["answer", "reply"],
    "хороший": ["good"],
    "плохой": ["bad", "poor"],
    "урожай": ["harvest", "crop"],
    "новый": ["new"],
    "мост": ["bridge"],
    "мэр": ["mayor"],
    "обещать": ["promise"],
    "принять участие": ["take part"],
    "мир во всём мире": ["world peace"],
}
ENGLISH_TAGS = {
    "lasting": "T2++",
    "durable": "T2++",
    "peace": "E3+ G3-",
    "good": "A5.1+",
    "bad": "A5.1-",
    "poor": "A5.1- I1.1-",
    "harvest": "F4",
    "crop": "F4",
}
RUSSIAN_TAGS = {"прочный": "T2++", "мир": "E3+ W1", "плохой": "A5.1-", "урожай": "F4"}
VECTORS = {
    "Hafen": "0.9 0.1 0.0 0.1",
    "Kai": "0.8 0.2 0.1 0.1",
    "Schiff": "0.6 0.6 0.0 0.1",
    "Boot": "0.5 0.7 0.1 0.0",
    "Brot": "0.0 0.1 0.9 0.4",
}

RECIPE = """\
format = 1
pairs = ["ru-en", "en-ru", "de-en"]
wordnet = false

[[corpus]]
language = "en"
path = "english/*.txt"
name = "Island news"
licence = "CC0-1.0"
format = "lines"
exclude = "excluded.txt"

[[corpus]]
language = "ru"
path = "russian.zip"
member = "news/*"
encoding = "cp1251"

[[dictionary]]
source = "ru"
target = "en"
path = "pocket.csv"
delimiter = "semicolon"
columns = [3, 1]
header = false

[[dictionary]]
source = "de"
target = "en"
path = "german.xlsx"
sheet = "Checked"

[[memory]]
source = "ru"
target = "en"
path = "originals.txt"
format = "parallel"
second_file = "translations.txt"

[[vectors]]
language = "de"
path = "german.vec"

[[semantics]]
language = "en"
url = "https://files.example/tags-en.tsv"
sha256 = "{sha256}"

[[semantics]]
language = "en"
path = "templates-en.tsv"

[[semantics]]
language = "ru"
catalogue = "usas-ru"
"""


def write_inputs(folder):
    """`recipe.toml` is `plain.toml` and `ranker.json`, which `motjuste tune` has yet to write."""
    _write_corpora(folder)
    _write_dictionaries(folder)
    _write_memory(folder)
    _write_tags(folder)
    vectors = [f"{word} {vector}" for word, vector in VECTORS.items()]
    _write(folder / "german.vec", [f"{len(vectors)} 4", *vectors])
    sha256 = hashlib.sha256((folder / "downloads/tags-en.tsv").read_bytes()).hexdigest()
    recipe = RECIPE.format(sha256=sha256)
    _write(folder / "plain.toml", [recipe])
    _write(folder / "recipe.toml", ['ranker = "ranker.json"', recipe])


def _write(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def _framed(frames, phrases):
    return [frame.format(phrase) for frame, phrase in itertools.product(frames, phrases)]


def _write_corpora(folder):
    _write(folder / "english/news.txt", _framed(ENGLISH_FRAMES, ENGLISH_PHRASES))
    notes = ["Pupils take part in the regatta.", "Smugglers hid near the lighthouse."]
    _write(folder / "english/notes.txt", notes)
    _write(folder / "excluded.txt", ["smuggler"])
    news = "\n".join(_framed(RUSSIAN_FRAMES, PHRASES))
    with zipfile.ZipFile(folder / "russian.zip", "w") as archive:
        archive.writestr("news/island.txt", news.encode("cp1251"))
        archive.writestr("drafts/island.txt", "Этот черновик лежит в столе.".encode("cp1251"))


def _write_dictionaries(folder):
    rows = [
        f"{translation};checked;{word}"
        for word, translations in DICTIONARY.items()
        for translation in translations
    ]
    _write(folder / "pocket.csv", rows)
    workbook = openpyxl.Workbook()
    workbook.active.append(["de", "en"])
    workbook.active.append(["Hafen", "oats"])
    checked = workbook.create_sheet("Checked")
    for row in (["de", "en"], ["Hafen", "harbour"], ["Schiff", "ship"], ["Brücke", "bridge"]):
        checked.append(row)
    workbook.save(folder / "german.xlsx")


def _write_memory(folder):
    _write(folder / "originals.txt", _framed(FRAMES, PHRASES))
    _write(folder / "translations.txt", _framed(FRAMES.values(), PHRASES.values()))
    problems = [
        {
            "source": "ru",
            "target": "en",
            "query": phrase,
            "context": frame.format(phrase),
            "words": [[word] for word in translation.split()],
            "indirect": phrase == "сильный дождь",
        }
        for frame in RUSSIAN_FRAMES
        for phrase, translation in PHRASES.items()
    ]
    _write(folder / "problems.jsonl", [json.dumps(row, ensure_ascii=False) for row in problems])


def _write_tags(folder):
    lexicons = {"tags-en.tsv": ENGLISH_TAGS, "semantic_lexicon_rus.tsv": RUSSIAN_TAGS}
    for name, tags in lexicons.items():
        _write(folder / "downloads" / name, ["lemma\tsemantic_tags", *map("\t".join, tags.items())])
    _write(folder / "downloads/usas_mapper.yaml", ["F4:", '  title: "Farming"'])
    templates = ["mwe_template\tsemantic_tags", "take_VERB {ADV} part_NOUN\tS1.1.3+"]
    _write(folder / "templates-en.tsv", templates)
