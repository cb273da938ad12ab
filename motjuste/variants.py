"""Which of a pack's languages each input of a recipe serves, when either names a variant."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from shared.errors import MotJusteError
from shared.languages import (
    Fit,
    base_language,
    canonical,
    fit,
    install_advice,
    is_language,
    narrower,
    same_language,
    script,
)
from shared.text import language

Tags = tuple[str, ...]  # one language, or the two of a pair


class Use(NamedTuple):
    """One input as part of one language, or one pair, of the pack."""

    number: int  # of the input
    codes: Tags  # the pack's, in the order of the input's sides
    tags: Tags  # what to ask the file for
    fit: Fit


def split_pair(pair: str) -> list[tuple[str, str]]:
    """The ways to read a pair such as `en-pt-BR` as two tags. Mostly there is one."""
    halves = [(pair[: dash.start()], pair[dash.end() :]) for dash in re.finditer("-", pair)]
    valid = [sides for sides in halves if all(map(is_language, sides))]
    as_written = [sides for sides in valid if tuple(map(canonical, sides)) == sides]
    return as_written or valid


def assign(inputs: Sequence[Tags], served: Sequence[Tags]) -> list[Use]:
    """Share out the inputs of one kind among the pack's languages, or among its pairs.

    An input goes wherever its variant or its base language is served. A sibling region is the last
    resort: for an input that would be left over, or a language that would go without.
    """
    uses = [
        _best_use(number, tags, codes) for number, tags in enumerate(inputs) for codes in served
    ]
    close = [use for use in uses if use.fit > Fit.SIBLING]
    used = {use.number for use in close}
    supplied = {frozenset(use.codes) for use in close}
    return [
        use
        for use in uses
        if use.fit > Fit.SIBLING
        or (use.fit and (use.number not in used or frozenset(use.codes) not in supplied))
    ]


def language_warnings(code: str, variants: Sequence[str]) -> list[str]:
    """What the user should know of one of the pack's languages. Two scripts in it are an error."""
    warnings = []
    listed = " and ".join(variants)
    if len(set(map(script, variants))) > 1:
        raise MotJusteError(
            f"The inputs for {code} are in {listed}, whose scripts differ. Name each in `pairs`."
        )
    if siblings := [tag for tag in variants if _fit(code, tag) is Fit.SIBLING]:
        warnings.append(
            f"{code} is built from text in {' and '.join(siblings)}. Answers will say so."
        )
    elif any(fit(*pair) is Fit.SIBLING for pair in permutations(variants, 2)):
        warnings.append(
            f"{code} mixes {listed}. Matches will say which they are; suggestions and completions "
            "cannot. To keep the variants apart, name each in `pairs`."
        )
    if extra := language(code).missing_extra:
        warnings.append(install_advice(code, extra))
    return warnings


def _best_use(number: int, tags: Tags, codes: Tags) -> Use:
    """A bilingual input may have its sides either way round."""
    order = max(permutations(codes), key=lambda order: sorted(map(_fit, order, tags)))
    return Use(number, order, tuple(map(_tag_to_read, order, tags)), min(map(_fit, order, tags)))


def _fit(code: str, tag: str) -> Fit:
    """In a recipe, a bare `zh` or `sr` stands for whichever script the other tag names."""
    is_bare = code == base_language(code) or tag == base_language(tag)
    return max(fit(code, tag), Fit.BASE) if is_bare and same_language(code, tag) else fit(code, tag)


def _tag_to_read(code: str, tag: str) -> str:
    return narrower(tag, code) if _fit(code, tag) > Fit.SIBLING else tag
