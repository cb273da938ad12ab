"""Translation problems: a query, and the two content words that a translator wrote for it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from shared.errors import FileError
from shared.text import fold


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


def read_problems(path: Path) -> list[Problem]:
    """A JSON object a line: `source`, `target`, `query`, `words`; maybe `context`, `indirect`."""
    try:
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except (OSError, UnicodeDecodeError) as error:
        raise FileError(path, f"it cannot be read as UTF-8 text ({error}).") from error
    problems = [
        _problem(path, number, line) for number, line in enumerate(lines, 1) if line.strip()
    ]
    if not problems:
        raise FileError(path, "it holds no problem.")
    return problems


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
