"""The replicas of one service: which to ask next, and a circuit breaker on each."""

import itertools
import logging
import socket
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from http import HTTPStatus
from time import monotonic, sleep
from urllib.parse import urlsplit

from shared.http.connection import Connection, NoAnswer

log = logging.getLogger(__name__)

# After a failure, calls with nowhere else to go wait this long for the probe's verdict. Shorter
# lets one slow request shut out its neighbours; longer delays the news of a real outage.
DOUBT_SECONDS = 0.25
# Seconds between probes of a failing replica: shorter recovers sooner, and knocks more.
PROBE_PAUSE = 0.2
PROBE_TIMEOUT = 1.0
RESOLVE_SECONDS = 5.0  # how long a name's addresses are trusted: shorter finds new replicas sooner
# One call in this many closes its connection, so that a balancer of connections gets to choose
# again.
CALLS_A_CONNECTION = 200
POOL_SIZE = 64  # idle connections kept to one replica


class Replica:
    def __init__(self, service: str, address: str) -> None:
        self.service = service
        self.address = address
        self.well = threading.Event()  # the breaker is closed
        self.well.set()
        self.doubted_until = 0.0
        self.retired = False
        self._calls = itertools.count(1)
        self._probing = False
        self._changing = threading.Lock()
        self._idle: list[Connection] = []

    def send(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes, timeout: float
    ) -> tuple[int, bytes]:
        deadline = monotonic() + timeout
        if next(self._calls) % CALLS_A_CONNECTION == 0:
            headers = {**headers, "Connection": "close"}
        connection = self._idle_connection() or Connection(self.address, timeout)
        answer = connection.exchange(method, path, headers, body, deadline)
        if len(self._idle) < POOL_SIZE:
            self._idle.append(connection)
        else:
            connection.close()
        return answer

    def _idle_connection(self) -> Connection | None:
        """The one last used, since the service's thread may still be waiting on it."""
        with suppress(IndexError):
            while not (connection := self._idle.pop()).is_open():
                connection.close()
            return connection
        return None

    def is_ready(self) -> bool:
        try:
            return self.send("GET", "/readyz", {}, b"", PROBE_TIMEOUT)[0] == HTTPStatus.OK
        except NoAnswer:
            return False

    def failed(self, cause: str) -> None:
        """Open the breaker, and probe in the background, so that no user's request is spent on
        finding out."""
        with self._changing:
            if self.well.is_set():
                self.doubted_until = monotonic() + DOUBT_SECONDS
                self.well.clear()
            if not self._probing:
                self._probing = True
                log.warning("The %s replica at %s failed (%s)", self.service, self.address, cause)
                threading.Thread(target=self._probe, daemon=True).start()

    def _probe(self) -> None:
        while not (self.retired or self.well.is_set() or self.is_ready()):
            sleep(PROBE_PAUSE)
        with self._changing:
            self.well.set()
            self._probing = False
        if not self.retired:
            log.warning("The %s replica at %s answers again", self.service, self.address)


class Replicas:
    """Every address of every name given counts as a replica."""

    def __init__(self, service: str, names: Sequence[str]) -> None:
        self._service = service
        self._addresses: dict[str, list[str]] = {name.removeprefix("http://"): [] for name in names}
        self._replicas: list[Replica] = []
        self._turn = itertools.count()
        self._resolved_at = -RESOLVE_SECONDS
        self._resolving = threading.Lock()
        self._resolved_once = threading.Event()

    def in_turn(self, timeout: float) -> list[Replica]:
        """Those whose breaker is closed, in rotation."""
        well = self._well()
        if monotonic() - self._resolved_at > (RESOLVE_SECONDS if well else PROBE_PAUSE):
            self._resolve_soon()
        if not well and self._resolved_once.wait(timeout) and self._replicas:
            latest = max(self._replicas, key=lambda replica: replica.doubted_until)
            latest.well.wait(min(timeout, latest.doubted_until - monotonic()))
            well = self._well()
        first = next(self._turn) % (len(well) or 1)
        return well[first:] + well[:first]

    def _well(self) -> list[Replica]:
        return [replica for replica in self._replicas if replica.well.is_set()]

    def _resolve_soon(self) -> None:
        # In the background, since the resolver takes no timeout.
        if self._resolving.acquire(blocking=False):
            threading.Thread(target=self._resolve, daemon=True).start()

    def _resolve(self) -> None:
        try:
            self._addresses = {
                name: addresses_of(name) or last for name, last in self._addresses.items()
            }
            known = {replica.address: replica for replica in self._replicas}
            addresses = sorted(set(itertools.chain(*self._addresses.values())))
            self._replicas = [
                known.get(address) or Replica(self._service, address) for address in addresses
            ]
            for address, replica in known.items():
                replica.retired = address not in addresses
        finally:
            self._resolved_at = monotonic()
            self._resolved_once.set()
            self._resolving.release()


def addresses_of(name: str) -> list[str]:
    """IPv4 where the name has both kinds, or each replica would count twice."""
    try:
        parts = urlsplit(f"//{name}")
        found = socket.getaddrinfo(parts.hostname, parts.port, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        return []
    version_4 = [
        f"{place[0]!s}:{place[1]!s}" for family, *_, place in found if family == socket.AF_INET
    ]
    return version_4 or [f"[{place[0]!s}]:{place[1]!s}" for *_, place in found]
