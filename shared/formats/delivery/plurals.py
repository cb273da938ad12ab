"""gettext's plural rules: how many forms a language has, and which numbers take each."""

import gettext
import re
from typing import NamedTuple

# No language has more than Arabic's six; a header that says more is not believed.
MOST_FORMS = 6
# Numbers that a rule is tried on. Romanian's third form starts at 20, and Arabic's last at 100.
_NUMBERS = (*range(1, 200), 0, 1_000_000)
# Numbers shown for a form: enough to see the pattern.
EXAMPLES = 4

_RULE = re.compile(r"\s*nplurals\s*=\s*(\d+)\s*;\s*plural\s*=([^;]+)")


class PluralForm(NamedTuple):
    """One of a language's forms."""

    numbers: str  # "1, 21, 31, 41…"
    is_singular: bool  # it translates the msgid, and not the msgid_plural


def plural_forms(rule: str) -> list[PluralForm]:
    """The forms that a `Plural-Forms` header gives; none if it is a template's or is broken."""
    match = _RULE.match(rule)
    if not match or not 1 <= int(match[1]) <= MOST_FORMS:
        return []
    try:
        choose = gettext.c2py(match[2].strip())
        chosen = {number: choose(number) for number in _NUMBERS}
    except (ValueError, SyntaxError, ZeroDivisionError):
        return []
    count = int(match[1])
    forms = []
    for form in range(count):
        numbers = [str(number) for number in _NUMBERS if chosen[number] == form]
        listed = ", ".join(numbers[:EXAMPLES]) + ("…" if len(numbers) > EXAMPLES else "")
        forms.append(PluralForm(listed or "fractions", count > 1 and chosen[1] == form))
    return forms


def usual_rule(language: str) -> str:
    """The `Plural-Forms` header for a language, or English's if it is not known."""
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    try:
        return str(get_plural(language.replace("-", "_")).plural_forms)
    except (UnknownLocaleError, ValueError):
        return str(get_plural("en").plural_forms)
