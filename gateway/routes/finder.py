"""A settings file for OmegaT's External Finder, which opens the selected text in the web page."""

from typing import Any
from xml.etree import ElementTree

from flask import Response, request
from marshmallow import Schema

from gateway.blueprint import Blueprint
from gateway.context import direction, pack
from gateway.schemas import LanguageCode

blueprint = Blueprint("finder", __name__, description="For OmegaT.")

_EXAMPLE = """<?xml version='1.0' encoding='UTF-8'?>
<items>
  <item>
    <name>Mot Juste ru→en</name>
    <url>http://localhost:8000/?source=ru&amp;target=en&amp;text={target}</url>
  </item>
</items>"""


class FinderSchema(Schema):
    source = LanguageCode("Only from this language.", "ru", required=False)
    target = LanguageCode("Only into this language.", "en", required=False)


@blueprint.route("/finder.xml")
@blueprint.arguments(FinderSchema, location="query")
@blueprint.response(200, {"type": "string"}, content_type="application/xml", example=_EXAMPLE)
def finder(query: dict[str, Any]) -> Response:
    """Download a finder.xml with a menu item for each direction."""
    wanted = [
        each
        for each in pack().directions
        if all(getattr(each, side) == code for side, code in query.items())
    ]
    items = ElementTree.Element("items")
    for each in wanted or [
        direction(query.get("source", "any language"), query.get("target", "any language"))
    ]:
        item = ElementTree.SubElement(items, "item")
        ElementTree.SubElement(item, "name").text = f"Mot Juste {each.source}→{each.target}"
        address = f"{_root()}?source={each.source}&target={each.target}&text={{target}}"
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
