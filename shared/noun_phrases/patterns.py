"""Noun phrases as regular expressions over a sentence written with one letter for each word."""

import re

ADJECTIVE = "A"
COMMON_NOUN = "N"
NAME = "P"
POSSESSIVE = "S"  # the company's
OF = "o"  # a preposition that ties a complement to its noun
PREPOSITION = "p"  # any other, which may as well belong to the verb
ARTICLE = "d"
GENITIVE_ARTICLE = "g"  # one that ties a complement by itself: Zersplitterung des Marktes
OTHER_WORD = "x"

# A chunk is van der Eijk's (1993) term: adjectives, then a noun or a name.
CHUNK = re.compile("A*(?:N|P+)")
# The same where nouns modify nouns, as in "market growth".
OPEN_COMPOUND_CHUNK = re.compile("A*[NP]+")
# Without a tagger every content word counts as a noun.
UNTAGGED_CHUNK = re.compile("N+")

# What may stand between a chunk and its complement: surely, and perhaps.
TIGHT_LINK = re.compile("|o[dg]?|g")
LOOSE_LINK = re.compile("p[dg]?")

# The simple noun phrase of Langlais, Foster and Lapalme: modifiers on either side of a noun, and
# any complements, as in "banque fédérale de développement".
_MODIFIED_NOUN = "A*[NP][ANP]*"
SIMPLE_NOUN_PHRASE = re.compile(
    f"{_MODIFIED_NOUN}(?:(?:{LOOSE_LINK.pattern}|o[dg]?|g){_MODIFIED_NOUN})*"
)
