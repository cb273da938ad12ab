"""Which of two unlabelled sides is the source: by their scripts, their function words and the
file's name."""

from collections.abc import Sequence

from shared.errors import BadRequest
from shared.formats.files.source import Source
from shared.formats.languages import base_code, lacking, pair_in_name, script, script_share
from shared.text import fold, language

# The least share of a side's letters in its language's script. Software strings hold much Latin.
IN_SCRIPT = 0.2
# Function words settle the direction when one order explains this many more of them, and three
# times as many.
FUNCTION_WORD_LEAD = 4
# Characters of each side that are looked at.
SAMPLE_LENGTH = 20_000


def could_be(text: str, code: str) -> bool:
    """Whether text is in the script of a language, as far as that is known."""
    expected = script(code)
    least = 0.5 if expected == "LATIN" else IN_SCRIPT
    return not expected or not any(map(str.isalpha, text)) or script_share(text, expected) >= least


def is_reversed(
    file: Source,
    pairs: Sequence[tuple[str, str]],
    source: str,
    target: str,
    remedy: str = "",
    by_name: bool = True,
    by_words: bool = True,
) -> bool:
    """Whether the first side of these pairs is the target. Fails if they cannot be the languages
    asked for."""
    first, second = (" ".join(pair[side] for pair in pairs)[:SAMPLE_LENGTH] for side in (0, 1))
    asked, named = (
        (base_code(source), base_code(target)),
        pair_in_name(file.filename) if by_name else None,
    )
    forward = could_be(first, source) and could_be(second, target)
    backward = could_be(first, target) and could_be(second, source)
    if named and set(named) != set(asked) and _is_believable(named, asked, first, second):
        raise file.error(f"by its name, {lacking(source, target, named)} {remedy}".strip())
    if not forward and not backward:
        shown = " and ".join(repr(side[:30]) for side in pairs[0])
        raise file.error(
            f"its text, such as {shown}, is not written as {source} and {target} are. {remedy}".strip()
        )
    if forward != backward:
        return backward
    straight = _function_words(first, source) + _function_words(second, target)
    crossed = _function_words(first, target) + _function_words(second, source)
    if by_words and max(straight, crossed) >= 3 * min(straight, crossed) + FUNCTION_WORD_LEAD:
        return crossed > straight
    return named == asked[::-1] and asked[0] != asked[1]


def _is_believable(named: tuple[str, str], asked: tuple[str, str], first: str, second: str) -> bool:
    """Short words in a name can be language codes by chance, as in `it_en_terms`."""
    fits = any(
        could_be(first, one) and could_be(second, other) for one, other in (named, named[::-1])
    )
    return fits and bool(set(named) & set(asked))


def _function_words(text: str, code: str) -> int:
    try:
        known = language(base_code(code)).stop_words
    except BadRequest:
        return 0
    return len(known.intersection(fold(text).split()))
