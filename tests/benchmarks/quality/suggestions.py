"""How often suggestions are right, by `motjuste evaluate`: phrases, look-ups and word pairs."""

from tests.benchmarks.measuring import evaluate, folders, pack_of
from tests.benchmarks.packs import starter_pack

RUSSIAN = ("ru-en", "en-ru")
PHRASES = {
    "news": RUSSIAN,
    "news-memory": RUSSIAN,
    "german": ("de-en", "en-de"),
    "asian": ("zh-en",),
}
LOOKUPS = {
    "news-memory": RUSSIAN,
    "german": ("de-en",),
    "asian": ("zh-en", "ja-en"),
    "starter": (*RUSSIAN, "de-en"),
}
LENGTHS = ("all", "one word", "two words", "three or four")
WORD_PAIRS = 1000  # of each direction's 2,000


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def phrases(problems, packs):
    row("Pack", "Direction", "Problems", *LENGTHS)
    for name, directions in PHRASES.items():
        for direction in directions:
            path = problems / f"phrases.{direction}.test.jsonl"
            groups = evaluate("phrases", path, "--pack", packs[name])["groups"]
            shares = ("{at1} / {at5}".format(**groups[length]) for length in LENGTHS)
            row(name, direction, groups["all"]["n"], *shares)


def lookups(problems, packs):
    columns = ("n", "at1", "written_at1", "at5", "trap_in_3")
    row("Pack", "Direction", *columns)
    for name, directions in LOOKUPS.items():
        for direction in directions:
            source, target = direction.split("-")
            path = problems / f"lookups.{direction}.tsv"
            options = ("--from", source, "--to", target, "--pack", packs[name])
            figures = evaluate("phrases", path, *options)["groups"]["all"]
            row(name, direction, *map(figures.get, columns))


def word_pairs(problems, packs):
    for direction in RUSSIAN:
        path = problems / f"{direction}.test.jsonl"
        report = evaluate("suggest", path, "--pack", packs["news"], "--count", WORD_PAIRS)
        for method, tables in report["methods"].items():
            for kind in ("two words, indirect", "two words, all"):
                row("news", direction, method, kind, tables[kind])


def main():
    data, work = folders(__doc__)
    packs = {name: pack_of(name, data, work) for name in PHRASES}
    packs["starter"] = starter_pack(work)
    for measure in (phrases, lookups, word_pairs):
        measure(data / "data/problems", packs)


if __name__ == "__main__":
    main()
