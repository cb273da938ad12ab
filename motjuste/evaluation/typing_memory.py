"""A live memory that a simulated translator fills, one sentence after another."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from services.completion.fitting.jobs import JobSentence
from services.memory.service import MemoryService
from shared.contracts.completion import MOST_RECENT_UNITS, RecentUnit
from shared.contracts.memory import LiveUnit, MemoryPut, RelatedQuery, UnitEdit
from shared.contracts.owned import Choice
from shared.formats.records import Unit

_OWNER = ""
_NAME = "job"


def translate_in_order(
    source: str, target: str, pairs: Sequence[Unit], every: int = 1
) -> Iterator[JobSentence]:
    """One pair in `every`, with related units from a memory of all the pairs before it."""
    with TemporaryDirectory() as folder:
        memory = MemoryService(Path(folder))
        memory.put(MemoryPut(_OWNER, _NAME, None, source, target))
        choice = Choice(_OWNER, source, target, [_NAME])
        for start in range(0, len(pairs), every):
            query = RelatedQuery(choice, pairs[start].source, MOST_RECENT_UNITS)
            related = [RecentUnit(unit.source, unit.target) for unit in memory.related(query).units]
            yield JobSentence(pairs[start], related)
            done = [LiveUnit(pair.source, pair.target) for pair in pairs[start : start + every]]
            memory.edit(UnitEdit(_OWNER, _NAME, None, add=done))
