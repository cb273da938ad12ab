"""Who may call what: marks for routes, and the guard that every request passes."""

import time
from dataclasses import dataclass
from typing import Any

from flask import Request, Response

from gateway.blueprint import View
from gateway.caching.store import Store
from gateway.security.keys import Key, KeyFile
from gateway.security.proxies import sent_host
from shared.http.app import HEALTH_PATHS
from shared.http.problems import Refused, retry_after
from shared.http.trace import Trace
from shared.settings import Settings, SettingsError, is_loopback

RATE_WINDOW = 60  # seconds
# How long a browser may remember a preflight: the most that Chromium allows.
PREFLIGHT_SECONDS = 7200
_WRITING_METHODS = ("PUT", "PATCH", "DELETE")
_READING_METHODS = ("GET", "HEAD", "OPTIONS")
_ALLOWED_HEADERS = "Authorization, Content-Type, If-Match, If-None-Match, X-Request-Id"
_SHOWN_HEADERS = (
    "Content-Disposition, ETag, Location, Retry-After, Server-Timing, X-Cache, X-Request-Id"
)


def _mark(view: View, name: str) -> View:
    vars(view)["marks"] = {*vars(view).get("marks", ()), name}
    return view


def public(view: View) -> View:
    """The route needs no key."""
    return _mark(view, "public")


def writes(view: View) -> View:
    """The route needs a key that may write. PUT, PATCH and DELETE always do."""
    return _mark(view, "writes")


def bulk(view: View) -> View:
    """The route takes a file or does a batch of work, so it gets the larger body and the longer
    deadline."""
    return _mark(view, "bulk")


def marks_of(view: Any, method: str) -> set[str]:
    if method == "OPTIONS":  # Flask answers it, not the view
        return set()
    if view_class := getattr(view, "view_class", None):
        view = getattr(view_class, "get" if method == "HEAD" else method.lower(), None)
    marks: set[str] = getattr(view, "marks", set())
    return marks | {"writes"} if method in _WRITING_METHODS else marks


@dataclass(frozen=True, slots=True)
class Caller:
    """Whose data a request may see, and whether it may change them."""

    owner: str
    write: bool


LOCAL = Caller("local", write=True)  # everyone, on a server without keys
STRANGER = Caller("", write=False)  # on a public route


def require_writer(caller: Caller) -> None:
    if not caller.write:
        raise Refused(
            403, "read_only_key", "This key may only read. Ask for one made with `--write`."
        )


def is_own_host(host: str, settings: Settings) -> bool:
    """Whether a host, with or without a port, is this machine or one of the allowed names."""
    name = (host if host.endswith("]") else host.rsplit(":", 1)[0]).lower()
    return name == "localhost" or name in settings.allowed_hosts or is_loopback(name)


def required_keys(settings: Settings) -> KeyFile | None:
    """The keys, if the server asks for one."""
    keys = KeyFile(settings.keys_file) if settings.needs_keys else None
    if keys and not keys.all():
        raise SettingsError(
            f"This server needs API keys, and {settings.keys_file} holds none. "
            "Make one with `motjuste keys add OWNER`, or set MOTJUSTE_AUTH=none to let anyone in."
        )
    return keys


class Guard:
    """Checks each request's host, site, key and rate."""

    def __init__(self, settings: Settings, store: Store) -> None:
        self._settings = settings
        self._store = store
        self._keys = required_keys(settings)
        # A page on another site can point its own name at this machine, but cannot change the Host
        # that it sends.
        self._checks_host = bool(settings.allowed_hosts) or (
            not self._keys and is_loopback(settings.host)
        )

    def preflight(self, request: Request, trace: Trace) -> Response | None:
        """Add the CORS headers for a configured origin, and answer its browser's preflight."""
        if not self._settings.cors_origins:
            return None
        trace.headers.append(("Vary", "Origin"))
        origin = request.environ.get("HTTP_ORIGIN")
        if origin not in self._settings.cors_origins:
            return None
        trace.headers += [
            ("Access-Control-Allow-Origin", origin),
            ("Access-Control-Expose-Headers", _SHOWN_HEADERS),
        ]
        if (
            request.method != "OPTIONS"
            or "HTTP_ACCESS_CONTROL_REQUEST_METHOD" not in request.environ
        ):
            return None
        headers = {
            "Access-Control-Allow-Methods": "GET, POST, PUT, PATCH, DELETE",
            "Access-Control-Allow-Headers": _ALLOWED_HEADERS,
            "Access-Control-Max-Age": str(PREFLIGHT_SECONDS),
        }
        return Response(status=204, headers=headers)

    def identify(self, request: Request, marks: set[str], trace: Trace) -> Caller:
        if self._checks_host and request.path not in HEALTH_PATHS:
            self._check_host(sent_host(request.environ))
        if request.method not in _READING_METHODS:
            self._check_site(request)
        if self._keys is None:
            return LOCAL
        if "public" in marks:
            return STRANGER
        key = _find_key(self._keys, request)
        trace.notes["owner"] = key.owner
        self._count(key)
        caller = Caller(key.owner, key.write)
        if "writes" in marks:
            require_writer(caller)
        return caller

    def _check_host(self, host: str) -> None:
        if not is_own_host(host, self._settings):
            detail = (
                "This server does not answer to that host name. "
                "Use localhost, or set MOTJUSTE_ALLOWED_HOSTS."
            )
            raise Refused(403, "foreign_host", detail)

    def _check_site(self, request: Request) -> None:
        """Browsers say where a request comes from; other clients send neither header."""
        origin = request.headers.get("Origin")
        site = request.headers.get("Sec-Fetch-Site")
        if site is not None:
            own = site in ("same-origin", "none")
        else:
            hosts = (request.headers.get("Host"), sent_host(request.environ))
            own = origin is None or origin.partition("://")[2] in hosts
        if not own and origin not in self._settings.cors_origins:
            detail = (
                "A page on another site sent this request. "
                "To allow it, add its origin to MOTJUSTE_CORS_ORIGINS."
            )
            raise Refused(403, "cross_site", detail)

    def _count(self, key: Key) -> None:
        limit = self._settings.rate_limit if key.rate_limit is None else key.rate_limit
        window, elapsed = divmod(time.time(), RATE_WINDOW)
        if limit and self._store.count(f"motjuste:rate:{key.id}", int(window), RATE_WINDOW) > limit:
            detail = (
                f"This key may make {limit} requests a minute. Wait as long as Retry-After says."
            )
            raise Refused(429, "rate_limited", detail, retry_after(RATE_WINDOW - elapsed))


def _find_key(keys: KeyFile, request: Request) -> Key:
    given = request.authorization
    # Basic takes the key as the password, or as the user name where there is no password.
    secret = given and (given.token if given.type == "bearer" else given.password or given.username)
    if secret and (key := keys.find(secret)):
        return key
    # A Basic challenge makes a browser put up its own dialogue, so only the route of such clients
    # sends one.
    scheme = "Basic" if request.path.startswith("/tmserver") else "Bearer"
    challenge = {"WWW-Authenticate": f'{scheme} realm="Mot Juste"'}
    remedy = "Send one as `Authorization: Bearer KEY`, or as the password of Basic authentication."
    if secret:
        raise Refused(401, "wrong_key", f"This API key is not known. {remedy}", challenge)
    raise Refused(401, "missing_key", f"An API key is needed. {remedy}", challenge)
