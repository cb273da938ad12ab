"""From drafts to what the translator sees: finished text, and examples that are short, varied and never repeated."""

import numpy as np

from services.concordance.drafts import SAMPLE, Draft, draft_all, draft_sample
from services.concordance.index import Index
from services.concordance.quoting import quote, stretches_of
from shared.contracts.concordance import Example, Realisation, Realise
from shared.contracts.query import Candidate, Verbatim
from shared.pack.vocabulary import Vocabulary
from shared.text import fold

# What is left of the score of a candidate that the bigrams could not verify whole, if the corpus lacks it.
UNATTESTED_LONG, UNATTESTED_FIXED, UNATTESTED_TENTATIVE = 0.25, 0.35, 0.01


def realise(index: Index, words: Vocabulary, request: Realise) -> list[Realisation]:
    candidates = request.candidates
    drafts = draft_all(index, words, candidates, "conjunction" in request.joints)
    scores = [
        each.score * (1 if draft.words or not request.rescore else _doubt(each))
        for each, draft in zip(candidates, drafts, strict=True)
    ]
    # Long candidates come in surplus, and only those that may be shown are pieced together.
    order = sorted(range(len(candidates)), key=lambda number: -scores[number])[: request.limit + 10]
    stitched = _stitch(
        index, words, {n: candidates[n] for n in order if _is_long(candidates[n]) and not drafts[n].words}
    )
    phrases: dict[str, Realisation] = {}
    quoted: set[int] = set()
    for number in order:
        candidate, draft = candidates[number], drafts[number]
        shown = draft if draft.words else stitched.get(number) or _compose(words, candidate, request.joints)
        text = _finish(words, candidate, shown, request)
        if len(phrases) < request.limit and (key := fold(text)) not in phrases:
            attested = bool(draft.words) and draft.negated == (candidate.negated >= 0)
            examples = _examples(index, draft, request.examples, quoted)
            phrases[key] = Realisation(number, text, scores[number], draft.frequency, attested, examples)
    return list(phrases.values())


def _is_long(candidate: Candidate) -> bool:
    return len(candidate.ids) > 2 and not candidate.text


def _doubt(candidate: Candidate) -> float:
    if candidate.tentative:
        return UNATTESTED_TENTATIVE
    return UNATTESTED_FIXED if candidate.fixed else UNATTESTED_LONG if _is_long(candidate) else 1


def _compose(words: Vocabulary, candidate: Candidate, joints: list[str]) -> Draft:
    """A phrase that the corpus does not word: as its source has it, or its lemmas in the query's order."""
    if candidate.text:
        return Draft(candidate.text.split(), negated=True)
    lemmas = [words.spellings[lemma] for lemma in candidate.ids]
    if len(lemmas) == len(joints) == 2 and joints[1] in ("preposition", "conjunction"):
        # The corpus would have told which preposition; a gap is honest where a guess would be wrong.
        link = words.language.conjunction if joints[1] == "conjunction" else ""
        return Draft([lemmas[0], link or "…", lemmas[1]], [0, 2])
    return Draft(words.language.agree(lemmas), list(range(len(lemmas))))


def _stitch(index: Index, words: Vocabulary, candidates: dict[int, Candidate]) -> dict[int, Draft]:
    """Word long phrases a pair at a time: each next word goes where the corpus puts it beside the one before."""
    pairs = sorted({pair for each in candidates.values() for pair in zip(each.ids, each.ids[1:], strict=False)})
    if not pairs:
        return {}
    drafts = draft_sample(index, index.sample(np.array(pairs), SAMPLE), np.zeros(len(pairs), bool), joined=False)
    worded, stitched = dict(zip(pairs, drafts, strict=True)), {}
    for number, candidate in candidates.items():
        pieces = [[words.spellings[candidate.ids[0]]]]
        order = [0]  # which piece stands where
        for word, pair in enumerate(zip(candidate.ids, candidate.ids[1:], strict=False), 1):
            draft = worded[pair]
            if not draft.words:
                pieces.append([words.spellings[pair[1]]])
                order.append(word)
                continue
            earlier, later = draft.places
            own = [later + step for step in range(1 + words.spellings[pair[1]].count(" "))]
            past = earlier + 1 + words.spellings[pair[0]].count(" ")
            if word == 1:
                pieces[0] = draft.words[earlier:past]
            pieces.append(draft.words[past : own[-1] + 1] if earlier < later else draft.words[later:earlier])
            order.insert(len(order) if earlier < later else order.index(word - 1), word)
        stitched[number] = Draft([" ".join(pieces[n]) for n in order], [order.index(n) for n in range(len(order))])
    return stitched


def _finish(words: Vocabulary, candidate: Candidate, draft: Draft, request: Realise) -> str:
    """Add what the corpus's wording lacks: the query's negation, names and numbers."""
    shown = list(draft.words)
    if len(candidate.ids) == 1 and draft.places == [0]:
        lemma = words.spellings[candidate.ids[0]].split()
        shown[: len(lemma)] = lemma
    if candidate.negated >= 0 and not draft.negated and request.negation:
        place = draft.places[candidate.negated]
        shown[place] = f"{request.negation} {shown[place]}"
    for verbatim in reversed(request.verbatim):
        _insert(shown, draft, verbatim, len(request.joints))
    return words.language.join([word for word in shown if word])


def _insert(shown: list[str], draft: Draft, verbatim: Verbatim, query_words: int) -> None:
    if verbatim.before >= query_words:
        shown.insert(len(draft.words), verbatim.text)
    else:
        place = draft.places[verbatim.before] if len(draft.places) == query_words else 0
        shown[place] = f"{verbatim.text} {shown[place]}"


def _examples(index: Index, draft: Draft, count: int, quoted: set[int]) -> list[Example]:
    """The best sentences that no other suggestion has used, each with other neighbours if there is a choice."""
    if not count or draft.occurrences is None:
        return []
    chosen, spare, company = [], [], set()
    for place in draft.examples:
        occurrence = draft.occurrences.at(place)
        if occurrence.sentence not in quoted:
            (spare if occurrence.company in company else chosen).append(occurrence)
            company.add(occurrence.company)
        if len(chosen) == count:
            break
    examples = []
    for sentence, stretches, _ in chosen + spare:
        if sentence not in quoted and len(examples) < count:
            quoted.add(sentence)
            joined = stretches if len(stretches) == 1 else stretches_of(first for first, _ in stretches)
            examples.append(quote(index.corpus, sentence, joined))
    return examples
