"""The published methods' finished text, with examples that are short, varied and never repeated."""

import itertools

import numpy as np

from services.concordance.drafts import (
    CONTEXT_KEY,
    SAMPLE,
    SENTENCE,
    Draft,
    draft_all,
    draft_sample,
    highlighted,
)
from services.concordance.index import PositionalIndex
from services.concordance.wording import WordingOptions
from shared.contracts.concordance import Example, Realisation, Realise
from shared.contracts.query import Candidate, QueryWord, Verbatim
from shared.pack.vocabulary import Vocabulary

# Candidates worded past the limit, since some come out as the same text.
SPARE = 10


def realise(index: PositionalIndex, words: Vocabulary, request: Realise) -> list[Realisation]:
    candidates = request.candidates
    drafts = draft_all(index, words, candidates, _options(words, request))
    order = range(min(len(candidates), request.limit + SPARE))
    unworded = {number: candidates[number] for number in order if not drafts[number].words}
    long = {number: candidate for number, candidate in unworded.items() if _is_long(candidate)}
    stitched = _stitch(index, words, long)
    phrases: dict[str, Realisation] = {}
    quoted: set[int] = set()
    for number in order:
        if len(phrases) == request.limit:
            break
        candidate = candidates[number]
        draft = drafts[number]
        shown = draft
        if not draft.words:
            shown = stitched.get(number) or _compose(words, candidate, request.words)
        text = _finish(words, candidate, shown, request)
        if (key := text.lower()) not in phrases:
            attested = bool(draft.words) and draft.negated == (candidate.negated >= 0)
            examples = _examples(index, draft, request.examples, quoted)
            phrases[key] = Realisation(
                number, text, candidate.score, draft.frequency, attested, examples
            )
    return list(phrases.values())


def _options(words: Vocabulary, request: Realise) -> WordingOptions:
    rules = words.language
    opening = [verbatim.text for verbatim in request.verbatim if verbatim.before == 0]
    return WordingOptions(
        joined=any(word.joint == "conjunction" for word in request.words),
        linked=any(
            word.joint == "preposition" or word.role == "genitive" for word in request.words
        ),
        counted=any(text[0].isdigit() and text != "1" for text in opening),
        opened=bool(opening),
        infinitive_marker=words.id(rules.infinitive_marker),
        genitive_link=words.id(next(iter(rules.genitive_links), "")),
        modal_negators=tuple(map(words.id, rules.modal_negators)),
    )


def _is_long(candidate: Candidate) -> bool:
    return len(candidate.ids) > 2 and not candidate.text


def _compose(words: Vocabulary, candidate: Candidate, query: list[QueryWord]) -> Draft:
    """A phrase that the corpus does not word: as its source has it, or in the query's order."""
    if candidate.text:
        return Draft(candidate.text.split(), negated=True)
    if len(candidate.ids) != len(query):
        return Draft(
            words.language.agree([words.spellings[lemma] for lemma in candidate.ids]),
            list(range(len(candidate.ids))),
        )
    voices = [word.role if word.role in ("active", "passive") else "" for word in query]
    forms = [
        words.participle(lemma, voice) for lemma, voice in zip(candidate.ids, voices, strict=True)
    ]
    if len(query) != 2:
        return Draft(words.language.agree(forms), list(range(len(forms))))
    if query[1].joint in ("preposition", "conjunction") and query[1].role != "genitive":
        # The corpus would have told which preposition; a gap is honest where a guess would be
        # wrong.
        link = words.language.conjunction if query[1].joint == "conjunction" else ""
        return Draft([forms[0], link or "…", forms[1]], [0, 2])
    composed = words.language.compose(forms[0], forms[1], query[1].role)
    return Draft(composed, [0, len(composed) - 1])


def _stitch(
    index: PositionalIndex, words: Vocabulary, candidates: dict[int, Candidate]
) -> dict[int, Draft]:
    """Word long phrases that the corpus lacks from their pairs, which it may have."""
    pairs = sorted(
        {pair for candidate in candidates.values() for pair in itertools.pairwise(candidate.ids)}
    )
    if not pairs:
        return {}
    drafts = draft_sample(
        index, index.sample(np.array(pairs), SAMPLE), np.full(len(pairs), -1), WordingOptions()
    )
    worded = dict(zip(pairs, drafts, strict=True))
    return {
        number: _piece_together(words, candidate.ids, worded)
        for number, candidate in candidates.items()
    }


def _piece_together(
    words: Vocabulary, ids: list[int], worded: dict[tuple[int, int], Draft]
) -> Draft:
    """Each next word goes where its pair puts it: at the end, or just before its partner."""
    lemmas = [words.spellings[lemma] for lemma in ids]
    forms = list(lemmas)
    sizes = [len(lemma.split()) for lemma in lemmas]
    order: list[int | str] = [0]  # words by number, and the links between them
    for word, pair in enumerate(itertools.pairwise(ids), 1):
        draft = worded[pair]
        earlier, later = draft.places or (0, sizes[word - 1])
        if draft.words:
            forms[word] = " ".join(draft.words[later : later + sizes[word]])
            forms[0] = (
                " ".join(draft.words[earlier : earlier + sizes[0]]) if word == 1 else forms[0]
            )
        if earlier < later:
            order += [*draft.words[earlier + sizes[word - 1] : later], word]
        else:
            at = order.index(word - 1)
            order[at:at] = [word, *draft.words[later + sizes[word] : earlier]]
    shown = [forms[item] if isinstance(item, int) else item for item in order]
    # Each word has the case that its own pair gave it. With no preposition in play, agreement can
    # be redone.
    if words.language.inflects and len(order) == len(ids):
        shown = words.language.agree([lemmas[int(item)] for item in order])
    return Draft(shown, [order.index(word) for word in range(len(ids))])


def _finish(words: Vocabulary, candidate: Candidate, draft: Draft, request: Realise) -> str:
    """Add what the corpus's wording lacks: the query's negation, names and numbers."""
    shown = list(draft.words)
    if len(candidate.ids) == 1 and draft.places == [0] and not request.verbatim:
        lemma = words.spellings[candidate.ids[0]].split()
        shown[: len(lemma)] = lemma
    if candidate.negated >= 0 and not draft.negated and request.negation:
        place = draft.places[candidate.negated]
        shown[place] = f"{request.negation} {shown[place]}"
    for verbatim in reversed(request.verbatim):
        _insert(shown, draft, verbatim, len(request.words))
    return words.language.join(list(filter(None, shown)))


def _insert(shown: list[str], draft: Draft, verbatim: Verbatim, query_words: int) -> None:
    if verbatim.before >= query_words:
        shown.insert(len(draft.words), verbatim.text)
    else:
        place = draft.places[verbatim.before] if len(draft.places) == query_words else 0
        shown[place] = f"{verbatim.text} {shown[place]}"


def _examples(index: PositionalIndex, draft: Draft, count: int, quoted: set[int]) -> list[Example]:
    """The best sentences that no other suggestion has used, with varied neighbours if possible."""
    chosen: dict[int, list[int]] = {}  # by their neighbours
    spare = []
    for row in draft.occurrences if count else ():
        occurrence = row.tolist()
        if occurrence[SENTENCE] in quoted:
            continue
        if chosen.setdefault(occurrence[CONTEXT_KEY], occurrence) is not occurrence:
            spare.append(occurrence)
        elif len(chosen) == count:
            break
    examples: list[Example] = []
    for occurrence in (*chosen.values(), *spare):
        if occurrence[SENTENCE] not in quoted and len(examples) < count:
            quoted.add(occurrence[SENTENCE])
            examples.append(index.quote.sentence(occurrence[SENTENCE], highlighted(occurrence)))
    return examples
