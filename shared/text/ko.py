"""Korean. Words are spaced, and carry their particles, which rules take off."""

import re

from shared.text.base import Language, Reading, words
from shared.text.unspaced import fold_width

# The share of a form that goes to its less likely reading: with or without the particle.
SECOND_READING = 0.3
# Hangul syllables are numbered by their final consonant last, of which there are 27, or none.
_FINALS = 28
_RIEUL = 8

_AFTER_CONSONANT = "이 은 을 과 으로 이나 이라 이라는 이라고 이며 이다 이었다"
_AFTER_VOWEL = "가 는 를 와 로 나 라는 라고 였다"
_AFTER_EITHER = "의 에 에서 에게 께 께서 한테 도 만 까지 부터 보다 처럼 마다 입니다 입니까"
# 하다 and 되다 make a verb of the noun before them.
_VERBAL = """
    하다 한다 했다 합니다 합니까 했습니다 하는 하고 하며 하여 해 해서 해야 하면 하기 하지 하게
    하도록 한 할 함 했던 했고 했으며 했다고 한다고 하세요 하십시오 되다 된다 됐다 되었다 됩니다
    되었습니다 되는 되고 되어 된 될
"""
# After a single syllable most particles are as likely the end of a word (회의, 국가). Not these.
_UNAMBIGUOUS = words("을 를 은 는 에 에서 에게 으로 까지 부터")
_ENDINGS = "|".join(f"{_AFTER_CONSONANT} {_AFTER_VOWEL} {_AFTER_EITHER} {_VERBAL}".split())
_INFLECTED = re.compile(
    f"(?P<stem>.+?)(?P<plural>(?<=..)들)?(?:(?P<ending>{_ENDINGS})(?:(?<=[에서게로와과지터])[는도의만])?)?"
)


class Korean(Language):
    """Nouns, and the verbs made of them, get their lemma. Other verbs stay as they are written."""

    conjunctions = words("그리고 그러나 하지만 또는 및 또 그래서 그런데")
    negators = words(
        "안 못 않다 않는 않은 않고 않았다 않는다 않습니다 없다 없는 없이 없습니다 아니다"
    )
    other_function_words = words(
        """나 저 너 우리 저희 그 그녀 그들 이 이것 그것 저것 것 수 등 때 더 좀 여기 거기 어디 누구
        무엇 있다 있는 있습니다 있었다 하다 한다 했다 합니다 하는 한 할 위해 위한 대해 대한
        통해"""
    )
    decimal_sign = "."
    compounds_end_in_head = True
    conjunction = "및"

    @property
    def lemmatiser(self) -> str:
        return "particle rules"

    def fold(self, text: str) -> str:
        return super().fold(fold_width(text))

    def is_content(self, form: str) -> bool:
        return super().is_content(form) and self.lemma(form) not in self.stop_words

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        match = _INFLECTED.fullmatch(folded)
        if not match or match["stem"] == folded:
            return (Reading(folded, 1.0),)
        stem = match["stem"]
        ending = match["ending"] or ""
        # Text made from a template often has the wrong shape of these particles.
        is_sure = len(stem) > 1 and ending in _UNAMBIGUOUS
        if not is_sure and not _may_follow(ending, match["plural"] or stem[-1]):
            return (Reading(folded, 1.0),)
        if len(stem) > 1 or ending in _UNAMBIGUOUS:
            return Reading(stem, 1 - SECOND_READING), Reading(folded, SECOND_READING)
        return Reading(folded, 1 - SECOND_READING), Reading(stem, SECOND_READING)


def _may_follow(ending: str, syllable: str) -> bool:
    """Most particles have one shape after a vowel and another after a consonant."""
    if not "가" <= syllable <= "힣":
        return True
    final = (ord(syllable) - ord("가")) % _FINALS
    if ending == "로" and final == _RIEUL:
        return True
    return ending not in (_AFTER_VOWEL if final else _AFTER_CONSONANT).split()


LANGUAGE = Korean("ko")
