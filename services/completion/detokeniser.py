"""Reads a prefix as words, and writes predicted words after it with their spaces and capitals."""

from collections.abc import Iterable
from typing import NamedTuple

from services.completion.decoder_state import Words
from services.completion.memo import Memo
from services.completion.sentence import SourceSentence
from services.completion.tokens import (
    ends_unspaced,
    has_forced_case,
    is_placeholder,
    plain,
    split_prefix,
    token_texts,
)
from services.completion.typography import Gaps, placeholder_gaps
from services.completion.vocabulary import TargetWords


class TypedText(NamedTuple):
    """A prefix, understood."""

    words: Words  # those that are finished
    before: str  # the text up to the word being typed
    partial: str
    gap: str  # what the last finished word wants after it
    open_ended: bool  # `partial` may be finished, since no space would follow it


class WrittenWord(NamedTuple):
    """A word as it is to be added to some text."""

    gap: str  # before it
    rest: str  # its letters beyond those typed
    next_gap: str  # what it wants after it
    clings: bool  # it is wrong after a space, as a comma is


class Detokeniser:
    """Between the words and the text of one sentence's translation."""

    def __init__(self, sentence: SourceSentence, vocabulary: TargetWords) -> None:
        self._sentence = sentence
        self._vocabulary = vocabulary
        self._rules = sentence.model.target
        self._literals = sentence.vocabulary.literals
        self._typography = sentence.model.typography
        self._placeholder_gaps = {
            token.text: placeholder_gaps(sentence.model.source, sentence.text, token)
            for token in sentence.tokens
            if is_placeholder(token.text)
        }
        self._ids: Memo[tuple[str, bool], int] = Memo()

    def read(self, prefix: str) -> TypedText:
        split = split_prefix(self._rules, prefix, self._literals, self._vocabulary.begins_word)
        gap = ""
        if split.words:
            last = split.words[-1]
            _, gap = self._gaps(last, split.before.rstrip()[: -len(last)])
        return TypedText(
            words=self._find_all(split.words),
            before=split.before,
            partial=split.partial,
            gap=gap,
            open_ended=ends_unspaced(self._rules, split.partial),
        )

    def finish(self, typed: TypedText) -> TypedText:
        """The same text, with the word being typed taken as finished."""
        word = self._find(typed.partial, self.any_case(typed.before))
        _, gap = self._gaps(typed.partial, typed.before)
        before = typed.before + typed.partial
        return TypedText((*typed.words, word), before, partial="", gap=gap, open_ended=False)

    def read_whole(self, text: str) -> Words:
        """The words of a finished translation."""
        return self._find_all(map(plain, token_texts(self._rules, text)))

    def any_case(self, before: str) -> bool:
        """Whether the capitals of the word after `before` say nothing about which word it is."""
        return has_forced_case(before, self._sentence.in_capitals)

    def write(self, word: int, before: str, gap: str, partial: str = "") -> WrittenWord:
        """`before` is the text up to the word, and `gap` what the end of that text wants."""
        form = self._vocabulary.written(word)
        own_gap, next_gap = self._gaps(form, before)
        rest = form[len(self._rules.fold(partial)) :]
        if form[0].isalpha() and form not in self._literals:
            rest = self._with_capitals(rest, form, before, partial)
            if "'" in rest:
                rest = rest.replace("'", self._apostrophe(before))
        # A no-break space wins over a plain one, and no gap over both.
        between = max(gap, own_gap) if gap and own_gap else ""
        if not self._rules.spaced and not self._rules.gap(before, form):
            between = ""
        return WrittenWord(between, rest, next_gap, clings=bool(gap) and not own_gap)

    def _find_all(self, forms: Iterable[str]) -> Words:
        words = []
        any_case = True
        for form in forms:
            words.append(self._find(form, any_case))
            any_case = any_case and (is_placeholder(form) or self.any_case(form))
        return tuple(words)

    def _find(self, form: str, any_case: bool) -> int:
        return self._ids.compute((form, any_case), lambda: self._vocabulary.find(form, any_case))

    def _gaps(self, form: str, before: str) -> Gaps:
        """A placeholder is spaced as in the source."""
        return self._placeholder_gaps.get(form) or self._typography.gaps(form, before)

    def _with_capitals(self, rest: str, form: str, before: str, partial: str) -> str:
        if self._sentence.in_capitals and self.any_case(before + partial):
            return self._rules.upper(rest)
        takes_capital = not partial and self._sentence.capitalised and form[:2].islower()
        if takes_capital and has_forced_case(before, heading=False):
            return self._rules.capitalise(rest)
        return rest

    def _apostrophe(self, before: str) -> str:
        """The translator's own, once one has been typed."""
        return next((mark for mark in "’'" if mark in before), self._typography.apostrophe)
