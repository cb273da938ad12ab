"""Which replica of a service to ask next. Every address of every configured name is one."""

import itertools
import socket
import threading
from collections.abc import Sequence
from time import monotonic
from urllib.parse import urlsplit

from shared.http.replica import PROBE_PAUSE, Replica

# How long a name's addresses are trusted: shorter finds new replicas sooner, and asks DNS more.
RESOLVE_SECONDS = 5.0
# Addresses this old are left from before a quiet spell, and a call waits for new ones.
STALE_SECONDS = 2 * RESOLVE_SECONDS
# How long calls wait for one look-up while there are older addresses to go on with. Longer suits
# a slower resolver, and costs more while it is down.
RESOLVE_WAIT = 0.2


class Balancer:
    """Takes the healthy replicas in turn, and keeps their list up to date."""

    def __init__(self, service: str, names: Sequence[str]) -> None:
        self._service = service
        self._addresses: dict[str, list[str]] = {name.removeprefix("http://"): [] for name in names}
        self._replicas: list[Replica] = []
        self._rotation = itertools.count()
        self._starting = threading.Lock()
        self._resolver: threading.Thread | None = None
        self._asked_at = -STALE_SECONDS
        self._resolved_at: float | None = None

    def for_first_try(self, timeout: float) -> list[Replica]:
        """The replicas whose breaker is closed, in rotation."""
        if self._resolved_at is None:
            self._start_resolving().join(timeout)
        elif monotonic() - self._resolved_at > STALE_SECONDS:
            self._resolve_and_wait(timeout)
        elif monotonic() - self._resolved_at > RESOLVE_SECONDS:
            self._start_resolving()
        if not self._healthy():
            self._await_any(timeout)
        return self._rotated(self._healthy())

    def for_retry(self, tried: Sequence[Replica], timeout: float) -> list[Replica]:
        """Those not tried yet, with the names resolved again in case the replicas have moved.

        Failing that, the one tried least: it may be a balancer, or the connection may have
        been a dead worker's.
        """
        self._resolve_and_wait(timeout)
        if untried := [replica for replica in self._healthy() if replica not in tried]:
            return self._rotated(untried)
        remaining = [replica for replica in tried if not replica.retired]
        return sorted(remaining, key=tried.count)[:1]

    def _healthy(self) -> list[Replica]:
        return [replica for replica in self._replicas if replica.healthy.is_set()]

    def _rotated(self, replicas: list[Replica]) -> list[Replica]:
        first = next(self._rotation) % (len(replicas) or 1)
        return replicas[first:] + replicas[:first]

    def _await_any(self, timeout: float) -> None:
        """Every breaker is open. Look for new addresses, and wait for a probe that is under way."""
        deadline = monotonic() + timeout
        if self._resolved_at is None or monotonic() - self._resolved_at > PROBE_PAUSE:
            self._resolve_and_wait(timeout)
        if (replicas := self._replicas) and not self._healthy():
            latest = max(replicas, key=lambda replica: replica.doubted_until)
            latest.healthy.wait(min(deadline, latest.doubted_until) - monotonic())

    def _resolve_and_wait(self, timeout: float) -> None:
        resolver = self._start_resolving()
        resolver.join(min(timeout, self._asked_at + RESOLVE_WAIT - monotonic()))

    def _start_resolving(self) -> threading.Thread:
        # On a thread, since the system's resolver takes no time-out.
        with self._starting:
            if self._resolver is None or not self._resolver.is_alive():
                self._asked_at = monotonic()
                self._resolver = threading.Thread(target=self._resolve, daemon=True)
                self._resolver.start()
            return self._resolver

    def _resolve(self) -> None:
        """A name that fails to resolve keeps its last addresses."""
        known = {(replica.host, replica.address): replica for replica in self._replicas}
        replicas = []
        for host, last_addresses in self._addresses.items():
            self._addresses[host] = addresses_of(host) or last_addresses
            for address in self._addresses[host]:
                replica = known.pop((host, address), None)
                replicas.append(replica or Replica(self._service, host, address))
        self._replicas = replicas
        self._resolved_at = monotonic()
        for replica in known.values():
            replica.retire()


def addresses_of(host: str) -> list[str]:
    """IPv4 where the name has both kinds, or each replica would count twice."""
    try:
        parts = urlsplit(f"//{host}")
        records = socket.getaddrinfo(parts.hostname, parts.port, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        return []
    version_4 = set()
    version_6 = set()
    for family, *_, (address, port, *_) in records:
        if family == socket.AF_INET:
            version_4.add(f"{address!s}:{port!s}")
        else:
            version_6.add(f"[{address!s}]:{port!s}")
    return sorted(version_4 or version_6)
