"""From ranked drafts to what the translator sees: inflected text, and examples of that phrase."""

from copy import copy
from dataclasses import dataclass

import numpy as np

from services.concordance.index import PositionalIndex
from services.concordance.phrases.habits import CorpusHabits
from services.concordance.phrases.occurrences import Pattern, PhraseOccurrences, find_occurrences
from shared.arrays import IntArray
from shared.contracts.concordance import Example, FinishedPhrases, Realisation
from shared.contracts.phrases import FinishPhrases, PhraseDraft
from shared.contracts.syntax import ARTICLE_LIKE
from shared.grammar.base import Grammar
from shared.grammar.phrases import skeleton, spell

# Occurrences of its rarest pair among which a phrase is sought, and of a single word. More finds
# rarer phrases and better examples, more slowly.
SAMPLE = 120
# What an example's rating gains for having the phrase exactly as it is shown.
SAME_FORMS = 15
# Of a phrase's best-rated sentences, this many for each example are compared with its text.
SHORTLISTED = 3


@dataclass(frozen=True)
class _Finished:
    text: str
    frequency: int
    firsts: IntArray  # where its occurrences start and end
    lasts: IntArray


def finish_phrases(
    index: PositionalIndex, grammar: Grammar, request: FinishPhrases
) -> FinishedPhrases:
    drafts = [*request.drafts, *request.wordings]
    finished = _finish(index, grammar, drafts, own=len(request.wordings))
    phrases: dict[str, Realisation] = {}
    quoted: set[int] = set()
    for number, phrase in enumerate(finished[: len(request.drafts)]):
        is_new = phrase.text.lower() not in phrases and len(phrases) < request.limit
        if is_new and phrase.frequency >= request.min_frequency:
            shown = _realisation(index, number, phrase, request.examples, quoted)
            phrases[phrase.text.lower()] = shown
    wordings = [
        _realisation(index, number, phrase, request.examples, quoted=set())
        for number, phrase in enumerate(finished[len(request.drafts) :])
    ]
    return FinishedPhrases(list(phrases.values()), wordings)


def phrase_texts(index: PositionalIndex, grammar: Grammar, drafts: list[PhraseDraft]) -> list[str]:
    """Every draft as it would be shown."""
    return [phrase.text for phrase in _finish(index, grammar, drafts)]


def _finish(
    index: PositionalIndex, grammar: Grammar, drafts: list[PhraseDraft], own: int = 0
) -> list[_Finished]:
    """The last `own` drafts are the caller's wordings, of which every word must be attested."""
    if not drafts:
        return []
    skeletons = [skeleton(grammar, draft.slots) for draft in drafts]
    patterns = [
        Pattern.of(grammar, draft.slots, words)
        for draft, words in zip(drafts, skeletons, strict=True)
    ]
    found = find_occurrences(index, grammar, patterns, SAMPLE)
    habits = CorpusHabits(index, grammar, found)
    finished = []
    longer: dict[int, Pattern] = {}
    for number, (draft, words) in enumerate(zip(drafts, skeletons, strict=True)):
        slots = list(map(copy, draft.slots))
        habits.follow(number, slots, words, choose_opening=draft.composed)
        text = spell(grammar, slots, draft.trailing)
        opening = slots[0].preceding or [slot.link for slot in slots if slot.head < 0]
        finished.append(_with_opening(grammar, habits, found, number, text, opening))
        if number >= len(drafts) - own and (slots[0].preceding or draft.trailing):
            longer[number] = _pattern_of_text(grammar, text)
        elif any(name not in ARTICLE_LIKE for slot in slots for name in slot.modifiers):
            for slot in slots:
                slot.verbatim = []
            longer[number] = _pattern_of_text(grammar, spell(grammar, slots, []))
    if longer:
        # These have a further word, such as "very", and are attested only with it.
        found = find_occurrences(index, grammar, list(longer.values()), SAMPLE)
        for place, number in enumerate(longer):
            rows = found.rows(place)
            count = found.counts.item(place)
            text = finished[number].text
            finished[number] = _Finished(text, count, found.positions[rows, 0], found.last[rows])
    return finished


def _with_opening(
    grammar: Grammar,
    habits: CorpusHabits,
    found: PhraseOccurrences,
    number: int,
    text: str,
    opening: list[str],
) -> _Finished:
    """A phrase that opens with a preposition is attested only after that preposition."""
    rows = found.rows(number)
    firsts = found.positions[rows, 0]
    lasts = found.last[rows]
    count = found.counts.item(number)
    link = grammar.link_among(opening)
    if link and count:
        having = habits.opening_links[rows] == grammar.link_numbers[grammar.words.id(link)]
        count = count * int(having.sum()) // len(having)
        firsts = habits.opening_positions[rows][having]
        lasts = lasts[having]
    return _Finished(text, count, firsts, lasts)


def _pattern_of_text(grammar: Grammar, text: str) -> Pattern:
    forms = [token.text for token in grammar.language.tokenize(text) if token.is_word]
    forms = [form for form in forms if not grammar.transparent[grammar.token_lemma(form)]]
    content = [place for place, form in enumerate(forms) if grammar.language.is_content(form)]
    return Pattern(list(map(grammar.token_lemma, forms)), content or [0], [True] * len(forms))


def _realisation(
    index: PositionalIndex, number: int, phrase: _Finished, examples: int, quoted: set[int]
) -> Realisation:
    return Realisation(
        candidate=number,
        text=phrase.text,
        score=0.0,
        frequency=phrase.frequency,
        attested=phrase.frequency > 0,
        examples=_examples(index, phrase, examples, quoted)
        if examples and phrase.frequency
        else [],
    )


def _examples(
    index: PositionalIndex, phrase: _Finished, count: int, quoted: set[int]
) -> list[Example]:
    """The best sentences that no other suggestion has used, with other neighbours if possible."""
    sentences = index.sentences_at(phrase.firsts)
    ratings = index.ratings.take(sentences).astype(np.intp)
    rows = (-ratings).argsort(kind="stable").tolist()
    rows = [
        row for row in rows[: SHORTLISTED * count + len(quoted)] if sentences[row] not in quoted
    ]
    shown = phrase.text.lower().split()
    merits = {}
    for row in rows[: SHORTLISTED * count]:
        words = index.quote.words(phrase.firsts.item(row), phrase.lasts.item(row))
        merits[row] = ratings[row] + SAME_FORMS * ([word.lower() for word in words] == shown)
    best = sorted(merits, key=lambda row: -merits[row])
    following = index.lemmas_at(phrase.lasts[best] + 1).tolist()
    varied = [row for place, row in enumerate(best) if following[place] not in following[:place]]
    examples: list[Example] = []
    for row in (*varied, *best):
        sentence = sentences.item(row)
        if sentence not in quoted and len(examples) < count:
            quoted.add(sentence)
            stretch = (phrase.firsts.item(row), phrase.lasts.item(row))
            examples.append(index.quote.sentence(sentence, [stretch]))
    return examples
