"""Make wordings of an engine's raw output.

Engines learn from whole sentences, so they give a bare phrase a capital, a full stop or an article,
and fill their beams with such variants. What a chat model writes may be anything at all.
"""

import math
import unicodedata
from collections import defaultdict

from services.engine.capitals import within_a_sentence
from shared.contracts.engine import MOST_PROPOSALS, Proposal
from shared.text import Language

# A wording may have so many letters for each of the phrase's, plus a few: Chinese needs several.
# Anything longer is an explanation, a refusal or the whole sentence.
LETTERS_A_LETTER = 3
SPARE_LETTERS = 30
LONGEST_WORDING = 200
_STOPS = ".,;:!?…。，、；：！？¡¿-–—•*"
_QUOTES = "\"'“”„«»‹›‘’‚「」`"
_BRACKETS = "()[]（）"
_MARKUP = "<>{}|\\*`"


class Cleaner:
    """Cleans the proposals into one target language."""

    def __init__(self, language: Language) -> None:
        self._language = language

    def warm(self) -> None:
        within_a_sentence(self._language, "Warm")

    def clean(self, phrase: str, raw: list[Proposal]) -> list[Proposal]:
        """Distinct wordings, the best first. Variants of one wording add their probabilities."""
        wordings = []
        for proposal in raw:
            text = _trimmed(phrase, _plain(proposal.text))
            if _is_wording(phrase, text):
                wordings.append(Proposal(text, proposal.log_probability))
        texts = {wording.text.lower() for wording in wordings}
        variants: dict[str, list[Proposal]] = defaultdict(list)
        for wording in wordings:
            first, _, rest = wording.text.lower().partition(" ")
            only_adds_article = first in self._language.articles and rest in texts
            variants[rest if only_adds_article else wording.text.lower()].append(wording)
        merged = [self._merged(phrase, same) for same in variants.values()]
        merged.sort(key=lambda proposal: -(proposal.log_probability or 0))
        return merged[:MOST_PROPOSALS]

    def _merged(self, phrase: str, same: list[Proposal]) -> Proposal:
        text = same[0].text
        if not phrase.lstrip()[:1].isupper():
            text = within_a_sentence(self._language, text)
        scores = [own.log_probability for own in same if own.log_probability is not None]
        if not scores:
            return Proposal(text)
        top = max(scores)
        total = top + math.log(sum(math.exp(score - top) for score in scores))
        return Proposal(text, min(total, 0.0))


def _plain(text: str) -> str:
    """One line, without control characters or those that reverse the text's direction."""
    spaced = " ".join(text[: 2 * LONGEST_WORDING].split())
    # Persian and the Indic scripts are spelled with the two joiners.
    kept = (letter for letter in spaced if letter.isprintable() or letter in "\u200c\u200d")
    return unicodedata.normalize("NFC", "".join(kept))


def _trimmed(phrase: str, text: str) -> str:
    """Without the punctuation at its edges, unless the phrase has some there too."""
    phrase = phrase.strip()
    marks = _STOPS + _QUOTES + _BRACKETS
    if phrase[:1] not in marks:
        text = text.lstrip(_STOPS + " ")
    if phrase[-1:] not in marks:
        text = text.rstrip(_STOPS + " ")
    enclosed = len(text) > 1 and text[0] in _QUOTES + "([" and text[-1] in _QUOTES + ")]"
    if enclosed and phrase[:1] not in marks:
        return _trimmed(phrase, text[1:-1])
    return text


def _is_wording(phrase: str, text: str) -> bool:
    longest = min(LETTERS_A_LETTER * len(phrase) + SPARE_LETTERS, LONGEST_WORDING)
    has_markup = any(mark in text and mark not in phrase for mark in (*_MARKUP, "://"))
    return len(text) <= longest and any(map(str.isalnum, text)) and not has_markup
