"""The request and answer of /v1/check."""

from marshmallow import Schema, fields, validate

from gateway.glossaries.enforcement import glossaries_field
from gateway.memories.schemas import memories_field
from gateway.schemas import PairSchema, Text, about, batch, span
from shared.contracts.checks import CODES, LONGEST_SEGMENT


class TranslatedSegmentSchema(Schema):
    """A segment to check. Inline tags and placeholders stay in."""

    source = Text(LONGEST_SEGMENT, "The segment.", "Удалить 12 файлов из {0}?", blank=True)
    target = Text(LONGEST_SEGMENT, "Its translation.", "Delete 21 files?", blank=True)
    key = Text(LONGEST_SEGMENT, "Its id, as live memories know it.", load_default="")


class CheckSchema(PairSchema):
    """Any two languages will do, whatever the pack has."""

    segments = batch(fields.Nested(TranslatedSegmentSchema), "The translations.", required=True)
    glossaries = glossaries_field()
    memories = memories_field()
    ignore = fields.List(
        fields.String(validate=validate.OneOf(CODES)),
        load_default=list,
        **about("The codes of the problems not to report."),
    )


class TranslationProblemSchema(Schema):
    """One thing that is wrong with a translation."""

    code = fields.String(required=True, validate=validate.OneOf(CODES))
    detail = fields.String(required=True, **about("What is wrong, for a translator to read."))
    source_spans = fields.List(span(), required=True, **about("In code points; may be empty."))
    target_spans = fields.List(span(), required=True, **about("The same, in the translation."))
    remedy = fields.String(
        required=True,
        allow_none=True,
        **about(
            "What belongs in the translation: in place of the first of `target_spans`, or to be "
            "added if there is none. A term is in its dictionary form. Null if it is not known."
        ),
    )


class CheckedSegmentSchema(Schema):
    """A segment with no problem has an empty list."""

    problems = fields.List(fields.Nested(TranslationProblemSchema), required=True)


class CheckAnswerSchema(Schema):
    """The segments in the order sent."""

    segments = fields.List(fields.Nested(CheckedSegmentSchema), required=True)
    degraded = fields.List(
        fields.String(),
        required=True,
        **about("Services that were out, so that the pack's memory was not consulted."),
    )
