"""The Model Context Protocol, by its Streamable HTTP transport, with no sessions."""

from typing import cast

from flask import Flask, Response, current_app, request

from gateway.assistants import require_sdk
from gateway.blueprint import Blueprint
from gateway.owned import private
from gateway.schemas import MAX_BODY
from gateway.security.access import bulk, is_own_host
from shared.http.app import ObservedApp
from shared.http.problems import Refused
from shared.settings import Settings

blueprint = Blueprint("mcp", __name__, description="AI assistants POST JSON-RPC to /mcp.")


def prepare(app: Flask) -> None:
    # Not through the blueprint, since the protocol describes itself, and OpenAPI cannot.
    app.add_url_rule("/mcp", view_func=answer_mcp, methods=["POST"])


@bulk
def answer_mcp() -> Response:
    """Each tool then keeps to its own route's deadline, and to its need for a key that writes."""
    settings = cast(ObservedApp, current_app).settings
    _check_origin(settings)
    request.max_content_length = MAX_BODY
    body = request.get_data()
    if "CONTENT_LENGTH" not in request.environ:
        request.stream.read(1)  # Werkzeug objects only to a read beyond the limit
    require_sdk()
    from gateway.assistants.bridge import exchange

    return private(exchange(request.headers, body, settings.deadline))


def _check_origin(settings: Settings) -> None:
    """Stricter than the guard, which lets in a page whose origin is the Host that it sent. The
    specification forbids that: it may be a site that has pointed its own name at this server."""
    origin = request.headers.get("Origin")
    if origin is None or origin in settings.cors_origins:
        return
    if not is_own_host(origin.partition("://")[2], settings):
        detail = (
            "A page on another site sent this request. "
            "To allow it, add its origin to MOTJUSTE_CORS_ORIGINS."
        )
        raise Refused(403, "cross_site", detail)
