"""The glossaries as a store: their format, their tables and their errors."""

from shared.errors import BadRequest, MotJusteError, NotFound
from shared.storage.kind import StoreKind


class GlossaryStoreError(MotJusteError):
    """The folder of glossaries cannot be used."""

    code = "glossary_store"
    status = 503


class UnknownGlossary(NotFound):
    """The caller has no glossary of this name."""

    code = "unknown_glossary"


class BadGlossaryName(BadRequest):
    """The name is too long, or has a character that is not allowed."""

    code = "bad_glossary_name"


class GlossaryExists(MotJusteError):
    """The name is taken."""

    code = "glossary_exists"
    status = 409


class GlossaryChanged(MotJusteError):
    """The glossary is not at the version that If-Match names."""

    code = "glossary_changed"
    status = 412


class GlossaryPairMismatch(BadRequest):
    """The glossary is for other languages than the request."""

    code = "glossary_pair_mismatch"


class GlossaryTooSlow(MotJusteError):
    """A change outlasted its deadline, and was not made."""

    code = "glossary_too_slow"
    status = 503


GLOSSARIES = StoreKind(
    singular="glossary",
    plural="glossaries",
    format=1,
    tables=("heads", "entries", "index"),
    unusable=GlossaryStoreError,
    unknown=UnknownGlossary,
    bad_name=BadGlossaryName,
    exists=GlossaryExists,
    changed=GlossaryChanged,
    wrong_pair=GlossaryPairMismatch,
    too_slow=GlossaryTooSlow,
)
