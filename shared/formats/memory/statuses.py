"""What the formats' many words for a translation's state come to."""

import re
from functools import lru_cache
from typing import NamedTuple

YES = re.compile(r"(?i)y(es)?|true|1|x|да|ja|oui|sí|sim|wahr|vrai|истина")

# Each is matched against a status in lower case, with nothing but its letters.
_DOUBTS = {
    "rejected": "rejected.*",
    "fuzzy": "fuzzy.*|needs.+|stale|outdated|tobe(reviewed|translated)|totranslate",
    "draft": "draft|new|initial|unspecified|unfinished|unconfirmed|notstarted|(un|not)translated|"
    "pretranslated|partiallyedited|edited|assembledfromfragments|machinetranslat(ed|ion)|"
    "(mt|tm)suggestion|leveragedmt|inprogress|entwurf|brouillon|черновик",
}
_APPROVED = "approved.*|final|signedoff|reviewed|proofread|reviewer.*confirmed|verified"
_AWAITING_REVIEW = "translated|(manually)?confirmed|unreviewed|(waiting|awaiting)(for)?review"


class TranslationStatus(NamedTuple):
    """Whether a translation was reviewed, and any reason not to trust it."""

    approved: bool | None = None  # None if the status is missing or not known
    doubt: str = ""


@lru_cache(256)
def read_status(label: str) -> TranslationStatus:
    """A state of XLIFF, Trados, memoQ or Xcode, or what people type in a status column."""
    word = re.sub(r"^x-|[\W\d_]", "", label.lower())
    for doubt, pattern in _DOUBTS.items():
        if re.fullmatch(pattern, word):
            return TranslationStatus(False, doubt)
    if re.fullmatch(_APPROVED, word):
        return TranslationStatus(True)
    return TranslationStatus(False if re.fullmatch(_AWAITING_REVIEW, word) else None)
