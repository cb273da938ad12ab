"""A dictionary made by joining others on the headwords that they share in a third language.

German and Polish have one word for many a term, so "Geldwäsche" links "money laundering" to
"отмывание денег". A pair is the surer, the more words lead to it.
"""

import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from motjuste.catalogue.archives import unpack
from motjuste.catalogue.cache import cache_folder
from motjuste.catalogue.packages import Debian
from shared.formats.dictionaries import read_dictionary
from shared.formats.records import Entry, Unit
from shared.formats.writers import write_memory

# What each later sense, and each later translation, takes from a translation's prominence.
LATER_SENSE = 1.0
LATER_TRANSLATION = 0.3
# The support that a pair needs. A word with one sense gives 1 to its two first translations. Less
# keeps more pairs, and more of them join two different senses.
LEAST_SUPPORT = 0.3

Article = dict[str, float]  # each translation with its prominence


@dataclass(frozen=True)
class Pivot:
    """A third language, and its dictionaries into the two that are to be joined."""

    language: str
    into_source: Debian
    into_target: Debian


@dataclass(frozen=True)
class PivotedDictionary:
    """A table of pairs, with each headword's surest translation first."""

    source: str
    target: str
    pivots: tuple[Pivot, ...]
    members: tuple[str, ...] = ()

    def download(self) -> Path:
        path = cache_folder("packages") / f"pivoted.{self.source}-{self.target}.tsv"
        support: dict[Unit, float] = defaultdict(float)
        for pivot in self.pivots:
            sources = _entries(pivot.into_source, pivot.language, self.source)
            targets = _entries(pivot.into_target, pivot.language, self.target)
            for pair, weight in join(sources, targets):
                support[pair] += weight
        write_memory(path, surest_first(support), self.source, self.target)
        return path


def join(sources: Iterable[Entry], targets: Iterable[Entry]) -> Iterator[tuple[Unit, float]]:
    """Every two translations of one headword, with the support that it gives them."""
    target_articles = _articles(targets)
    shared = _articles(entry for entry in sources if entry.source in target_articles)
    for headword, article in shared.items():
        for source, source_prominence in article.items():
            for target, target_prominence in target_articles[headword].items():
                yield Unit(source, target), source_prominence * target_prominence


def surest_first(support: Mapping[Unit, float]) -> list[Unit]:
    kept = [pair for pair, weight in support.items() if weight >= LEAST_SUPPORT]
    return sorted(kept, key=lambda pair: (pair.source, -support[pair], pair.target))


def _articles(entries: Iterable[Entry]) -> dict[str, Article]:
    by_headword: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        if not entry.example:
            by_headword[entry.source].append(entry)
    return {headword: _article(own) for headword, own in by_headword.items()}


def _article(entries: list[Entry]) -> Article:
    """Two dictionaries seldom number their senses alike, so a word with several counts for less."""
    ambiguity = len({entry.sense for entry in entries}) ** 0.5
    article: Article = {}
    for place, entry in enumerate(entries):
        lateness = LATER_SENSE * entry.sense + LATER_TRANSLATION * place
        article.setdefault(entry.target, 1 / (1 + lateness) / ambiguity)
    return article


def _entries(package: Debian, source: str, target: str) -> Iterator[Entry]:
    with tempfile.TemporaryDirectory(prefix=".", dir=cache_folder("packages")) as folder:
        unpack(package.download(), package.members, Path(folder))
        yield from read_dictionary(Path(folder), source, target)
