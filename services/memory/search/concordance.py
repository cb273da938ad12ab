"""The bilingual concordance of live memories, and how they translate a phrase."""

from collections.abc import Sequence

from services.memory.search.phrases import (
    PhraseUse,
    SoughtPhrase,
    candidates_for,
    spelled_as,
    uses_among,
)
from services.memory.search.renderings import Agreement, MemorySample
from services.memory.store import StoredMemory
from shared.contracts.memory import (
    LiveConcordance,
    LiveRendering,
    PhraseQuery,
    RenderingQuery,
)
from shared.errors import BadRequest

# Of the units with all the words of a longer phrase, this many of the last stored are read, to see
# whether the words stand together. More finds older uses of common words, at 0.1 ms each.
MOST_CHECKED = 1_000
# Translations are counted in this many of the last uses: more is steadier, slower, and slower to
# follow a team that changes its mind.
SAMPLE = 60
MOST_TRANSLATIONS = 10


def concord(memories: Sequence[StoredMemory], request: PhraseQuery) -> LiveConcordance:
    total = 0
    page: list[PhraseUse] = []
    samples = []
    target = request.choice.target
    for memory in memories:
        phrase = SoughtPhrase(request.text, memory.analysers.source)
        if not phrase.terms:
            raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
        serials = candidates_for(memory, phrase)
        start = max(request.offset - total, 0)
        wanted = slice(start, start + request.limit - len(page))
        if len(phrase.terms) == 1 and len(serials) > MOST_CHECKED:
            page += uses_among(memory, phrase, serials[wanted].tolist(), target)
            total += len(serials)
        else:
            uses = uses_among(memory, phrase, serials[:MOST_CHECKED].tolist(), target)
            page += sorted(uses, key=lambda use: not use.in_order)[wanted]
            total += len(uses)
        samples.append(_sample(memory, phrase, target))
    agreement = Agreement(samples, candidates=[])
    return LiveConcordance(
        total=total,
        translations=agreement.renderings(examples=1)[:MOST_TRANSLATIONS],
        units=[use.marked(agreement.span_in(use)) for use in page],
    )


def render(memories: Sequence[StoredMemory], request: RenderingQuery) -> list[LiveRendering]:
    samples = []
    for memory in memories:
        phrase = SoughtPhrase(request.text, memory.analysers.source)
        if phrase.terms:
            samples.append(_sample(memory, phrase, request.choice.target))
    return Agreement(samples, request.candidates).renderings(max(request.examples, 1))


def _sample(memory: StoredMemory, phrase: SoughtPhrase, target: str) -> MemorySample:
    candidates = candidates_for(memory, phrase)
    read = candidates[: SAMPLE * len(phrase.content)].tolist()
    serials = list(dict.fromkeys([*spelled_as(memory, phrase)[:SAMPLE], *read]))
    uses = uses_among(memory, phrase, serials, target)
    estimate = len(uses) * max(len(candidates) / max(len(serials), 1), 1)
    return MemorySample(memory, phrase, uses[:SAMPLE], estimate)
