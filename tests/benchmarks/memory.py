"""The terminology service: the time to learn a memory, and of each call, on 20,000 units and on
200,000."""

import argparse
import random
import resource
import statistics
import tempfile
import time
from pathlib import Path

from motjuste.build.pipeline import build as build_pack
from services.terminology.build import build
from services.terminology.service import TerminologyService
from shared.contracts.query import NO_WORDS, Seeds, SparseVector
from shared.contracts.terminology import Recall, Search, Segments, WordToRecall
from shared.formats.memories import read_memory
from shared.pack.home import PackHome
from shared.text import language

QUERIES = 500


def latency(name, call, requests):
    answers = []
    times = []
    for request in requests:
        started = time.perf_counter()
        answers.append(call(request))
        times.append(1000 * (time.perf_counter() - started))
    slowest = statistics.quantiles(times, n=100)[98]
    print(f"  {name:8} p50 {statistics.median(times):.2f} ms, p99 {slowest:.2f} ms")
    return answers


def edited(text, chance):
    words = text.split()
    words[chance.randrange(len(words))] = chance.choice(("new", "also", "people"))
    return " ".join(words)


def measure(memory, target, work, folder):
    """A pack that another benchmark has left in the folder is used as it is."""
    recipe = work / f"memory-en-{target}.toml"
    recipe.write_text(
        f'pairs = ["en-{target}"]\n'
        f'[[memory]]\nsource = "en"\ntarget = "{target}"\npath = "{memory}"\n'
    )
    if not (work / folder / "CURRENT").exists():
        build_pack(recipe, work / folder, quiet=True)
    home = PackHome(work / folder)
    service = TerminologyService(home)
    pair = (home.live().id, "en", target)
    service.warm(home.live())

    chance = random.Random(1)
    rules = language("en")
    units = list(read_memory(memory, "en", target))
    content = {
        unit.source: [word for word in rules.forms(unit.source) if rules.is_content(word)]
        for unit in units
    }
    texts = chance.sample([text for text, words in content.items() if len(words) >= 4], QUERIES)
    phrases = [content[text][1:3] for text in texts]
    print(f"en-{target}, {len(units):,} units")
    seeds = Seeds(SparseVector.from_weights({1: 1}), NO_WORDS)
    latency(
        "recall",
        service.recall,
        [
            Recall(*pair, [WordToRecall(seeds, [rules.lemma(word)], []) for word in words])
            for words in phrases
        ],
    )
    latency("concord", service.concord, [Search(*pair, " ".join(words), 20) for words in phrases])
    latency("terms", service.terms, [Search(*pair, words[0], 20) for words in phrases])
    answers = latency(
        "match", service.match, [Segments(*pair, [edited(text, chance)]) for text in texts]
    )
    retrieved = sum(
        text in [match.source for match in answer.segments[0]]
        for text, answer in zip(texts, answers, strict=True)
    )
    print(
        f"  with one word replaced, a unit is among its first three matches "
        f"{retrieved / QUERIES:.1%} of the time"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    memories = arguments.data.resolve() / "memories"
    work = arguments.work
    work.mkdir(parents=True, exist_ok=True)
    units = list(read_memory(memories / "news.en-ru.tsv.xz", "en", "ru"))
    with tempfile.TemporaryDirectory(dir=work) as folder:
        started = time.perf_counter()
        build(Path(folder), "en", "ru", units)
        seconds = time.perf_counter() - started
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        size = sum(path.stat().st_size for path in Path(folder).rglob("*.*")) >> 20
    print(f"Learning {len(units):,} units: {seconds:.1f} s, {peak} MB of memory, {size} MB on disk")
    measure(memories / "news.en-ru.tsv.xz", "ru", work, "memory")
    measure(memories / "hansard.en-fr.tsv.xz", "fr", work, "hansard")


if __name__ == "__main__":
    main()
