"""Between a target phrase's text and its slots, both ways."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from shared.contracts.syntax import NO_HEAD, Number, WordClass, WordSlot, depth
from shared.grammar.base import Grammar
from shared.grammar.parsing import PhraseContext, WrittenWord, parse
from shared.pack.vocabulary import UNKNOWN


@dataclass(frozen=True, slots=True)
class ReadPhrase:
    """A ready translation. Its slots keep their text, and must be copied before any change."""

    slots: list[WordSlot]
    root: int
    trailing: list[str] = field(default_factory=list)  # the function words that end it


class SkeletonWord(NamedTuple):
    """One of the words that make a phrase what it is: any but an article or the like."""

    lemma: int
    slot: int  # the one that it is, or stands before
    is_content: bool


def read_phrase(grammar: Grammar, text: str) -> ReadPhrase:
    """Text with no word in it has no slots."""
    language = grammar.language
    forms = [token.text for token in language.tokenize_segment(text) if token.is_word]
    content = [language.is_content(form) or not form[0].isalpha() for form in forms]
    content = content if any(content) else [True] * len(forms)
    terms: list[WrittenWord] = []
    waiting: list[str] = []
    phrasals: dict[int, int] = {}
    for form, is_content in zip(forms, content, strict=True):
        phrasal = grammar.words.phrasal(terms[-1].text, form) if terms and not waiting else UNKNOWN
        if phrasal != UNKNOWN and len(terms) - 1 not in phrasals:
            phrasals[len(terms) - 1] = phrasal
            terms[-1] = replace(terms[-1], is_verb=True)
        elif is_content:
            terms.append(WrittenWord(form, waiting))
            waiting = []
        else:
            waiting.append(language.fold(form))
    parsed = parse(grammar, terms, PhraseContext(after="".join(waiting[:1])))
    slots = []
    for place, (term, node, analysis) in enumerate(zip(terms, *parsed, strict=True)):
        lemma_id = phrasals.get(place) or grammar.words.id(analysis.lemma)
        lemma = term.text if lemma_id == UNKNOWN else grammar.words.spellings[lemma_id]
        form = term.text.lower() if lemma.islower() and term.text.istitle() else term.text
        slots.append(
            WordSlot(
                word_class=node.word_class,
                form=node.form,
                number=Number.PLURAL if analysis.plural else Number.SINGULAR,
                head=node.head,
                relation=node.relation,
                lemma=lemma,
                lemma_id=lemma_id,
                text=" ".join([form, *lemma.split()[1:]]) if place in phrasals else form,
                preceding=term.preceding,
                inner=node.head != NO_HEAD,
            )
        )
    root = next((place for place, slot in enumerate(slots) if not slot.inner), 0)
    return ReadPhrase(slots, root, waiting)


def phrase_starts(slots: list[WordSlot]) -> list[int]:
    """For each slot, the first slot of the phrase that it heads."""
    starts = list(range(len(slots)))
    for place, slot in enumerate(slots):
        head = slot.head
        # "Right in the hall": an adverb of a noun stands before its preposition.
        if slot.word_class == WordClass.ADVERB and slots[head].word_class == WordClass.NOUN:
            continue
        while head != NO_HEAD:
            starts[head] = min(starts[head], place)
            head = slots[head].head
    return starts


def _opened_at(slots: list[WordSlot]) -> list[list[int]]:
    """For each slot, those whose phrases start with it, the largest first."""
    opened: list[list[int]] = [[] for _ in slots]
    for place, start in enumerate(phrase_starts(slots)):
        if not slots[place].inner:
            opened[start].append(place)
    for places in opened:
        if len(places) > 1:
            places.sort(key=lambda place: depth(slots, place))
    return opened


def spell(grammar: Grammar, slots: list[WordSlot], trailing: list[str]) -> str:
    """The phrase as it is shown."""
    inflected = grammar.inflect(slots)
    words: list[str] = []
    for slot, own, opened in zip(slots, inflected, _opened_at(slots), strict=True):
        for place in opened:
            words += inflected[place].opening
        words += slot.preceding
        words += [slot.text] if slot.text else own.own
    return grammar.language.join(grammar.polish([word for word in (*words, *trailing) if word]))


def skeleton(
    grammar: Grammar, slots: list[WordSlot], with_opening: bool = False
) -> list[SkeletonWord]:
    """From the first content word, or the negation before it, to the last.

    `with_opening` starts it at the function words before those.
    """
    words: list[SkeletonWord] = []
    for place, (slot, opened) in enumerate(zip(slots, _opened_at(slots), strict=True)):
        for form in (*(slots[owner].link for owner in opened), *slot.preceding, slot.negation):
            if form and (place or with_opening or form in grammar.language.negators):
                lemma = grammar.token_lemma(form)
                if not grammar.transparent[lemma]:
                    words.append(SkeletonWord(lemma, place, False))
        words.append(SkeletonWord(slot.lemma_id, place, True))
        if " " in slot.lemma:
            words.append(SkeletonWord(grammar.token_lemma(slot.lemma.split()[-1]), place, False))
    return words
