"""Files for OmegaT: the start-up script, and the settings of its External Finder."""

from pathlib import Path
from typing import Any
from urllib.parse import quote
from xml.etree import ElementTree

from flask import Response, request
from marshmallow import Schema

from gateway.blueprint import Blueprint
from gateway.context import direction, pack
from gateway.schemas import LanguageCode
from shared.languages import Fit, fit

blueprint = Blueprint("omegat", __name__, description="For OmegaT.")

SCRIPT = Path(__file__).parents[1] / "omegat" / "motjuste.groovy"

_EXAMPLE = """<?xml version='1.0' encoding='UTF-8'?>
<items>
  <item>
    <name>Mot Juste ru→en</name>
    <url>http://localhost:8000/?source=ru&amp;target=en&amp;text={target}</url>
  </item>
</items>"""


class FinderSchema(Schema):
    """Which directions get a menu item."""

    source = LanguageCode("Only from this language.", "ru", required=False)
    target = LanguageCode("Only into this language.", "en", required=False)


@blueprint.route("/motjuste.groovy")
@blueprint.response(
    200, {"type": "string"}, content_type="text/plain", example="/* :name = Mot Juste"
)
def script() -> Response:
    """Download OmegaT's start-up script. It has this server's address in it, and no key."""
    # Quoted, so that nothing in the address can end the script's string.
    address = quote(_root(), safe=":/[]%")
    return Response(
        SCRIPT.read_text(encoding="ascii").replace("@ADDRESS@", address),
        headers={"Content-Disposition": f'attachment; filename="{SCRIPT.name}"'},
        mimetype="text/plain",
    )


@blueprint.route("/finder.xml")
@blueprint.arguments(FinderSchema, location="query")
@blueprint.response(200, {"type": "string"}, content_type="application/xml", example=_EXAMPLE)
def finder(query: dict[str, Any]) -> Response:
    """Download a finder.xml with a menu item for each direction."""
    wanted = [
        pair
        for pair in pack().directions
        if all(fit(code, getattr(pair, side)) > Fit.SIBLING for side, code in query.items())
    ]
    if not wanted:
        source = query.get("source", "any language")
        wanted = [direction(source, query.get("target", "any language"))]
    items = ElementTree.Element("items")
    for pair in wanted:
        item = ElementTree.SubElement(items, "item")
        ElementTree.SubElement(item, "name").text = f"Mot Juste {pair.source}→{pair.target}"
        address = f"{_root()}?source={pair.source}&target={pair.target}&text={{target}}"
        ElementTree.SubElement(item, "url").text = address
    ElementTree.indent(items)
    headers = {"Content-Disposition": 'attachment; filename="finder.xml"'}
    return Response(
        ElementTree.tostring(items, "UTF-8", xml_declaration=True),
        headers=headers,
        mimetype="application/xml",
    )


def _root() -> str:
    """The address that the caller used. Behind a proxy that ends TLS, only the proxy knows the
    scheme."""
    secure = request.headers.get("X-Forwarded-Proto") == "https"
    return request.url_root.replace("http://", "https://", 1) if secure else request.url_root
