"""Princeton WordNet's database files, as its manual page wndb(5WN) describes them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shared.errors import FileError
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source
from shared.formats.outcome import counted
from shared.formats.records import WordNetLemma

_PARTS = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_NOUNS = """Tops act animal artifact attribute body cognition communication event feeling food group
location motive object person phenomenon plant possession process quantity relation shape state
substance time"""
_VERBS = """body change cognition communication competition consumption contact creation emotion
motion perception possession social stative weather"""
# In the order of their numbers.
FIELDS = (
    *("adj.all", "adj.pert", "adv.all"),
    *(f"noun.{name}" for name in _NOUNS.split()),
    *(f"verb.{name}" for name in _VERBS.split()),
    "adj.ppl",
)
_ANTONYM = ("!",)
_DERIVED = ("+", "\\", "<")
_POINTER = re.compile(r" ([!+\\<]) (\d{8}) ([nvasr]) (\w\w)(\w\w)")
_EXAMPLE = re.compile(r'"([^"]+)"')


class _Pointer(NamedTuple):
    symbol: str
    offset: str
    pos: str
    from_word: str  # two hexadecimal digits, from 01; 00 for the whole synset
    to_word: str


class _Synset(NamedTuple):
    field: str
    words: list[str]
    pointers: list[_Pointer]


def read_wordnet(
    path: Location, options: ReadOptions = DEFAULTS, report: Report | None = None
) -> Iterator[WordNetLemma]:
    """Every lemma in a folder or archive of database files, in lower case."""
    report = report or Report()
    with sources(path, options, report) as listed:
        files = {file.filename: file for file in listed}
        for name in (f"{kind}.{part}" for kind in ("data", "index") for part in _PARTS.values()):
            if name not in files:
                raise FileError(
                    display_name(path), f"it is not a WordNet database: it has no {name}."
                )
        try:
            yield from counted(_lemmas(files), display_name(path), report, "lemmas")
        except (ValueError, LookupError) as error:
            raise FileError(
                display_name(path), f"the WordNet database is damaged ({error!r})."
            ) from error


def _records(file: Source) -> Iterator[str]:
    """The licence at the top of each file is indented."""
    return (line for line in file.lines() if line and line[0] != " ")


def _lemmas(files: dict[str, Source]) -> Iterator[WordNetLemma]:
    synsets = {
        pos + line[:8]: _synset(line)
        for pos, part in _PARTS.items()
        for line in _records(files[f"data.{part}"])
    }
    senses: defaultdict[str, list[tuple[int, _Synset]]] = defaultdict(list)
    for pos, part in _PARTS.items():
        for line in _records(files[f"index.{part}"]):
            cells = line.split()
            senses[cells[0].replace("_", " ")] += enumerate(
                synsets[pos + key] for key in cells[-int(cells[2]) :]
            )
    counts = _field_counts(files.get("cntlist.rev"))
    for lemma, ranked in senses.items():
        ranked.sort(key=lambda sense: (-counts[lemma, sense[1].field], sense[0]))
        own = [synset for _, synset in ranked]
        yield WordNetLemma(
            lemma,
            tuple(dict.fromkeys(synset.field for synset in own)),
            _others(lemma, _linked(lemma, own, synsets, _ANTONYM)),
            _others(lemma, _linked(lemma, own, synsets, _DERIVED)),
            _others(lemma, (word for synset in own for word in synset.words)),
        )


def _synset(line: str) -> _Synset:
    head = line.partition(" | ")[0]
    cells = head.split()
    words = [
        word.partition("(")[0].replace("_", " ").lower()
        for word in cells[4 : 4 + 2 * int(cells[3], 16) : 2]
    ]
    pointers = list(map(_Pointer._make, _POINTER.findall(head)))
    return _Synset(FIELDS[int(cells[1])], words, pointers)


def _field_counts(file: Source | None) -> Counter[tuple[str, str]]:
    """How often each lemma was tagged in each field, in WordNet's own concordance."""
    counts: Counter[tuple[str, str]] = Counter()
    for line in _records(file) if file else ():
        key, _, count = line.split()
        lemma, _, sense = key.partition("%")
        counts[lemma.replace("_", " "), FIELDS[int(sense.split(":")[1])]] += int(count)
    return counts


def _linked(
    lemma: str, own: list[_Synset], synsets: dict[str, _Synset], symbols: tuple[str, ...]
) -> Iterator[str]:
    for synset in own:
        for pointer in synset.pointers:
            if pointer.symbol not in symbols:
                continue
            origin = int(pointer.from_word, 16)
            if origin == 0 or synset.words[origin - 1] == lemma:
                linked = synsets[pointer.pos.replace("s", "a") + pointer.offset]
                yield linked.words[max(int(pointer.to_word, 16) - 1, 0)]


def _others(lemma: str, words: Iterable[str]) -> tuple[str, ...]:
    return tuple(word for word in dict.fromkeys(words) if word != lemma)


def glosses(file: Source) -> Iterator[str]:
    """Each definition and each example in a data file. The other files of the database have
    none."""
    for line in _records(file):
        gloss = line.partition(" | ")[2]
        yield from gloss.partition('"')[0].split(";")
        yield from _EXAMPLE.findall(gloss)
