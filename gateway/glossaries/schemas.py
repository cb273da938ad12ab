"""What the glossary routes take and give."""

from typing import Any

from marshmallow import Schema, fields, post_load, validate

from gateway.owned import name_field
from gateway.schemas import MAX_PHRASE, Count, LanguageCode, PairSchema, Text
from gateway.uploads import ReadOptionsSchema
from shared.contracts.glossary import LONGEST_NOTE, LONGEST_TERM, MOST_ENTRIES
from shared.formats.records import Term

FILE_FORMATS = ("tbx", "csv", "tsv", "xlsx")
LONGEST_PAGE = 1_000  # entries


class EntryKeySchema(Schema):
    """What tells an entry from the others."""

    source = Text(
        LONGEST_TERM,
        "The term. A forbidden entry needs none.",
        "исчерпывающий ответ",
        load_default="",
    )
    target = Text(LONGEST_TERM, "Its translation.", "full answer")

    @post_load
    def to_term(self, data: dict[str, Any], **_: Any) -> Term:
        return Term(**data)


class EntrySchema(EntryKeySchema):
    """A preferred or forbidden term."""

    forbidden = fields.Boolean(
        load_default=False, metadata={"description": "The target must never be offered."}
    )
    note = Text(LONGEST_NOTE, "Shown with the translation.", "House style.", load_default="")


def _entries(schema: type[Schema] = EntrySchema) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), load_default=list)


class GlossaryContentSchema(PairSchema):
    """A glossary's languages and entries."""

    entries = _entries()


class NewGlossarySchema(GlossaryContentSchema):
    """A glossary to create."""

    name = name_field("house")


class NewEntriesSchema(Schema):
    """Entries to add."""

    entries = fields.List(fields.Nested(EntrySchema), required=True)


class EntryEditSchema(Schema):
    """Entries to remove, and then entries to add."""

    remove = _entries(EntryKeySchema)
    add = _entries()


class EntrySearchSchema(Schema):
    """Which entries to list."""

    text = Text(MAX_PHRASE, "Part of a source, target or note.", "ответ", load_default="")
    forbidden = fields.Boolean(
        metadata={"description": "Only forbidden entries, or only preferred ones."}
    )
    offset = Count(0, 0, MOST_ENTRIES, "Entries to pass over.")
    limit = Count(100, 1, LONGEST_PAGE, "Entries to give.")


class GlossaryImportSchema(ReadOptionsSchema):
    """How to read a file, and what to do with it."""

    source = LanguageCode("Needed for a new glossary.", "ru", required=False)
    target = LanguageCode("Needed for a new glossary.", "en", required=False)
    mode = fields.String(
        load_default="merge",
        validate=validate.OneOf(["merge", "replace"]),
        metadata={"description": "Whether the entries already there stay."},
    )
    format = fields.String(
        validate=validate.OneOf(FILE_FORMATS), metadata={"description": "If it is misjudged."}
    )


class GlossaryExportSchema(Schema):
    """The format to write."""

    format = fields.String(load_default="tbx", validate=validate.OneOf(FILE_FORMATS))


class GlossarySchema(Schema):
    """A glossary's languages, size and version."""

    name = fields.String(required=True)
    source = fields.String(required=True)
    target = fields.String(required=True)
    entries = fields.Integer(required=True)
    forbidden = fields.Integer(required=True, metadata={"description": "How many of the entries."})
    version = fields.String(
        required=True, metadata={"description": "The ETag, without its quotes."}
    )
    modified = fields.String(required=True, metadata={"format": "date-time"})


class GlossariesSchema(Schema):
    """The caller's glossaries."""

    glossaries = fields.List(fields.Nested(GlossarySchema), required=True)


class EntryPageSchema(Schema):
    """A page of entries."""

    total = fields.Integer(required=True, metadata={"description": "Entries found, on all pages."})
    entries = fields.List(fields.Nested(EntrySchema), required=True)


class GlossaryChangeSchema(Schema):
    """What a change did."""

    glossary = fields.Nested(GlossarySchema, required=True)
    added = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    removed = fields.Integer(required=True)
    skipped = fields.Dict(
        fields.String(), fields.Integer(), metadata={"description": "Of a file: rows, by reason."}
    )
    warnings = fields.List(fields.String(), metadata={"description": "Of a file."})
