"""The web page, the API reference, and their files.

None needs a key: they hold no data, and the page asks for one.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from string import Template

import xxhash
from flask import Flask, Response, send_from_directory

from gateway.blueprint import Blueprint
from gateway.security.access import public

blueprint = Blueprint("web", __name__, description="For people.")

ASSETS = Path(__file__).parent.parent / "web"
YEAR = 365 * 24 * 3600  # seconds

_VIEWS = ("translate", "terms", "memories")
_OWN_FILES_ONLY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)
# With no trusted types, the browser refuses every way of turning a string into markup.
_PAGE_POLICY = (
    f"{_OWN_FILES_ONLY}; img-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'"
)
_DOCS_POLICY = f"{_OWN_FILES_ONLY}; img-src 'self' data:"
# Named, because the system's own table may call a script text/plain, which browsers refuse to run.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_SEARCH = [
    {
        "in": "query",
        "name": name,
        "description": description,
        "schema": {"type": "string"},
        "example": example,
    }
    for name, description, example in (
        ("source", "The language of the text.", "ru"),
        ("target", "The language to translate into.", "en"),
        ("text", "A phrase or a sentence to look up.", "прочный мир"),
    )
]


@blueprint.route("/")
@blueprint.response(
    200, {"type": "string"}, content_type="text/html", example='<!doctype html>\n<html lang="en">'
)
@blueprint.doc(parameters=_SEARCH)
@public
def page() -> Response:
    """Open the web page, on a search if one is given."""
    return _html("index.html", _PAGE_POLICY)


@public
def view() -> Response:
    return _html("index.html", _PAGE_POLICY)


@public
def docs() -> Response:
    return _html("docs/index.html", _DOCS_POLICY)


@public
def asset(version: str, name: str) -> Response:
    # During an upgrade a page may ask one release for another's files. Those must not be kept.
    return _file(ASSETS, name, YEAR if version == _version() else None)


@public
def viewer(name: str) -> Response:
    package = find_spec("flask_swagger_ui")
    assert package and package.origin
    return _file(Path(package.origin).parent / "dist", name, None)


def prepare(app: Flask) -> None:
    """These are no part of the API, so they stay out of its description."""
    for name in _VIEWS:
        app.add_url_rule(f"/{name}", "view", view)
    app.add_url_rule("/docs", "docs", docs)
    app.add_url_rule("/assets/<version>/<path:name>", "asset", asset)
    app.add_url_rule(
        '/viewer/<any("swagger-ui-bundle.js", "swagger-ui.css"):name>', "viewer", viewer
    )


@cache
def _version() -> str:
    files = sorted(ASSETS.rglob("*.*"))
    return xxhash.xxh3_64_hexdigest(b"".join(path.read_bytes() for path in files))


def _html(name: str, policy: str) -> Response:
    template = Template((ASSETS / name).read_text(encoding="utf-8"))
    markup = template.substitute(assets=f"assets/{_version()}")
    # The address holds the user's search, which no other site should be told.
    headers = {
        "Content-Security-Policy": policy,
        "Referrer-Policy": "same-origin",
        "Cache-Control": "no-cache",
    }
    return Response(markup, headers=headers, mimetype="text/html")


def _file(folder: Path, name: str, seconds: int | None) -> Response:
    media_type = _MEDIA_TYPES.get(Path(name).suffix, "text/plain")
    response = send_from_directory(folder, name, mimetype=media_type, max_age=seconds)
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response
