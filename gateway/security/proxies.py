"""The address that the caller used, as a trusted reverse proxy reports it."""

import ipaddress
import re
from collections.abc import Iterable, Sequence
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from shared.settings import Network

_SENT_HOST = "motjuste.sent_host"  # in the environ
_PREFIX_HEADER = "HTTP_X_FORWARDED_PREFIX"
# A path and nothing else: `//elsewhere` at the start of an address would name another host.
_PREFIX = re.compile(r"(/[\w.~-]+)+/?", re.ASCII)


class TrustedProxies:
    """WSGI middleware that applies X-Forwarded-Proto, -Host and -Prefix from these networks."""

    def __init__(self, app: WSGIApplication, networks: Sequence[Network]) -> None:
        self._direct = app
        self._proxied = ProxyFix(app, x_for=0, x_proto=1, x_host=1, x_prefix=1)
        self._networks = networks

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ[_SENT_HOST] = environ.get("HTTP_HOST", "localhost")
        if not self._trusts(environ.get("REMOTE_ADDR", "")):
            return self._direct(environ, start_response)
        if not _PREFIX.fullmatch(environ.get(_PREFIX_HEADER, "")):
            environ.pop(_PREFIX_HEADER, None)
        return self._proxied(environ, start_response)

    def _trusts(self, peer: str) -> bool:
        try:
            address = ipaddress.ip_address(peer)
        except ValueError:
            return False
        return any(address in network for network in self._networks)


def sent_host(environ: WSGIEnvironment) -> str:
    """The `Host` header itself. A web page can set X-Forwarded-Host, but cannot set this."""
    host: str = environ[_SENT_HOST]
    return host
