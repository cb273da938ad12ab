"""Splits a compound that no dictionary has into words that one does."""

from functools import cache, partial

from services.dictionary.store import Lexicon
from shared.compounds import CompoundSplitter
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import UNKNOWN
from shared.text.base import LONGEST_WORD

# Shorter parts and more of them explain more words, and more of those wrongly.
SHORTEST_PART = 3
MOST_PARTS = 3
# What each part costs, on the Zipf scale: more prefers fewer parts.
PART_COST = 8.0
# What a part costs besides for each letter under LONG_PART: short words turn up inside long ones
# by chance.
LETTER_COST = 0.7
LONG_PART = 6


def split(lexicon: Lexicon, word: str) -> list[str]:
    """The parts of a folded word, or nothing if it is better left whole."""
    if len(word) > LONGEST_WORD:
        return []
    score_part = cache(partial(_score_part, lexicon))
    language = lexicon.source.language
    shortest = SHORTEST_PART if language.spaced else 1  # one character can be a word
    best = CompoundSplitter(score_part, language.compound_links, shortest, MOST_PARTS).split(word)
    whole = score_part(word)
    if best is None or (whole is not None and whole >= best.score):
        return []
    return [_as_noun(lexicon, part) for part in best.parts]


def _score_part(lexicon: Lexicon, part: str) -> float | None:
    if not part[:1].isalpha():
        return None
    words = lexicon.source
    lemma = words.id(words.cited(_as_noun(lexicon, part)))
    if lemma == UNKNOWN or not words.flags[lemma] & CONTENT:
        return None
    # Many a Chinese word has only a translation of several words, and is still no two words.
    is_listed = not words.language.spaced and lexicon.has_longer_translation([lemma])
    if not is_listed and not lexicon.translates(lemma):
        return None
    return float(words.zipf[lemma]) - PART_COST - LETTER_COST * max(LONG_PART - len(part), 0)


def _as_noun(lexicon: Lexicon, part: str) -> str:
    return part.capitalize() if lexicon.source.language.capitalises_nouns else part
