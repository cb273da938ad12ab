"""Which language some text is in, by its script and its function words; and so which of two
unlabelled sides is the source."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from shared.errors import BadRequest
from shared.formats.files.source import Source
from shared.formats.languages import lacking, language_script, pair_in_name, script_share
from shared.languages import base_language, same_language
from shared.text import fold, language

# The least share of a side's letters in its language's script. Software strings hold much Latin.
IN_LATIN_SCRIPT = 0.5
IN_OTHER_SCRIPT = 0.2
# Function words settle a choice when one answer explains this many times as many, and this many
# more. Lower settles shorter files, and is more often wrong.
FUNCTION_WORD_RATIO = 3
FUNCTION_WORD_LEAD = 4
# Characters of each side that are looked at.
SAMPLE_LENGTH = 20_000
# Text is doubted when under this share of its words are its language's function words. Prose has
# about 0.4 and software strings 0.15.
FEW_FUNCTION_WORDS = 0.05
# The same for segments of this many words, which are prose: related languages share a few.
FEW_FUNCTION_WORDS_IN_PROSE = 0.15
PROSE_SEGMENT_WORDS = 8
# Only sentences are doubted: this many words in all, and in the average segment.
LEAST_WORDS = 10
LEAST_SEGMENT_WORDS = 3
# The identifier's probability from which another language is plain. Lower warns of names and lists.
CERTAIN = 0.9
# The share of some strings that must look like keys. Terms such as `e.g.` are far fewer.
MOST_KEYS = 0.7

# As in `menu.file.open`, `articles/5/title`, `OPEN_FILE` and `openFile`.
_KEY_JOINT = re.compile(r"[A-Za-z0-9][_./:][A-Za-z0-9]|[a-z][A-Z][a-z]")

Sample = Sequence[tuple[str, str]]


def could_be(text: str, code: str) -> bool:
    """Whether text is in the script of a language, as far as that is known."""
    expected = language_script(code)
    if not expected or not any(map(str.isalpha, text)):
        return True
    least = IN_LATIN_SCRIPT if expected == "LATIN" else IN_OTHER_SCRIPT
    return script_share(text, expected) >= least


def are_keys(strings: Sequence[str]) -> bool:
    """Whether strings are a program's names for its messages, and so in no language."""
    filled = [text for text in map(str.strip, strings) if text]
    unspaced = [text for text in filled if text.isascii() and " " not in text]
    keys = list(filter(_KEY_JOINT.search, unspaced))
    return len(filled) > 1 and len(keys) > MOST_KEYS * len(filled)


def is_reversed(
    file: Source,
    pairs: Sample,
    source: str,
    target: str,
    remedy: str = "",
    by_name: bool = True,
    by_words: bool = True,
) -> bool:
    """Whether the first side of these pairs is the target. Fails if it can be neither."""
    first = _side(pairs, 0)
    second = _side(pairs, 1)
    asked = (base_language(source), base_language(target))
    named = pair_in_name(file.filename) if by_name else None
    if named and _names_other_pair(named, asked, first, second):
        cause = f"by its name, {lacking(source, target, named)} {remedy}"
        raise file.other_languages(cause.strip())
    forward = could_be(first, source) and could_be(second, target)
    backward = could_be(first, target) and could_be(second, source)
    if not forward and not backward:
        shown = " and ".join(repr(side[:30]) for side in pairs[0])
        cause = f"its text, such as {shown}, is not written as {source} and {target} are. {remedy}"
        raise file.other_languages(cause.strip())
    if forward != backward:
        return backward
    straight = _function_words(first, source) + _function_words(second, target)
    crossed = _function_words(first, target) + _function_words(second, source)
    if by_words and (_outweighs(straight, crossed) or _outweighs(crossed, straight)):
        return crossed > straight
    return named == asked[::-1] and asked[0] != asked[1]


def is_one_language(pairs: Sample, source: str, target: str) -> bool:
    """Whether both sides are plainly in the same one of two languages."""
    first = likelier_language(_side(pairs, 0), source, target)
    return first is not None and first == likelier_language(_side(pairs, 1), source, target)


def likelier_language(text: str, one: str, other: str) -> str | None:
    """Which of two languages text is in; None if nothing shows it."""
    if could_be(text, one) != could_be(text, other):
        return one if could_be(text, one) else other
    if not _stop_words(one) or not _stop_words(other):
        return None
    # A word of both languages, such as "in", shows nothing.
    words = set(_words(text)) - (_stop_words(one) & _stop_words(other))
    for first, second in ((one, other), (other, one)):
        if _outweighs(len(words & _stop_words(first)), len(words & _stop_words(second))):
            return first
    return None


def other_language(segments: Sequence[str], code: str) -> str | None:
    """The language that segments are plainly in, if that is not the one that they should be in."""
    text = " ".join(segments)[:SAMPLE_LENGTH]
    words = _words(text)
    if len(words) < LEAST_WORDS:
        return None
    if could_be(text, code):
        length = sum(segment.count(" ") + 1 for segment in segments) / len(segments)
        few = FEW_FUNCTION_WORDS_IN_PROSE if length >= PROSE_SEGMENT_WORDS else FEW_FUNCTION_WORDS
        if length < LEAST_SEGMENT_WORDS or not _is_doubtful(words, code, few):
            return None
    guess = identified_language(text)
    return None if guess is None or same_language(guess, code) else guess


def identified_language(text: str) -> str | None:
    """The language of some sentences, if it is plain."""
    guess, probability = _identifier().classify(text[:SAMPLE_LENGTH])
    return str(guess) if probability >= CERTAIN and guess != "zxx" else None


@cache
def _identifier() -> Any:
    """It takes 100 MB and half a second to load, so the function words are always asked first."""
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)


def _is_doubtful(words: list[str], code: str, few: float) -> bool:
    if own := _stop_words(code):
        return sum(word in own for word in words) < few * len(words)
    english = _stop_words("en")
    return sum(word in english for word in words) > FEW_FUNCTION_WORDS_IN_PROSE * len(words)


def _side(pairs: Sample, side: int) -> str:
    return " ".join(pair[side] for pair in pairs)[:SAMPLE_LENGTH]


def _outweighs(count: int, rival: int) -> bool:
    return count >= FUNCTION_WORD_RATIO * rival + FUNCTION_WORD_LEAD


def _names_other_pair(
    named: tuple[str, str], asked: tuple[str, str], first: str, second: str
) -> bool:
    """Short words in a name can be language codes by chance, as in `it_en_terms`."""
    shared = [code for code in named if any(same_language(code, wanted) for wanted in asked)]
    orders = (named, named[::-1])
    fits = any(could_be(first, one) and could_be(second, other) for one, other in orders)
    return fits and len(shared) == 1


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(text))


def _stop_words(code: str) -> frozenset[str]:
    try:
        return language(base_language(code)).stop_words
    except BadRequest:
        return frozenset()


def _function_words(text: str, code: str) -> int:
    return len(_stop_words(code).intersection(fold(text).split()))
