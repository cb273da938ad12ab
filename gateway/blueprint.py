"""flask-smorest's Blueprint, with a stricter JSON parser and decorators that keep a view's type."""

import codecs
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import flask_smorest
import orjson
from flask import Request
from marshmallow import missing
from webargs.flaskparser import FlaskParser
from werkzeug.routing import BaseConverter

from shared.http.problems import Refused

View = TypeVar("View", bound=Callable[..., Any])


class AnyText(BaseConverter):
    """Any text in an address. Flask's `path` takes no line feed and no leading slash."""

    regex = "(?s:.+)"
    part_isolating = False


class _Parser(FlaskParser):
    needs_media_type = True

    def load_json(self, req: Request, schema: Any) -> Any:
        """The standard library would let in lone surrogates and NaN, which nothing downstream can
        hold."""
        if not (body := req.get_data()):
            return missing
        if "CONTENT_LENGTH" not in req.environ:
            # Werkzeug stops quietly at the limit, and objects only to a read beyond it.
            req.stream.read(1)
        if self.needs_media_type and not req.is_json:
            raise Refused(
                415,
                "unsupported_media_type",
                "Send the body with `Content-Type: application/json`.",
            )
        try:
            return orjson.loads(body.removeprefix(codecs.BOM_UTF8))
        except orjson.JSONDecodeError as error:
            detail = (
                f"The body is not valid JSON at character {error.pos}. "
                "Send one JSON object, in UTF-8."
            )
            raise Refused(400, "bad_json", detail) from error


class _LenientParser(_Parser):
    needs_media_type = False


class Blueprint(flask_smorest.Blueprint):  # type: ignore[misc]
    """A group of routes with their schemas."""

    ARGUMENTS_PARSER = _Parser()

    def arguments(self, schema: Any, **options: Any) -> Callable[[View], View]:
        """Given a class, webargs would build the schema anew on every request, which costs more
        than using it."""
        decorator: Callable[[View], View] = super().arguments(
            schema() if isinstance(schema, type) else schema, **options
        )
        return decorator

    if TYPE_CHECKING:

        def route(self, rule: str, **options: Any) -> Callable[[View], View]: ...

        def response(
            self, status_code: int, schema: Any = None, **options: Any
        ) -> Callable[[View], View]: ...

        def alt_response(
            self, status_code: int, response: Any = None, **options: Any
        ) -> Callable[[View], View]: ...

        @staticmethod
        def doc(**members: Any) -> Callable[[View], View]: ...


class LenientBlueprint(Blueprint):
    """For clients that send JSON under another media type, or under none."""

    ARGUMENTS_PARSER = _LenientParser()
