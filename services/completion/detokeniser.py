"""Writes predicted words after a prefix, with their spaces and capitals."""

from services.completion.predictor import Words, remember
from services.completion.sentence import Sentence
from services.completion.writing import Typed, is_forced, is_placeholder, read_prefix
from shared.text import fold


class Detokeniser:
    def __init__(self, sentence: Sentence) -> None:
        self.sentence = sentence
        self._ids: dict[tuple[str, bool], int] = {}

    def read(self, prefix: str) -> tuple[Typed, Words, str]:
        """The prefix divided, the ids of its finished words, and the gap that the last of them
        wants."""
        typed = read_prefix(self.sentence.model.target, prefix, self.sentence.copies.literals)
        words, forced = [], True
        for form in typed.words:
            word = self._ids.get((form, forced))
            words.append(
                remember(self._ids, (form, forced), self.sentence.copies.find(form, forced))
                if word is None
                else word
            )
            forced = forced and (is_placeholder(form) or is_forced(form, self.sentence.in_capitals))
        if not words:
            return typed, (), ""
        earlier = typed.before.rstrip()[: -len(typed.words[-1])]
        return typed, tuple(words), self.sentence.copies.gaps(typed.words[-1], earlier)[1]

    def any_case(self, before: str) -> bool:
        return is_forced(before, self.sentence.in_capitals)

    def write(self, word: int, before: str, after: str, partial: str = "") -> tuple[str, str, str]:
        """The gap before a word, its letters beyond `partial`, and the gap that it wants after it.

        `before` is the text up to the word, and `after` the gap that the end of that text wants.
        """
        sentence = self.sentence
        form = sentence.copies.written(word)
        wanted, following = sentence.copies.gaps(form, before)
        rest = form[len(fold(partial)) :]
        if form[0].isalpha() and form not in sentence.copies.literals:
            if sentence.in_capitals and self.any_case(before + partial):
                rest = rest.upper()
            elif (
                not partial
                and sentence.capitalised
                and form[:2].islower()
                and is_forced(before, False)
            ):
                rest = rest[0].title() + rest[1:]
            if "'" in rest:
                usual = sentence.model.writing.apostrophe
                rest = rest.replace("'", "’" if "’" in before else "'" if "'" in before else usual)
        # A no-break space wins over a plain one, and no gap over both.
        return (max(after, wanted) if after and wanted else ""), rest, following
