"""A tiny Russian, German and English world, written for the tests, and the recipe that builds
it."""

import itertools

from motjuste.build.pipeline import build

# Each phrase goes into every frame, so that it is frequent enough for the papers' threshold.
ENGLISH_FRAMES = [
    "The minister promised {} on Monday.",
    "Voters still expect {} from this government.",
    "Our committee asked for {} last week.",
    "Nobody in the village imagined {} that year.",
    "Her report describes {} very well.",
]
ENGLISH_PHRASES = [
    "a comprehensive answer",
    "a comprehensive response",
    "a detailed reply",
    "a detailed answer",
    "a full response",
    "a clear plan",
    "a clear programme",
    "a clear strategy",
    "a good result",
    "a bad result",
    "a poor result",
    "a bad outcome",
    "a lack of evidence",
    "a rapid growth",
    "a climate policy",
    "a clear economic plan",
]
ENGLISH_SENTENCES = [
    "The old bridge is in good condition.",
    "They keep the school in good condition.",
    "Most roads here remain in good condition.",
    "We found the house in good condition.",
    "The talks helped to ease tensions in the region.",
    "Both sides hope to ease tensions before winter.",
    "A visit could defuse tensions at the border.",
    "Only patience will defuse tensions now.",
    "They did not support the plan.",
    "Farmers support the plan.",
    "Many schools lack money.",
    "Students take part in the vote.",
    "Children take part in every game.",
    "Teachers take part in the strike.",
    "Nurses take part in our survey.",
    "Putin visited London with Smith.",
    "Reporters asked Putin about a comprehensive answer.",
    "A page may hold <script>alert(1)</script> and still give a comprehensive answer.",
]
RUSSIAN_FRAMES = [
    "Министр обещал {} в понедельник.",
    "Наш комитет получил {} вчера.",
    "Избиратели хотят увидеть {} от правительства.",
    "Её доклад содержит {} для жителей.",
    "Никто не мог представить {} тогда.",
]
RUSSIAN_PHRASES = [
    "исчерпывающий ответ",
    "подробный ответ",
    "полный отклик",
    "чёткий план",
    "чёткую программу",
    "хороший результат",
    "плохой результат",
    "быстрый рост",
    "недостаток доказательств",
]
RUSSIAN_SENTENCES = [
    "Старый мост находится в хорошем состоянии.",
    "Переговоры помогут снять напряжённость.",
    "Стороны хотят снять напряжённость до зимы.",
    "Студенты решили принять участие в голосовании.",
    "Школам не хватает денег.",
    "Вчера Путин посетил Лондон.",
]
RUSSIAN_ENGLISH = """
исчерпывающий: comprehensive, exhaustive; подробный: detailed; полный: full;
ответ: answer, reply; отклик: response, reply; чёткий: clear, precise; план: plan;
программа: programme; стратегия: strategy; хороший: good; плохой: bad;
результат: result, outcome; состояние: condition, state; недостаток: lack;
доказательство: evidence; быстрый: rapid; рост: growth; снять: remove, ease;
напряжённость: tension; поддерживать: support; министр: minister; обещать: promise;
комитет: committee; правительство: government; доклад: report; мост: bridge; старый: old;
школа: school; деньги: money; не хватать: lack; хватать: suffice; принять: take, accept;
участие: part, participation; принять участие: take part, participate; экономический: economic;
понедельник: Monday; студент: student; без: without; сталь: steel; стать: become;
сдаваться: give in; два: two; и: and"""
GERMAN_ENGLISH = """
Antwort: answer; umfassend: comprehensive; klar: clear; Plan: plan; Klima: climate;
Politik: policy; nehmen: take; teilnehmen: take part, participate; Student: student; gut: good;
Ergebnis: result"""
MEMORY = [
    ("This is a comprehensive answer.", "Это исчерпывающий ответ."),
    ("We need a comprehensive answer today.", "Нам нужен исчерпывающий ответ сегодня."),
    ("The minister promised a clear plan.", "Министр обещал чёткий план."),
    ("The committee needs a clear plan.", "Комитету нужен чёткий план."),
    ("The government promised a good result.", "Правительство обещало хороший результат."),
    ("The report describes a bad result.", "Доклад описывает плохой результат."),
    ("The old bridge is in good condition.", "Старый мост находится в хорошем состоянии."),
    ("The school is in good condition.", "Школа находится в хорошем состоянии."),
    ("The talks will ease tensions.", "Переговоры снимут напряжённость."),
    ("The committee received the report.", "Комитет получил доклад."),
    ("The minister received an answer.", "Министр получил ответ."),
    ("Open the file {name}.", "Откройте файл {name}."),
]
ENGLISH_TAGS = """
comprehensive: N5.1+; detailed: A4.2+; full: N5.1+; answer: Q2.2 X2.5+; reply: Q2.2;
response: Q2.2; good: A5.1+; bad: A5.1-; poor: A5.1- I1.1-; result: A2.2; outcome: A2.2;
plan: X7+; programme: X7+ Q4.3; clear: A7+"""
RUSSIAN_TAGS = (
    "исчерпывающий: N5.1+; ответ: Q2.2; хороший: A5.1+; плохой: A5.1-; результат: A2.2; план: X7+"
)

RECIPE = """\
pairs = ["ru-en", "en-ru", "de-en"]
wordnet = false

[[corpus]]
language = "en"
path = "en-news.txt"

[[corpus]]
language = "ru"
path = "ru-news.txt"

[[dictionary]]
source = "ru"
target = "en"
path = "pocket.tsv"

[[dictionary]]
source = "de"
target = "en"
path = "taschen.tsv"

[[semantics]]
language = "en"
path = "tags-en.tsv"

[[semantics]]
language = "en"
path = "templates-en.tsv"

[[semantics]]
language = "ru"
path = "tags-ru.tsv"
"""
MEMORY_TABLE = """
[[memory]]
source = "en"
target = "ru"
path = "memory.tsv"
"""


def write_world(folder, memory=True, extra_english=()):
    """Write the files into a folder, and return the recipe's path. `extra_english` sentences make
    another pack."""
    english = [
        frame.format(phrase) for frame, phrase in itertools.product(ENGLISH_FRAMES, ENGLISH_PHRASES)
    ]
    russian = [
        frame.format(phrase) for frame, phrase in itertools.product(RUSSIAN_FRAMES, RUSSIAN_PHRASES)
    ]
    files = {
        "en-news.txt": [*english, *ENGLISH_SENTENCES, *extra_english],
        "ru-news.txt": russian + RUSSIAN_SENTENCES,
        "pocket.tsv": [
            f"{word}\t{each}"
            for word, listed in _items(RUSSIAN_ENGLISH)
            for each in listed.split(", ")
        ],
        "taschen.tsv": [
            f"{word}\t{each}"
            for word, listed in _items(GERMAN_ENGLISH)
            for each in listed.split(", ")
        ],
        "memory.tsv": map("\t".join, MEMORY),
        "tags-en.tsv": ["lemma\tsemantic_tags", *map("\t".join, _items(ENGLISH_TAGS))],
        "tags-ru.tsv": ["lemma\tsemantic_tags", *map("\t".join, _items(RUSSIAN_TAGS))],
        "templates-en.tsv": ["mwe_template\tsemantic_tags", "take_VERB {ADV} part_NOUN\tS1.1.3+"],
        "recipe.toml": [RECIPE + MEMORY_TABLE * memory],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder / "recipe.toml"


def build_world(folder, out=None, **changes):
    """Build the world into `out` (by default inside the folder), and return that pack directory."""
    out = out or folder / "pack"
    build(write_world(folder, **changes), out, workers=1, quiet=True)
    return out


def _items(listed):
    return [tuple(part.strip() for part in item.split(":")) for item in listed.split(";")]
