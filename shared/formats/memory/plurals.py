"""Which of a translation's plural forms stands for the singular, and which for the plural."""

import gettext
import re
from collections import Counter
from typing import NamedTuple

from shared.languages import base_language
from shared.text.tokens import PLACEHOLDER

# The numbers that a plural rule is tried on. A form that only one of them takes is a dual.
_NUMBERS = range(2, 100)


class PluralForms(NamedTuple):
    """Places in the list of a message's translations."""

    singular: int = 0
    plural: int = 1


# Where gettext's and Qt's usual rules do not start with the singular and the plural.
_USUAL_FORMS = {
    "ar": PluralForms(1, 3),
    "ga": PluralForms(0, 2),
    "gd": PluralForms(0, 2),
    "sl": PluralForms(0, 2),
}


def plural_forms(language: str, header: str = "") -> PluralForms:
    """By the rule in a catalogue's `Plural-Forms` header, or else by the language's usual one."""
    usual = _USUAL_FORMS.get(base_language(language), PluralForms())
    expression = re.search(r"\bplural\s*=([^;]+)", header)
    if not expression:
        return usual
    try:
        rule = gettext.c2py(expression[1].strip())
        counts = Counter(map(rule, _NUMBERS))
        singular = rule(1)
    except (ValueError, ArithmeticError, SyntaxError):
        return usual
    general = [form for form, count in counts.items() if count > 1 and form != singular]
    return PluralForms(singular, general[0] if general else rule(2))


def counts_alike(original: str, translation: str) -> bool:
    """Whether a singular may be paired with its form.

    "One file" may not with a form that shows the number, because that also serves 21 or all.
    """
    return len(PLACEHOLDER.findall(translation)) <= len(PLACEHOLDER.findall(original))
