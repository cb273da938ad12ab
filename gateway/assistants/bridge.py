"""Hands one of Flask's requests to the SDK's ASGI app, and brings its answer back.

The event loop lives for that request alone and on its thread. So nothing outlasts a fork, and the
tools inherit its context: the caller, the deadline and the cache.
"""

import logging
from functools import cache

import anyio
import httpx2
from flask import Response
from mcp.server.mcpserver.tools import Tool
from mcp.server.transport_security import TransportSecuritySettings
from werkzeug.datastructures import Headers

from gateway.assistants.server import make_server, make_tools
from gateway.client.direct import DirectClient

# The gateway has checked Host and Origin by its own settings.
_CHECKED = TransportSecuritySettings(enable_dns_rebinding_protection=False)
_PROTOCOL_HEADERS = ("accept", "content-type", "mcp-")

# Below this level the SDK writes several lines a request, some with the user's text.
logging.getLogger("mcp").setLevel(logging.ERROR)


def exchange(headers: Headers, body: bytes, deadline: float) -> Response:
    """`deadline` is the seconds that an ordinary route is allowed."""
    passed = [
        (name.encode("latin-1"), value.encode("latin-1"))
        for name, value in headers
        if name.lower().startswith(_PROTOCOL_HEADERS)
    ]
    request = httpx2.Request("POST", "http://localhost/mcp", headers=passed, content=body)
    return anyio.run(_exchange, request, _tools(deadline))


async def _exchange(request: httpx2.Request, tools: list[Tool]) -> Response:
    app = make_server(tools).streamable_http_app(
        json_response=True, stateless_http=True, transport_security=_CHECKED
    )
    async with app.router.lifespan_context(app):
        answer = await httpx2.ASGITransport(app).handle_async_request(request)
        return Response(await answer.aread(), answer.status_code, answer.headers.multi_items())


@cache
def _tools(deadline: float) -> list[Tool]:
    """Made once, as their schemas cost more than a call. They hold nothing of any caller."""
    return make_tools(DirectClient(deadline))
