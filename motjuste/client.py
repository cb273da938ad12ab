"""Mot Juste from Python: its services in this process, or a running gateway."""

import math
from os import PathLike
from pathlib import Path
from urllib.parse import urlsplit

import orjson
import requests

from gateway.client.direct import DirectClient
from gateway.client.methods import ApiCall, ApiClient
from gateway.context import REQUEST_CONTEXT, RequestContext
from gateway.live import LivePack
from gateway.security.access import LOCAL
from gateway.services import Services
from motjuste.wiring import LocalServices
from shared.errors import MotJusteError
from shared.http.trace import Trace
from shared.settings import load_settings

# A little over the deadline of the gateway's slowest routes.
TIMEOUT_SECONDS = 65


class ServicesClient(DirectClient):
    """Asks these services with no deadline and no cache, as the owner of a server without keys."""

    def __init__(self, services: Services) -> None:
        super().__init__()
        self._services = services

    def _send(self, call: ApiCall) -> bytes:
        # A new LivePack, so that a pack built a moment ago answers the very next call.
        context = RequestContext(
            services=self._services,
            live=LivePack(self._services),
            cache=None,
            trace=Trace("", deadline=math.inf),
            caller=LOCAL,
        )
        token = REQUEST_CONTEXT.set(context)
        try:
            return super()._send(call)
        finally:
            REQUEST_CONTEXT.reset(token)


class Local(ServicesClient):
    """The services in this process, on a pack directory and a folder of glossaries and memories.

    Either defaults as it does for a server.
    """

    def __init__(
        self, pack: str | PathLike[str] | None = None, data: str | PathLike[str] | None = None
    ) -> None:
        settings = load_settings(
            pack=None if pack is None else Path(pack), data=None if data is None else Path(data)
        )
        super().__init__(LocalServices(settings).for_gateway())


class Remote(ApiClient):
    """A running gateway."""

    def __init__(self, url: str, key: str | None = None) -> None:
        self._url = url.rstrip("/")
        self._session = requests.Session()
        self._session.trust_env = urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1")
        if key:
            self._session.headers["Authorization"] = f"Bearer {key}"

    def _send(self, call: ApiCall) -> bytes:
        media_type = {} if call.body is None else {"Content-Type": "application/json"}
        try:
            response = self._session.request(
                call.method,
                self._url + call.path,
                params=call.query,
                data=call.json(),
                files={"file": (call.file_name, call.file)} if call.file else None,
                headers={**media_type, **call.headers},
                timeout=TIMEOUT_SECONDS,
            )
        except requests.RequestException as error:
            raise self._no_gateway(type(error).__name__) from error
        if not response.ok:
            raise self._refusal(response)
        # Every answer of a gateway is JSON, a download, or empty.
        is_json = response.headers.get("Content-Type", "").startswith("application/json")
        if response.content and not is_json and "Content-Disposition" not in response.headers:
            raise self._no_gateway("the answer is not JSON")
        return response.content

    def _refusal(self, response: requests.Response) -> MotJusteError:
        try:
            problem = orjson.loads(response.content)
            return MotJusteError(
                problem["detail"], code=problem["code"], status=response.status_code
            )
        except (ValueError, LookupError, TypeError):
            return self._no_gateway(f"status {response.status_code}")

    def _no_gateway(self, cause: str) -> MotJusteError:
        return MotJusteError(
            f"No Mot Juste gateway answers at {self._url} ({cause}). "
            "Start one with `motjuste serve`, or give a pack with --pack.",
            code="no_gateway",
        )
