"""Source text that stands in a translation as it was."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from shared.checks.spelling import is_listed, is_ordinary
from shared.contracts.base import Span
from shared.contracts.checks import UNTRANSLATED, TranslatedSegment, TranslationProblem
from shared.languages import same_language
from shared.text import Token, language
from shared.text.tokens import blank_placeholders

# A part of a segment counts from this many words in a row with no capital: fewer catches shorter
# leftovers, and more titles and borrowed phrases.
SHORTEST_RUN = 4
# The same in characters, between two languages that are written without spaces and may share them.
SHORTEST_UNSPACED_RUN = 12
# Shorter words are units and symbols, which a whole segment may rightly keep.
SHORTEST_WORD = 3
# From this many words, a copy counts even if the other language has borrowed them all.
SHORTEST_SENTENCE = 3

# Addresses, paths, identifiers, options and `code`.
_NOT_PROSE = re.compile(r"(?<!\S)(?=[!-~]*(?:[A-Za-z][./\\_@:=][A-Za-z/\\]|--\w))[!-~]+|`[^`]*`")
_QUOTATION = re.compile(r"""["“„«‘‚「《][^"“”„«»]{1,200}["”“»’‘」》]""")


def untranslated_problems(
    segment: TranslatedSegment,
    source_language: str,
    target_language: str,
    kept: Sequence[Span] = (),
) -> list[TranslationProblem]:
    """`kept` are the places in the source that a glossary says to leave as they are."""
    if same_language(source_language, target_language):
        return []
    in_source = _words(segment.source, source_language)
    in_target = _words(segment.target, source_language)
    free = [word for word in in_source if not _is_within(word, kept)]
    if [word.text for word in in_source] == [word.text for word in in_target]:
        if not _has_prose([word.text for word in free], source_language, target_language):
            return []
        detail = "The translation is a copy of the source."
        whole_source = (0, len(segment.source))
        return [
            TranslationProblem(UNTRANSLATED, detail, [whole_source], [(0, len(segment.target))])
        ]

    # A title or a saying in quotation marks is often meant to stay.
    quotations = [match.span() for match in _QUOTATION.finditer(segment.target)]
    unquoted = [word for word in in_target if not _is_within(word, quotations)]
    either_spaced = language(source_language).spaced or language(target_language).spaced
    shortest = SHORTEST_RUN if either_spaced else SHORTEST_UNSPACED_RUN
    matcher = SequenceMatcher(a=[word.text for word in free], b=[word.text for word in unquoted])
    problems = []
    for run in matcher.get_matching_blocks():
        words = unquoted[run.b : run.b + run.size]
        if sum(not word.text[0].isupper() for word in words) >= shortest:
            copied = (words[0].start, words[-1].end)
            original = (free[run.a].start, free[run.a + run.size - 1].end)
            detail = f"“{segment.target[slice(*copied)]}” is left as it is in the source."
            problems.append(TranslationProblem(UNTRANSLATED, detail, [original], [copied]))
    return problems


def _words(text: str, code: str) -> list[Token]:
    tokens = language(code).term_tokens(text)
    text = blank_placeholders(text)
    not_prose = [match.span() for match in _NOT_PROSE.finditer(text)]
    return [
        token for token in tokens if token.text[0].isalpha() and not _is_within(token, not_prose)
    ]


def _is_within(token: Token, spans: Sequence[Span]) -> bool:
    return any(start <= token.start and token.end <= end for start, end in spans)


def _has_prose(words: list[str], source_language: str, target_language: str) -> bool:
    if len(words) >= SHORTEST_SENTENCE and sum(map(str.islower, words)) > 1:
        return True
    return any(_needs_translating(word, source_language, target_language) for word in words)


def _needs_translating(word: str, source_language: str, target_language: str) -> bool:
    """Not so a name, an acronym, or a word that the other language has too."""
    has_case = word.lower() != word.upper()
    if has_case and (len(word) < SHORTEST_WORD or not word[1:].islower()):
        return False
    return is_ordinary(word, source_language) and not is_listed(word, target_language)
