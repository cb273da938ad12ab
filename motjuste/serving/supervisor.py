"""`motjuste up`: every service as its own server, restarted if it dies, and all stopped together.

Children are forked and not started anew, so they share the libraries' memory and are up in a
moment. The supervisor keeps each one's listening socket, so a restarted child has the same address.
"""

import logging
import os
import secrets
import select
import shutil
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from typing import NoReturn

from gateway.caching.opening import open_store
from gateway.security.access import required_keys
from motjuste.serving.server import (
    EVERYTHING,
    GRACE_SECONDS,
    MASTER,
    Server,
    Signals,
    address_of,
    listen,
    local_services_of,
    worker_count,
)
from shared.errors import MotJusteError
from shared.http.logs import configure_logs, write_line
from shared.http.metrics import MULTIPROCESS_FOLDER
from shared.settings import Settings

log = logging.getLogger(__name__)

TICK = 0.02  # seconds between looks at the children, while one is starting or stopping
IDLE_TICK = 0.05  # the same otherwise: longer wakes less, and restarts a dead child later
# A child that dies young waits twice as long each time, within these seconds: sooner recovers
# faster, and may spin.
FIRST_PAUSE = 0.1
LONGEST_PAUSE = 10.0
STEADY_SECONDS = 10.0  # a child that lived this long was not failing to start
STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)


@dataclass
class Child:
    """One supervised server. `pid` is 0 while it is not running."""

    role: str
    listener: socket.socket
    pid: int = 0
    warm_workers: int = 0
    started_at: float = 0.0
    due_at: float = 0.0
    pause: float = FIRST_PAUSE


class Supervisor:
    """Starts the children, restarts those that die, and stops them in order."""

    def __init__(self, settings: Settings, scale: Mapping[str, int]) -> None:
        configure_logs("up", settings)
        # What a child would refuse is refused here, in one plain line.
        required_keys(settings)
        open_store(settings)
        self._gateway = Child("gateway", listen(settings.host, settings.port))
        names = local_services_of(EVERYTHING, settings).names
        self._services = [
            Child(name, listen("127.0.0.1", 0)) for name in names for _ in range(scale.get(name, 1))
        ]
        self._children = [*self._services, self._gateway]
        replicas = {
            name: tuple(
                address_of(child.listener) for child in self._services if child.role == name
            )
            for name in names
        }
        self._settings = replace(
            settings, replicas=replicas, token=settings.token or secrets.token_hex(24)
        )
        self._ready_reader, self._ready_writer = os.pipe()
        self._lifeline, self._lifeline_writer = os.pipe()
        self._stopping = False

    def run(self, on_ready: Callable[[str], None]) -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: setattr(self, "_stopping", True))
        self._scratch = tempfile.mkdtemp(prefix="motjuste-up-")
        # Imported once for all the children, which then each name a folder of their own.
        os.environ[MULTIPROCESS_FOLDER] = self._scratch
        import_module("prometheus_client")
        try:
            # The gateway's port answers only when all behind it does.
            self._bring_up(self._services)
            self._bring_up([self._gateway])
            if not self._stopping:
                on_ready(f"http://{address_of(self._gateway.listener)}")
            while not self._stopping:
                self._listen(IDLE_TICK)
                for child in self._children:
                    self._keep_alive(child)
        finally:
            # First, so that its requests in progress still find the services.
            self._stop([self._gateway])
            self._stop(self._services)
            shutil.rmtree(self._scratch, ignore_errors=True)

    def _bring_up(self, children: list[Child]) -> None:
        for child in children:
            self._start(child)
        while not (self._stopping or all(map(self._is_warm, children))):
            self._listen(TICK)
            for child in children:
                if _has_ended(child):
                    raise MotJusteError(
                        f"The {child.role} server could not start. The lines above say why."
                    )

    def _is_warm(self, child: Child) -> bool:
        return child.warm_workers >= worker_count(child.role, self._settings)

    def _listen(self, timeout: float) -> None:
        """Count the workers that are warm, and hang up on callers of a service that has none, so
        they try another."""
        absent = {
            child.listener.fileno(): child.listener
            for child in self._services
            if not child.warm_workers
        }
        readable = select.select([self._ready_reader, *absent], [], [], timeout)[0]
        if self._ready_reader in readable:
            for (master,) in MASTER.iter_unpack(os.read(self._ready_reader, 256 * MASTER.size)):
                for child in self._children:
                    child.warm_workers += child.pid == master
            return
        for descriptor in readable:
            with suppress(OSError):
                absent[descriptor].accept()[0].close()

    def _keep_alive(self, child: Child) -> None:
        now = time.monotonic()
        if child.pid and _has_ended(child):
            steady = now - child.started_at > STEADY_SECONDS
            child.pause = FIRST_PAUSE if steady else min(2 * child.pause, LONGEST_PAUSE)
            child.due_at = now + child.pause
            log.warning("The %s server died, and starts again in %.1f s", child.role, child.pause)
        elif not child.pid and now >= child.due_at:
            self._start(child)

    def _start(self, child: Child) -> None:
        sys.stdout.flush()
        child.listener.setblocking(False)
        child.started_at = time.monotonic()
        child.pid = os.fork()
        if not child.pid:
            self._become(child)
        with suppress(OSError):  # on both sides of the fork, so that neither has to be first
            os.setpgid(child.pid, child.pid)
        if self._settings.logs("info"):
            place = {"server": child.role, "pid": child.pid, "address": address_of(child.listener)}
            write_line("info", "up", {"message": "Started", **place})

    def _become(self, child: Child) -> NoReturn:
        status = 1
        try:
            # A group of its own: Ctrl-C reaches the supervisor alone, and a dead master's workers
            # can be found.
            os.setpgid(0, 0)
            for number in STOP_SIGNALS:
                signal.signal(number, signal.SIG_DFL)
            os.close(self._lifeline_writer)
            tempfile.tempdir = self._scratch
            for other in self._children:
                if other is not child:
                    other.listener.close()
            Server(
                child.role,
                self._settings,
                child.listener,
                Signals(self._ready_writer, self._lifeline),
            ).run()
        except SystemExit as leaving:
            status = leaving.code if isinstance(leaving.code, int) else 0
        except MotJusteError as error:
            log.error("%s", error.detail)
        except BaseException:
            log.exception("The %s server failed", child.role)
        finally:
            os._exit(status)

    def _stop(self, children: Iterable[Child]) -> None:
        running = [child for child in children if child.pid]
        for child in running:
            _signal_group(child.pid, signal.SIGCONT)
            os.kill(child.pid, signal.SIGTERM)
        patience = time.monotonic() + GRACE_SECONDS + 1
        while running := [child for child in running if not _has_ended(child)]:
            if time.monotonic() > patience:
                _signal_group(running[0].pid, signal.SIGKILL)
            time.sleep(TICK)


def _has_ended(child: Child) -> bool:
    if not os.waitpid(child.pid, os.WNOHANG)[0]:
        return False
    _signal_group(child.pid, signal.SIGKILL)
    child.pid = child.warm_workers = 0
    return True


def _signal_group(group: int, number: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(group, number)
