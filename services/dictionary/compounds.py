"""Split a compound that no dictionary has into words that one does, by their frequency (Koehn and
Knight 2003)."""

from functools import cache

from services.dictionary.store import Lexicon
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import UNKNOWN
from shared.text.base import LONGEST_WORD

SHORTEST_PART, MOST_PARTS = 3, 3
# What each part costs, on the Zipf scale, and what a short one costs besides for each letter under
# LONG_PART: short words turn up inside long ones by chance.
PART_COST, LETTER_COST, LONG_PART = 8.0, 0.7, 6
_NO_SPLIT = (float("-inf"), list[str]())


def split(lexicon: Lexicon, word: str) -> list[str]:
    """The parts of a folded word, or nothing."""
    words, rules = lexicon.source, lexicon.source.language

    @cache
    def whole(part: str) -> tuple[float, list[str]]:
        part = part.capitalize() if rules.capitalises_nouns else part
        lemma = words.id(words.cited(part)) if part[:1].isalpha() else UNKNOWN
        if lemma == UNKNOWN or not words.flags[lemma] & CONTENT or not lexicon.translates(lemma):
            return _NO_SPLIT
        return float(words.zipf[lemma]) - PART_COST - LETTER_COST * max(LONG_PART - len(part), 0), [
            part
        ]

    def divided(text: str, most: int) -> tuple[float, list[str]]:
        found = [whole(text)]
        for rest, head in _cuts(text, rules.compound_links) if most > 1 else ():
            merit, last = whole(head)
            if last:
                before, parts = divided(rest, most - 1)
                found.append((before + merit, parts + last) if parts else _NO_SPLIT)
        return max(found)

    return divided(word, MOST_PARTS)[1] if len(word) <= LONGEST_WORD else []


def _cuts(word: str, links: tuple[str, ...]) -> list[tuple[str, str]]:
    """At a hyphen if there is one; else anywhere, with or without a linking element."""
    return [(word[:at], word[at + 1 :]) for at, letter in enumerate(word) if letter == "-"] or [
        (word[:at].removesuffix(link), word[at:])
        for at in range(SHORTEST_PART, len(word) - SHORTEST_PART + 1)
        for link in links
        if word[:at].endswith(link) and at - len(link) >= SHORTEST_PART
    ]
