"""What the routes of live memories take and give."""

from datetime import UTC
from typing import Any

from marshmallow import Schema, ValidationError, fields, post_load, validate

from gateway.owned import name_field, names_field
from gateway.schemas import MAX_PHRASE, Count, LanguageCode, PairSchema, Text, about, batch, one_of
from gateway.uploads import ReadOptionsSchema
from shared.contracts.memory import (
    ID_PATTERN,
    LONGEST_AUTHOR,
    LONGEST_TEXT,
    MOST_UNITS_SENT,
    LiveUnit,
    SegmentContext,
)

LONGEST_PAGE = 1_000  # units
FURTHEST_OFFSET = 100_000_000
# Seconds that the answer to an upload waits for its import. Longer spares more callers from
# polling, and holds a thread of the gateway.
USUAL_WAIT = 10
LONGEST_WAIT = 30


def memories_field() -> fields.Field[Any]:
    return names_field("memory", "Your live memories to draw on, the most important first.")


def _id_field(**options: Any) -> fields.String:
    return fields.String(validate=validate.Regexp(ID_PATTERN, error="Not a unit's id."), **options)


class UnitTime(fields.AwareDateTime):
    """Loads a time as a unit holds it: 2024-01-02T10:15:00Z. One with no zone is in UTC."""

    def __init__(self, **options: Any) -> None:
        super().__init__(default_timezone=UTC, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> Any:
        moment = super()._deserialize(value, attr, data, **options)
        try:
            in_utc = moment.astimezone(UTC).replace(tzinfo=None)
        except OverflowError:
            raise ValidationError("Not a valid time.") from None
        return f"{in_utc.isoformat(timespec='seconds')}Z"


class _PlaceSchema(Schema):
    key = Text(LONGEST_TEXT, "The string's id in its project.", "menu.open", load_default="")
    before = Text(LONGEST_TEXT, "The source segment before it.", load_default="")
    after = Text(LONGEST_TEXT, "The source segment after it.", load_default="")


class SegmentContextSchema(_PlaceSchema):
    """Where a segment stands. A unit that stood there too is an in-context match."""

    @post_load
    def to_context(self, data: dict[str, Any], **_: Any) -> SegmentContext:
        return SegmentContext(**data)


class LiveUnitSchema(_PlaceSchema):
    """A segment and its translation."""

    source = Text(LONGEST_TEXT, "With its inline tags.", "Откройте <b>файл</b>.")
    target = Text(LONGEST_TEXT, "Its translation.", "Open the <b>file</b>.")
    author = Text(LONGEST_AUTHOR, "Who translated it.", "ann", load_default="")
    time = UnitTime(**about("When. A unit older than the stored one is ignored."))
    approved = fields.Boolean(**about("If left out, an unchanged unit keeps its state."))
    source_language = LanguageCode("If another variant than the memory's.", "ru", required=False)
    target_language = LanguageCode("If another variant than the memory's.", "en", required=False)
    id = fields.String(**about("Made from the unit. One that is sent is ignored."))

    @post_load
    def to_unit(self, data: dict[str, Any], **_: Any) -> LiveUnit:
        return LiveUnit(**data)


def _units(description: str, **options: Any) -> fields.List[Any]:
    return batch(fields.Nested(LiveUnitSchema), description, MOST_UNITS_SENT, **options)


class MemoryContentSchema(PairSchema):
    """A memory's languages, and perhaps all its units."""

    units = _units("To take the place of all that it holds. If left out, those stay.")


class NewMemorySchema(MemoryContentSchema):
    """A memory to create."""

    name = name_field("job")


class NewUnitsSchema(Schema):
    """Units to add."""

    units = _units("For more at once, import a file.", required=True)


class UnitEditSchema(Schema):
    """Units to remove, and then units to add."""

    remove = batch(_id_field(), "Their ids.", MOST_UNITS_SENT, load_default=list)
    add = _units("Added or updated.", load_default=list)


class UnitSearchSchema(Schema):
    """Which units to list."""

    text = Text(MAX_PHRASE, "Words of a source or target, in any form.", "файл", load_default="")
    key = Text(LONGEST_TEXT, "Only units with this key.", load_default="")
    approved = fields.Boolean(**about("Only approved units, or only the others."))
    offset = Count(0, 0, FURTHEST_OFFSET, "Units to pass over.")
    limit = Count(100, 1, LONGEST_PAGE, "Units to give.")


class MemoryImportSchema(ReadOptionsSchema):
    """How to read a file, and what to do with it."""

    source = LanguageCode("Needed for a new memory.", "ru", required=False)
    target = LanguageCode("Needed for a new memory.", "en", required=False)
    mode = one_of(("merge", "replace"), "Whether the units already there stay.")
    approved = fields.Boolean(**about("The state of the units of which the file does not say."))
    format = fields.String(**about("If it is misjudged: tmx, xliff, po, csv and so on."))
    wait = Count(USUAL_WAIT, 0, LONGEST_WAIT, "Seconds to wait for the end before answering 202.")


class MemoryExportSchema(Schema):
    """Which units to write."""

    approved = fields.Boolean(**about("Only approved units, or only the others."))


class LiveMemorySchema(Schema):
    """A memory's languages, size and version."""

    name = fields.String(required=True)
    source = fields.String(required=True)
    target = fields.String(required=True)
    units = fields.Integer(required=True)
    approved = fields.Integer(required=True, **about("How many of the units."))
    version = fields.String(required=True, **about("The ETag, without its quotes."))
    modified = fields.String(required=True, metadata={"format": "date-time"})


class LiveMemoriesSchema(Schema):
    """The caller's memories."""

    memories = fields.List(fields.Nested(LiveMemorySchema), required=True)


class LiveUnitPageSchema(Schema):
    """A page of units, the last stored first."""

    total = fields.Integer(required=True, **about("Units found, on all pages."))
    units = fields.List(fields.Nested(LiveUnitSchema), required=True)


class MemoryChangeSchema(Schema):
    """What a change did."""

    memory = fields.Nested(LiveMemorySchema, required=True)
    added = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    removed = fields.Integer(required=True)
    ids = fields.List(fields.String(), required=True, **about("Of the units sent, in order."))


class ImportJobSchema(Schema):
    """How far an import has come. Nothing of it is visible until it is done."""

    id = fields.String(required=True)
    name = fields.String(required=True, **about("The memory's."))
    state = fields.String(
        required=True, validate=validate.OneOf(("waiting", "reading", "indexing", "done", "failed"))
    )
    read = fields.Integer(required=True, **about("Units read so far."))
    progress = fields.Float(required=True, **about("The share of them that is indexed."))
    added = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    unchanged = fields.Integer(required=True, **about("Those there already, or given twice."))
    skipped = fields.Dict(fields.String(), fields.Integer(), **about("Units, by reason."))
    warnings = fields.List(fields.String())
    status = fields.Integer(allow_none=True, **about("Of a failure, as in a problem document."))
    code = fields.String(allow_none=True)
    detail = fields.String(allow_none=True)


class LiveMark(Schema):
    """What a match or a unit has besides, if it comes from a live memory."""

    memory = fields.String(**about("The live memory that it comes from."))
    id = fields.String(**about("The unit's, in that memory."))
    approved = fields.Boolean()
    variant = fields.String(**about("The target's language, if of another region than asked for."))


class LiveMatchMark(LiveMark):
    """What a match has besides, if it comes from a live memory."""

    in_context = fields.Boolean(**about("The same text, with the same key or neighbours."))
    author = fields.String()
    time = fields.String(metadata={"format": "date-time"})
