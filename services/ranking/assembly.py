"""Turn ranked combinations and ready equivalents into one list of distinct candidates."""

from collections.abc import Iterator
from dataclasses import replace

from services.ranking.combinations import Combination
from services.ranking.reasons import Reasons
from shared.contracts.query import Candidate, PhraseEquivalent
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

# How often a translator takes a ready translation, by its origin, where it has its whole share. The
# tune problems are all word for word, so these are set by reading output, not fitted: higher lets
# idioms push literal phrases down.
_TAKEN = {"dictionary": 0.4, "example": 0.15, "memory": 0.8}
# Translations of the rest of the query that a partial equivalent is tried with, and the least share
# worth trying.
COMPLETIONS = 3
LEAST_SHARE = 0.1
# With this share, a partial equivalent is the usual translation, and needs no proof in the corpus.
SURE_SHARE = 0.5
LEAST_LEFT = 0.3  # of the word-for-word scores, however many idioms there are
# A phrase that the memory has this often counts half. Lower trusts chance alignments.
HALF_TRUSTED_COUNT = 2


def assemble(
    request: Rank, combinations: list[Combination], source: Vocabulary, target: Vocabulary
) -> list[Candidate]:
    reasons = Reasons(request, source, target)
    learned = request.method == "learned"
    offered = [equivalent for equivalent in request.equivalents if _is_offered(request, equivalent)]
    whole = [equivalent for equivalent in offered if len(equivalent.words) == len(request.words)]
    partial = [equivalent for equivalent in offered if len(equivalent.words) < len(request.words)]
    # What an idiom takes as a whole, its words do not get one by one.
    taken = sum(_taken(equivalent) for equivalent in whole if not _weighed(equivalent))
    left = max(1 - taken, LEAST_LEFT) if learned else 1
    explained = [
        reasons.candidate(score * left, places, frequency)
        for score, places, frequency in combinations
    ]
    candidates = _folded(explained, target, probabilities=learned)
    lowest = combinations[-1].score * left if combinations else 1
    for equivalent in whole:
        score = _taken(equivalent) if learned else 0
        if _weighed(equivalent):
            # A pair that the ranker has weighed, and left off the list, belongs below the list.
            score = min(score, lowest)
        _add_whole(candidates, equivalent, score, target)
    for equivalent in partial if learned else ():
        for rest, score in _completions(equivalent, combinations):
            place = sum(number < equivalent.words[0] for number in rest)
            joined = _joined(equivalent, reasons.candidate(score, rest, frequency=0), place)
            candidates.setdefault(_key(joined.ids, target), joined)
    return sorted(candidates.values(), key=lambda candidate: -candidate.score)


def _is_offered(request: Rank, equivalent: PhraseEquivalent) -> bool:
    filters = request.filters
    if filters.semantic or filters.tags_on or filters.required or filters.min_frequency:
        return False  # these test words and pairs, and a ready translation is neither
    if equivalent.origin == "dictionary":
        return request.method in ("learned", "dictionary")
    # The memory is searched by content words, so its wording knows nothing of the query's negation.
    negated = equivalent.origin == "memory" and any(
        request.words[number].negated for number in equivalent.words
    )
    return request.method == "learned" and not filters.dictionary_word and not negated


def _key(ids: list[int], target: Vocabulary) -> tuple[str, ...]:
    return tuple(sorted(map(target.standard_spelling, ids)))


def _folded(
    candidates: list[Candidate], target: Vocabulary, probabilities: bool
) -> dict[tuple[str, ...], Candidate]:
    """The same words in other roles or in another spelling are one candidate."""
    kept: dict[tuple[str, ...], Candidate] = {}
    for candidate in candidates:
        first = kept.setdefault(key := _key(candidate.ids, target), candidate)
        if first is not candidate and probabilities:
            usual = candidate if candidate.tight_count > first.tight_count else first
            kept[key] = replace(usual, score=first.score + candidate.score)
    return kept


def _weighed(equivalent: PhraseEquivalent) -> bool:
    """Whether the ranker's own score stands. It has seen too few idioms to know what a dictionary's
    entry is worth."""
    return len(equivalent.ids) == 2 == len(equivalent.words) and equivalent.origin != "dictionary"


def _taken(equivalent: PhraseEquivalent) -> float:
    chance = _TAKEN[equivalent.origin] * equivalent.share
    if equivalent.origin == "memory":
        chance *= equivalent.count / (equivalent.count + HALF_TRUSTED_COUNT)
    return chance


def _add_whole(
    candidates: dict[tuple[str, ...], Candidate],
    equivalent: PhraseEquivalent,
    score: float,
    target: Vocabulary,
) -> None:
    key = _key(equivalent.ids, target)
    listed = equivalent.origin == "dictionary"
    if (
        len(equivalent.ids) == 1
        and " " in equivalent.text.strip()
        and " " not in target.lemma(equivalent.ids[0])
    ):
        key = (equivalent.text.lower(),)  # "give in" is not "give"
    if ranked := candidates.get(key):
        worded = (
            ranked
            if ranked.text
            else replace(ranked, text=equivalent.text, listed=listed and len(key) > 1)
        )
        score = ranked.score + (0 if _weighed(equivalent) else score)
        candidates[key] = replace(
            worded, score=score, direct=ranked.direct or listed, via=[*ranked.via, equivalent.via]
        )
    else:
        candidates[key] = Candidate(
            equivalent.ids, score, listed, [equivalent.via], [], text=equivalent.text, fixed=True
        )


def _completions(
    equivalent: PhraseEquivalent, combinations: list[Combination]
) -> Iterator[tuple[dict[int, int], float]]:
    """The likeliest translations of the words that an equivalent leaves."""
    if equivalent.share < LEAST_SHARE or len(equivalent.ids) == len(equivalent.words):
        return
    totals: dict[tuple[tuple[int, int], ...], float] = {}
    for score, places, _ in combinations:
        rest = tuple(item for item in places.items() if item[0] not in equivalent.words)
        totals[rest] = totals.get(rest, 0) + score
    for rest in sorted(totals, key=lambda rest: -totals[rest])[:COMPLETIONS]:
        yield dict(rest), totals[rest]


def _joined(equivalent: PhraseEquivalent, rest: Candidate, place: int) -> Candidate:
    return replace(
        rest,
        ids=[*rest.ids[:place], *equivalent.ids, *rest.ids[place:]],
        score=rest.score * _taken(equivalent),
        direct=rest.direct and equivalent.origin == "dictionary",
        via=[*rest.via[:place], equivalent.via, *rest.via[place:]],
        negated=rest.negated + len(equivalent.ids) * (rest.negated >= place),
        tentative=equivalent.share < SURE_SHARE,
        tight_count=0,
    )
