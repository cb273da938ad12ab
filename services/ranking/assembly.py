"""Turn a published method's combinations into one list of distinct candidates."""

from dataclasses import replace

from services.ranking.combinations import Combination
from services.ranking.reasons import Reasons
from shared.contracts.query import Candidate, PhraseEquivalent
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary


def assemble(
    request: Rank, combinations: list[Combination], source: Vocabulary, target: Vocabulary
) -> list[Candidate]:
    reasons = Reasons(request, source, target)
    candidates: dict[tuple[str, ...], Candidate] = {}
    for score, places, frequency in combinations:
        candidate = reasons.candidate(score, places, frequency)
        # The same words in other roles or in another spelling are one candidate.
        candidates.setdefault(_key(candidate.ids, target), candidate)
    for equivalent in request.equivalents:
        if _is_offered(request, equivalent):
            _add_entry(candidates, equivalent, target)
    return sorted(candidates.values(), key=lambda candidate: -candidate.score)


def _is_offered(request: Rank, equivalent: PhraseEquivalent) -> bool:
    """The `dictionary` method also lists the entries for the whole query."""
    filters = request.filters
    if filters.semantic or filters.tags_on or filters.required or filters.min_frequency:
        return False  # these test words and pairs, and an entry is neither
    is_entry = equivalent.origin == "dictionary" and len(equivalent.words) == len(request.words)
    return is_entry and request.method == "dictionary"


def _key(ids: list[int], target: Vocabulary) -> tuple[str, ...]:
    return tuple(sorted(map(target.standard_spelling, ids)))


def _add_entry(
    candidates: dict[tuple[str, ...], Candidate], entry: PhraseEquivalent, target: Vocabulary
) -> None:
    key = _key(entry.ids, target)
    if len(entry.ids) == 1 and " " in entry.text.strip() and " " not in target.lemma(entry.ids[0]):
        key = (entry.text.lower(),)  # "give in" is not "give"
    ranked = candidates.get(key)
    if ranked is None:
        candidates[key] = Candidate(
            entry.ids, 0, True, [entry.via], [], text=entry.text, fixed=True
        )
        return
    worded = ranked if ranked.text else replace(ranked, text=entry.text, listed=len(key) > 1)
    candidates[key] = replace(worded, direct=True, via=[*ranked.via, entry.via])
