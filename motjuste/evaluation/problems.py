"""Translation problems: a query, and the two content words that a translator wrote for it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from shared.errors import FileError
from shared.text import fold


@dataclass(frozen=True)
class Problem:
    source: str
    target: str
    query: str
    context: str
    # The accepted spellings of each, in the order of the query's words.
    words: tuple[frozenset[str], frozenset[str]]
    indirect: bool

    def is_solved_by(self, lemmas: Sequence[str]) -> bool:
        folded, (first, second) = [fold(lemma) for lemma in lemmas], self.words
        return len(folded) == 2 and any(
            a in first and b in second for a, b in (folded, folded[::-1])
        )


def read_problems(path: Path) -> list[Problem]:
    """A JSON object a line, with `source`, `target`, `query` and `words`, and perhaps `context` and
    `indirect`."""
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
        first, second = (
            frozenset(map(fold, [each] if isinstance(each, str) else each))
            for each in given["words"]
        )
        source, target, query = (given[key].strip() for key in ("source", "target", "query"))
        return Problem(
            source,
            target,
            query,
            given.get("context", "").strip(),
            (first, second),
            bool(given.get("indirect")),
        )
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = f"a problem is a JSON object with `source`, `target`, `query` and two lists of `words` ({error!r})."
        raise FileError(path, cause, number) from error
