"""Import, matching and search with 100,000 Russian terms, in the service's own process."""

import argparse
import lzma
import random
import re
import statistics
import tempfile
import time
from itertools import islice
from pathlib import Path

from services.glossary.service import GlossaryService
from shared.contracts.glossary import (
    EntryEdit,
    EntrySearch,
    GlossaryReplacement,
    TermRecognition,
    Typing,
)
from shared.contracts.owned import Choice
from shared.formats.records import Term

ENTRIES = 100_000
TRIALS = 1_000
FORBIDDEN_SHARE = 0.05


def read_pairs(data):
    with (data / "terms/muse.en-ru.txt").open(encoding="utf-8") as file:
        words = [line.strip().split(" @ ") for line in file]
    with lzma.open(
        data / "memories/news.en-ru.tsv.xz", "rt", encoding="utf-8", newline="\n"
    ) as file:
        sentences = [line.rstrip("\n").split("\t")[1::-1] for line in file]
    return words, sentences


def make_terms(words, sentences):
    """Up to half a word list, topped up with runs of two to four words from real sentences."""
    chance = random.Random(0)
    pairs = dict.fromkeys(tuple(pair) for pair in islice(words, ENTRIES // 2))
    while len(pairs) < ENTRIES:
        sides = [re.findall(r"\w+", side) for side in chance.choice(sentences)]
        if min(map(len, sides)) > 4:
            starts = [chance.randrange(len(side) - 4) for side in sides]
            length = chance.randint(2, 4)
            pairs[
                tuple(
                    " ".join(side[at : at + length]) for side, at in zip(sides, starts, strict=True)
                )
            ] = None
    return [Term(*pair, forbidden=chance.random() < FORBIDDEN_SHARE) for pair in pairs]


def report(name, call, requests):
    times = []
    for request in requests:
        start = time.perf_counter()
        call(request)
        times.append(1000 * (time.perf_counter() - start))
    p99 = sorted(times)[int(0.99 * len(times))]
    print(f"{name}: p50 {statistics.median(times):.2f} ms, p99 {p99:.2f} ms")


def measure(service, terms, sentences):
    start = time.perf_counter()
    service.replace(GlossaryReplacement("", "large", None, "ru", "en", terms))
    print(f"import of {len(terms):,} entries: {time.perf_counter() - start:.1f} s")
    choice = Choice("", "ru", "en", ["large"])
    sample = random.Random(1).sample(sentences, TRIALS)
    phrases = [
        TermRecognition(choice, [" ".join(source.split()[1:3])], [], []) for source, _ in sample
    ]
    report("match a phrase", service.recognise, phrases)
    segments = [TermRecognition(choice, [source], [], []) for source, _ in sample]
    hits = statistics.mean(len(service.recognise(segment).hits[0]) for segment in segments)
    report(f"match a sentence ({hits:.0f} entries found)", service.recognise, segments)
    offers = ["the", "a", "of the", "report", "said", "in", "new"]
    presses = [
        Typing(choice, source, target[: len(target) // 2], offers) for source, target in sample
    ]
    report("advise a key press", service.complete, presses)
    edits = [
        EntryEdit("", "large", None, [Term(f"слово {number}", "word")], []) for number in range(100)
    ]
    report("add an entry, synced", service.edit, edits)
    report(
        "search by substring", service.search, [EntrySearch("", "large", "ответ", limit=50)] * 10
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    words, sentences = read_pairs(arguments.data)
    arguments.work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=arguments.work) as folder:
        service, seen, unseen = (
            GlossaryService(Path(folder)),
            sentences[: -5 * TRIALS],
            sentences[-5 * TRIALS :],
        )
        print("Terms of several words")
        measure(service, make_terms([], seen), unseen)
        print("Half of them single words, so that nearly every word of a text is an entry")
        measure(service, make_terms(words, seen), unseen)


if __name__ == "__main__":
    main()
