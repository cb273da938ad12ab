"""The fields and limits that the routes have in common."""

import re
from typing import Any

from marshmallow import Schema, ValidationError, fields, validate

from shared.languages import canonical

# The stated limits. Each bounds the work that one request can ask for.
MAX_PHRASE = 200  # characters in a word or phrase
MAX_SENTENCE = 2000  # characters in a sentence, a context or a typed prefix
MAX_BATCH = 100  # items in a list
MAX_BODY = 1 << 20  # bytes in a request's body
MAX_UPLOAD = 32 << 20  # the same, on a route marked `bulk`

_LANGUAGE_TAG = r"^[A-Za-z]{2,3}([-_@.][A-Za-z0-9_@.-]{1,32})?$"


class LanguageCode(fields.String):
    """Loads any spelling of a language tag as its canonical one: pt_br as pt-BR."""

    def __init__(
        self, description: str = "A language code.", example: str = "en", **options: Any
    ) -> None:
        options.setdefault("required", "load_default" not in options)
        rule = validate.Regexp(_LANGUAGE_TAG, error="Give a language code such as ru or en-GB.")
        super().__init__(
            validate=rule, metadata={"description": description, "example": example}, **options
        )
        self._tag = re.compile(_LANGUAGE_TAG)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> str:
        tag = super()._deserialize(value, attr, data, **options)
        return canonical(tag) if self._tag.match(tag) else tag


class Text(fields.String):
    """The user's text, unchanged, so that offsets into it hold. With a `load_default` it may be
    left out or blank."""

    def __init__(
        self, longest: int, description: str, example: str | None = None, **options: Any
    ) -> None:
        self._may_be_blank = options.pop("blank", "load_default" in options)
        options.setdefault("required", "load_default" not in options)
        rule = validate.Length(
            0 if self._may_be_blank else 1, longest, error="Give at most {max} characters."
        )
        metadata = {"description": description} | ({} if example is None else {"example": example})
        super().__init__(validate=rule, metadata=metadata, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> str:
        text = super()._deserialize(value, attr, data, **options)
        if not self._may_be_blank and not text.strip():
            raise ValidationError("Give some text; this is empty.")
        return text


class Count(fields.Integer):
    """A whole number within bounds. Plain Integer would take 2.5 for 2."""

    def __init__(self, default: int, least: int, most: int, description: str) -> None:
        rule = validate.Range(least, most, error="Give a number from {min} to {max}.")
        super().__init__(load_default=default, validate=rule, metadata={"description": description})

    def _deserialize(self, value: Any, attr: Any, data: Any, **options: Any) -> int:
        if isinstance(value, float) and not value.is_integer():
            raise self.make_error("invalid")
        return super()._deserialize(value, attr, data, **options)


def about(description: str) -> dict[str, Any]:
    return {"metadata": {"description": description}}


def one_of(choices: tuple[str, ...], description: str) -> fields.String:
    """The first is the default."""
    return fields.String(
        load_default=choices[0], validate=validate.OneOf(choices), **about(description)
    )


def switch(description: str) -> fields.Boolean:
    return fields.Boolean(load_default=False, **about(description))


def span(**options: Any) -> fields.List[Any]:
    return fields.List(fields.Integer(), validate=validate.Length(equal=2), **options)


def batch(item: Any, description: str, most: int = MAX_BATCH, **options: Any) -> fields.List[Any]:
    least = 1 if options.get("required") else 0
    rule = validate.Length(least, most, error="Give from {min} to {max} items.")
    return fields.List(item, validate=rule, metadata={"description": description}, **options)


def warnings_field() -> fields.List[Any]:
    description = "Only if there are any: another region's wording, or a missing extra."
    return fields.List(fields.String(), **about(description))


class PairSchema(Schema):
    """A request in one direction of translation."""

    source = LanguageCode("The language of the text.", "ru")
    target = LanguageCode("The language to translate into.", "en")


class AnswerSchema(Schema):
    """What every answer from a pack has."""

    pack = fields.String(
        required=True, metadata={"description": "The id of the pack that answered."}
    )
    degraded = fields.List(
        fields.String(), metadata={"description": "Services that this answer had to do without."}
    )
    warnings = warnings_field()


class ProblemSchema(Schema):
    """RFC 9457."""

    title = fields.String(required=True)
    status = fields.Integer(required=True)
    code = fields.String(required=True, metadata={"description": "Stable; for programs to act on."})
    detail = fields.String(required=True, metadata={"description": "The cause, and what to do."})
    request_id = fields.String(metadata={"description": "Finds the request in the logs."})
    service = fields.String(metadata={"description": "The service that is unavailable."})
    errors = fields.Dict(
        fields.String(), fields.String(), metadata={"description": "What is wrong, by field."}
    )
