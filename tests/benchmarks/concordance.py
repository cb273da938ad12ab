"""A page of concordance lines with its count, in-process, beside SQLite FTS5's NEAR query on the
same sentences."""

import sqlite3
import statistics
import time

from services.concordance.service import ConcordanceService
from shared.contracts.concordance import Concord
from shared.pack.home import PackHome
from tests.benchmarks.measuring import folders, news_pack
from tests.benchmarks.peers import full_text_index, write_lemmas

PAIRS = [
    "comprehensive answer",
    "defuse tension",
    "strong voice",
    "take place",
    "human right",
    "white house",
]
PAGE, REPEATS = 20, 30


def median_milliseconds(call, *arguments):
    times = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        call(*arguments)
        times.append(1000 * (time.perf_counter() - started))
    return statistics.median(times)


def near(database, pair):
    query = f"NEAR({pair}, 3)"
    database.execute("select count(*) from sentences where sentences match ?", [query]).fetchone()
    database.execute(
        f"select highlight(sentences, 0, '[', ']') from sentences "
        f"where sentences match ? limit {PAGE}",
        [query],
    ).fetchall()


def main():
    data, work = folders(__doc__)
    home = PackHome(news_pack(data, work))
    if not (work / "fts5.sqlite").exists():
        write_lemmas(home.live(), work / "lemmas.txt")
        full_text_index(work / "lemmas.txt", work / "fts5.sqlite")
    service = ConcordanceService(home)
    database = sqlite3.connect(work / "fts5.sqlite")
    for pair in PAIRS:
        request = Concord(home.live().id, "en", pair, PAGE)
        ours = median_milliseconds(service.lines, request)
        theirs = median_milliseconds(near, database, pair)
        print(
            f"{pair} ({service.lines(request).total:,} hits): {ours:.2f} ms; FTS5 {theirs:.2f} ms"
        )


if __name__ == "__main__":
    main()
