"""A live memory behind a real server: its import, its writes, and its matches against a full scan.

The sources are distinct sentences of English news. The targets are unrelated sentences of Russian
news, which cost as much to store and to index as translations would.
"""

import argparse
import lzma
import random
import re
import shutil
import statistics
import time
from collections import defaultdict
from itertools import count, cycle, islice
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import psutil
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from shared.matching.scoring import FuzzyQuery
from shared.text import clean, language
from shared.text.tokens import PLACEHOLDER
from tests.benchmarks.measuring import GB, memory, spread
from tests.support.servers import Server

PAIR = {"source": "en", "target": "ru"}
MEMORY = "/v1/memories/large"
QUERIES = 500  # of each kind
MIN_SCORE = 60  # the default of /v1/segments
TIMED_SCANS = 10
WRITES = 200
SENTENCE_END = re.compile(r"(?<=[a-zа-я]{2}[.!?]) (?=[A-ZА-Я])")


def sentences(path):
    seen = set()
    with lzma.open(path, "rt", encoding="utf-8") as file:
        for line in file:
            for sentence in SENTENCE_END.split(clean(line)):
                if 0 < len(sentence) < 1000 and not PLACEHOLDER.search(sentence):
                    if hash(sentence) not in seen:
                        yield sentence
                    seen.add(hash(sentence))


def write_tmx(path, sources, targets):
    with path.open("w", encoding="utf-8") as file:
        file.write('<tmx version="1.4"><header srclang="en"/><body>\n')
        for source, target in zip(sources, targets, strict=False):
            file.write(
                f'<tu><tuv xml:lang="en"><seg>{escape(source)}</seg></tuv>'
                f'<tuv xml:lang="ru"><seg>{escape(target)}</seg></tuv></tu>\n'
            )
        file.write("</body></tmx>\n")


def edited(sentence, others, chance):
    """With 5 to 40% of its words replaced, dropped or added."""
    words = sentence.split()
    for _ in range(max(1, round(len(words) * chance.uniform(0.05, 0.4)))):
        place = chance.randrange(len(words))
        new = chance.choice(chance.choice(others).split())
        words[place : place + 1] = chance.choice([[new], [new], [new, words[place]], []]) or (
            [] if len(words) > 1 else [new]
        )
    return " ".join(words)


class FullScan:
    """The best score in the whole memory, with no index."""

    def __init__(self, sources):
        self.sources = sources
        self.rules = language("en")
        self.codes = defaultdict(count(0x10000).__next__)
        self.letters = []
        self.stems = []
        for source in sources:
            prepared = FuzzyQuery(source, self.rules)
            self.letters.append(prepared.letters)
            self.stems.append(self.as_string(prepared))

    def as_string(self, prepared):
        """A character for each word, so that rapidfuzz can scan the words too."""
        return "".join(chr(self.codes[stem]) for stem in prepared._stems)

    def best_score(self, text):
        """A score is the mean of two likenesses, so the one by words bounds it."""
        query = FuzzyQuery(text, self.rules)
        least = 2 * MIN_SCORE / 100 - 1.001
        [by_words] = process.cdist(
            [self.as_string(query)], self.stems, scorer=Levenshtein.normalized_similarity
        )
        possible = np.flatnonzero(by_words >= least)
        best = MIN_SCORE - 1
        for number in possible[np.argsort(-by_words[possible])].tolist():
            if 50 * (by_words[number] + 1.001) < best + 1:
                break
            letters = Levenshtein.normalized_similarity(query.letters, self.letters[number])
            if 50 * (by_words[number] + letters + 0.001) >= best + 1:
                best = max(best, query.similarity(self.sources[number]))
        return best if best >= MIN_SCORE else 0

    def seconds(self, text):
        """Of the plainest search: rapidfuzz over the letters of every source."""
        started = time.process_time()
        process.extractOne(text.lower(), self.letters, scorer=Levenshtein.normalized_similarity)
        return time.process_time() - started


def processor_seconds(server):
    family = [psutil.Process(server.pid), *psutil.Process(server.pid).children(recursive=True)]
    return sum(sum(member.cpu_times()[:4]) for member in family)


def timed(server, path, bodies):
    """The answers, and a line about their times."""
    answers = []
    seconds = []
    before = processor_seconds(server)
    for body in bodies:
        started = time.perf_counter()
        response = server.post(path, json=body)
        seconds.append(time.perf_counter() - started)
        assert response.ok, response.text
        answers.append(response.json())
    mean = 1000 * (processor_seconds(server) - before) / len(bodies)
    return answers, f"{spread(seconds)}; processor {mean:.1f} ms on average"


def measure_import(server, tmx):
    started = time.perf_counter()
    before = processor_seconds(server)
    with tmx.open("rb") as file:
        job = server.post(f"{MEMORY}/import", params=PAIR | {"wait": 0}, data=file).json()
    peaks = np.zeros(2)
    waits = []
    while job["state"] not in ("done", "failed"):
        time.sleep(0.5)
        peaks = np.maximum(peaks, memory(server.pid))
        job = server.get(f"{MEMORY}/imports/{job['id']}").json()
        if job["state"] == "indexing":
            unit = {"source": f"Line {len(waits)}", "target": "Строка"}
            waits.append(server.post("/v1/memories/other/units", json={"units": [unit]}).elapsed)
    assert job["state"] == "done", job
    seconds = time.perf_counter() - started
    used = processor_seconds(server) - before
    own, mapped = peaks / GB
    print(f"  import of {job['added']:,} units ({tmx.stat().st_size / GB:.2f} GB of TMX)")
    print(f"    {seconds:.0f} s, processor {used:.0f} s")
    print(f"    the whole server's peak: {own:.2f} GB, {mapped:.2f} GB with mapped files")
    if waits:
        print(f"  a write during the import: {spread([wait.total_seconds() for wait in waits])}")


def measure_matches(server, name, texts, scan):
    bodies = [PAIR | {"segments": [text], "memories": ["large"]} for text in texts]
    answers, times = timed(server, "/v1/segments", bodies)
    matches = [answer["segments"][0]["matches"] for answer in answers]
    scores = [own[0]["score"] if own else 0 for own in matches]
    best = [scan.best_score(text) for text in texts]
    assert all(score <= most for score, most in zip(scores, best, strict=True))
    hits = [score == most for score, most in zip(scores, best, strict=True) if most]
    print(f"  match, {name}: {times}")
    print(f"    the best unit was found for {sum(hits)} of the {len(hits)} that have one")


def measure(size, data, work):
    chance = random.Random(0)
    sources = list(islice(sentences(data / "corpora/en-news.txt.xz"), size + 20 * QUERIES))
    sources, later = sources[:size], sources[size:]
    unseen = chance.sample(later, QUERIES + WRITES)
    tmx = work / "live.tmx"
    write_tmx(tmx, sources, cycle(sentences(data / "corpora/ru-news.txt.xz")))
    folder = work / f"live-{size}"
    shutil.rmtree(folder, ignore_errors=True)
    print(f"{size:,} units")
    with Server("serve", "--data", folder, "--workers", 1) as server:
        server.request("PUT", "/v1/memories/other", json=PAIR)
        measure_import(server, tmx)
        tmx.unlink()
        print(f"  on disk: {(folder / 'memories/data.mdb').stat().st_size / GB:.2f} GB")
        scan = FullScan(sources)
        changed = [edited(source, later, chance) for source in chance.sample(sources, QUERIES)]
        measure_matches(server, "stored sentences with edits", changed, scan)
        measure_matches(server, "unseen sentences", unseen[:QUERIES], scan)
        seconds = statistics.median(map(scan.seconds, changed[:TIMED_SCANS]))
        print(f"  a full scan by rapidfuzz: p50 {1000 * seconds:.0f} ms of processor")
        targets = sentences(data / "corpora/ru-speeches.txt.xz")
        writes = [
            {"units": [{"source": text, "target": next(targets)}]} for text in unseen[QUERIES:]
        ]
        print(f"  write, synced: {timed(server, f'{MEMORY}/units', writes)[1]}")
        phrases = [" ".join(text.split()[2:4]) or text for text in unseen[:100]]
        asked = [PAIR | {"text": phrase, "memories": ["large"]} for phrase in phrases]
        print(f"  suggest: {timed(server, '/v1/suggest', asked)[1]}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--units", type=int, nargs="+", default=[100_000, 1_000_000])
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    for size in arguments.units:
        measure(size, arguments.data, arguments.work.resolve())


if __name__ == "__main__":
    main()
