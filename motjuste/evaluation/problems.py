"""Translation problems: a query, and the words or the wordings that translators gave it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from shared.contracts.engine import Proposal
from shared.errors import FileError
from shared.languages import is_language
from shared.text import fold

# What a phrase problem's `size` stands for.
SIZES = {1: "one word", 2: "two words", 3: "three or four"}


@dataclass(frozen=True)
class Problem:
    """A two-word query in its sentence, and what a translator made of it."""

    source: str
    target: str
    query: str
    context: str
    # The accepted spellings of each, in the order of the query's words.
    words: tuple[frozenset[str], frozenset[str]]
    indirect: bool

    def is_solved_by(self, lemmas: Sequence[str]) -> bool:
        if len(lemmas) != 2:
            return False
        one, other = map(fold, lemmas)
        first, second = self.words
        return (one in first and other in second) or (other in first and one in second)


@dataclass(frozen=True)
class PhraseProblem:
    """A phrase of any length, and every wording that counts as right."""

    source: str
    target: str
    query: str
    context: str
    accepted: tuple[str, ...]
    traps: tuple[str, ...] = ()  # wordings that are tempting and wrong
    group: str = ""  # for reporting
    proposals: tuple[Proposal, ...] = ()  # what an engine gave for it, for tuning


def read_problems(path: Path) -> list[Problem]:
    """A JSON object a line: `source`, `target`, `query`, `words`; maybe `context`, `indirect`."""
    return [_problem(path, number, line) for number, line in _lines(path)]


def read_phrase_problems(path: Path) -> list[PhraseProblem]:
    """The same, with `accepted` for `words`; maybe `context`, `traps`, `size`, `proposals`."""
    return [_phrase_problem(path, number, line) for number, line in _lines(path)]


def read_any_problems(path: Path) -> list[Problem | PhraseProblem]:
    """Each line as the kind that it is. A `.tsv` file is a table of look-ups in many languages."""
    if path.suffix == ".tsv":
        return list(read_lookup_table(path))
    return [
        (_phrase_problem if '"accepted"' in line else _problem)(path, number, line)
        for number, line in _lines(path)
    ]


def read_lookups(path: Path, source: str, target: str) -> list[PhraseProblem]:
    """A line has a kind, a query, its accepted wordings and its traps, between tabs."""
    problems = []
    for number, line in _lines(path):
        cells = line.split("\t")
        if len(cells) not in (3, 4):
            cause = "a look-up is a kind, a query, its wordings and any traps, with tabs between."
            raise FileError(path, cause, number)
        kind, query, accepted, *traps = cells
        wrong = _alternatives("".join(traps))
        right = _alternatives(accepted)
        problems.append(PhraseProblem(source, target, query, "", right, wrong, kind))
    return problems


def read_lookup_table(path: Path) -> list[PhraseProblem]:
    """A row is one meaning: its kind, then its wordings in each language that the first row names.

    The first wording of each language is put as a query to every other.
    """
    (number, header), *rows = _lines(path)
    languages = header.split("\t")[1:]
    if len(languages) < 2 or not all(map(is_language, languages)):
        cause = "its first row must be `kind` and two or more language codes, with tabs between."
        raise FileError(path, cause, number)
    problems = []
    for number, row in rows:
        kind, *cells = row.split("\t")
        if len(cells) != len(languages):
            raise FileError(path, f"a row has a kind and {len(languages)} cells.", number)
        wordings = dict(zip(languages, map(_alternatives, cells), strict=True))
        problems += [
            PhraseProblem(source, target, wordings[source][0], "", wordings[target], group=kind)
            for source, target in permutations(languages, 2)
            if wordings[source] and wordings[target]
        ]
    return problems


def _alternatives(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split("|"))))


def _lines(path: Path) -> list[tuple[int, str]]:
    try:
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeDecodeError) as error:
        raise FileError(path, f"it cannot be read as UTF-8 text ({error}).") from error
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    if not numbered:
        raise FileError(path, "it holds no problem.")
    return numbered


def _phrase_problem(path: Path, number: int, line: str) -> PhraseProblem:
    try:
        given = json.loads(line)
        return PhraseProblem(
            source=given["source"].strip(),
            target=given["target"].strip(),
            query=given["query"].strip(),
            context=given.get("context", "").strip(),
            accepted=_wordings(given["accepted"]),
            traps=_wordings(given.get("traps", [])),
            group=SIZES.get(given.get("size"), ""),
            proposals=tuple(Proposal(**fields) for fields in given.get("proposals", [])),
        )
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = (
            "a problem is a JSON object with `source`, `target`, `query` and a list of `accepted` "
            f"wordings ({error!r})."
        )
        raise FileError(path, cause, number) from error


def _wordings(given: str | list[str]) -> tuple[str, ...]:
    return tuple(text.strip() for text in ([given] if isinstance(given, str) else given))


def _problem(path: Path, number: int, line: str) -> Problem:
    try:
        given = json.loads(line)
        first, second = map(_spellings, given["words"])
        return Problem(
            source=given["source"].strip(),
            target=given["target"].strip(),
            query=given["query"].strip(),
            context=given.get("context", "").strip(),
            words=(first, second),
            indirect=bool(given.get("indirect")),
        )
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = (
            "a problem is a JSON object with `source`, `target`, `query` and two lists of `words` "
            f"({error!r})."
        )
        raise FileError(path, cause, number) from error


def _spellings(given: str | list[str]) -> frozenset[str]:
    return frozenset(map(fold, [given] if isinstance(given, str) else given))
