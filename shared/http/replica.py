"""One address of a service: its kept-alive connections and its circuit breaker."""

import itertools
import logging
import threading
from collections.abc import Mapping
from http import HTTPStatus
from time import monotonic, sleep
from typing import Any

import requests
from requests.adapters import HTTPAdapter
from urllib3 import Timeout
from urllib3.exceptions import MaxRetryError

from shared.http.trace import RELEASE, SERVICE, THIS_RELEASE

log = logging.getLogger(__name__)

# Seconds to connect: a host that is gone answers nothing, and the time is better spent on another.
CONNECT_TIMEOUT = 1.0
# A larger body may not fit the sockets' buffers, so sending it waits for the service to read.
BUFFERED_BYTES = 64 << 10
# After a failure, calls with nowhere else to go wait this long for the probe's verdict. Shorter
# lets one slow request shut out its neighbours; longer delays the news of a real outage.
DOUBT_SECONDS = 0.25
# Seconds between probes of a failing replica: shorter recovers sooner, and knocks more.
PROBE_PAUSE = 0.2
PROBE_TIMEOUT = 1.0  # seconds: longer takes back a slow replica, and learns of a recovery later
# One call in this many closes its connection, so that a balancer of connections chooses again.
CALLS_A_CONNECTION = 200
POOL_SIZE = 64  # idle connections kept: fewer makes a burst of calls connect anew


class NoAnswer(Exception):
    """A call that got no usable answer. `arrived` is false only if it surely did nothing."""

    def __init__(self, cause: str, *, arrived: bool) -> None:
        super().__init__(cause)
        self.cause = cause
        self.arrived = arrived


class Replica:
    """`host` is the name and port as configured, and `address` is one that it resolves to."""

    def __init__(self, service: str, host: str, address: str) -> None:
        self.service = service
        self.host = host
        self.address = address
        self.healthy = threading.Event()  # the breaker is closed
        self.healthy.set()
        self.doubted_until = 0.0
        self.retired = False
        # The adapter and not a Session: threads can share it, and it follows no redirect and takes
        # no proxy from the environment, either of which would send the token elsewhere.
        self._adapter = HTTPAdapter(pool_connections=1, pool_maxsize=POOL_SIZE)
        self._calls = itertools.count(1)
        self._probing = False
        self._changing = threading.Lock()

    def call(
        self, path: str, headers: Mapping[str, str], body: bytes, timeout: float
    ) -> requests.Response:
        """The service's own answer, of any status. Anything else opens the breaker."""
        if next(self._calls) % CALLS_A_CONNECTION == 0:
            headers = {**headers, "Connection": "close"}
        try:
            response = self._send("POST", path, headers, body, timeout)
        except NoAnswer as failure:
            self._open_breaker(failure.cause)
            raise
        if response.status_code == HTTPStatus.OK:
            self.healthy.set()
        return response

    def retire(self) -> None:
        """Its name no longer resolves to it."""
        self.retired = True
        self._adapter.close()

    def _send(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes, timeout: float
    ) -> requests.Response:
        request = requests.Request(
            method,
            f"http://{self.address}{path}",
            headers={**headers, "Host": self.host, SERVICE: self.service, RELEASE: THIS_RELEASE},
            data=body,
        )
        # urllib3 sends the body under the time-out for connecting.
        connecting = timeout if len(body) > BUFFERED_BYTES else min(timeout, CONNECT_TIMEOUT)
        # requests takes this object, as its docs say and its types do not.
        limits: Any = Timeout(connect=connecting, total=timeout)
        started = monotonic()
        try:
            response = self._adapter.send(request.prepare(), timeout=limits)
            _ = response.content  # reading it hands the connection back
        except requests.RequestException as error:
            late = isinstance(error, requests.Timeout) or monotonic() - started >= timeout
            cause = "no answer in time" if late else "the connection failed"
            raise NoAnswer(cause, arrived=not _failed_to_connect(error)) from error
        self._check_sender(response)
        return response

    def _check_sender(self, response: requests.Response) -> None:
        """A proxy answers for a service that is down, and a stale address may have a new owner."""
        sender = response.headers.get(SERVICE)
        release = response.headers.get(RELEASE)
        if sender == self.service and release == THIS_RELEASE:
            return
        if sender == self.service:
            cause = f"it runs release {release}, and the gateway {THIS_RELEASE}"
            raise NoAnswer(cause, arrived=False)
        if sender:
            raise NoAnswer(f"its address belongs to the {sender} service", arrived=False)
        status = response.status_code
        refused = HTTPStatus.BAD_REQUEST <= status < HTTPStatus.INTERNAL_SERVER_ERROR
        raise NoAnswer(f"a proxy or another server answered {status}", arrived=not refused)

    def _open_breaker(self, cause: str) -> None:
        """A probe in the background closes it again, so no user's request is spent on that."""
        with self._changing:
            if self.healthy.is_set():
                self.doubted_until = monotonic() + DOUBT_SECONDS
                self.healthy.clear()
            if not self._probing:
                self._probing = True
                log.warning("The %s replica at %s failed (%s)", self.service, self.address, cause)
                threading.Thread(target=self._probe, daemon=True).start()

    def _probe(self) -> None:
        while not (self.retired or self.healthy.is_set() or self._is_ready()):
            sleep(PROBE_PAUSE)
        with self._changing:
            self.healthy.set()
            self._probing = False
        if not self.retired:
            log.warning("The %s replica at %s answers again", self.service, self.address)

    def _is_ready(self) -> bool:
        try:
            return self._send("GET", "/readyz", {}, b"", PROBE_TIMEOUT).ok
        except NoAnswer:
            return False


def _failed_to_connect(error: requests.RequestException) -> bool:
    # With retries off, requests passes on a MaxRetryError for no later stage of plain HTTP.
    return any(isinstance(cause, MaxRetryError) for cause in error.args)
