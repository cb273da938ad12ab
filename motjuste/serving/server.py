"""One gunicorn server: the gateway, one service, or all of them together."""

import gc
import logging
import os
import shutil
import signal
import socket
import struct
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from threadpoolctl import threadpool_limits

from motjuste.serving.allocation import tune_allocation
from motjuste.serving.worker import LONGEST_REQUEST_LINE, Logger, Worker, close_after_large_body
from motjuste.wiring import LocalServices, http_services
from shared.errors import MotJusteError
from shared.http.logs import configure_logs
from shared.http.metrics import MULTIPROCESS_FOLDER
from shared.settings import SERVICES, Settings, SettingsError

log = logging.getLogger(__name__)

EVERYTHING = "everything"  # the role of `serve`; the others are "gateway" and each service's name
# Each holds its own lemmatisers, so more is a choice to make with the memory in view.
MOST_AUTOMATIC_WORKERS = 4
# Beyond the limit of requests in progress: these refuse the overflow and answer the probes.
SPARE_THREADS = 16
# Longer than most balancers' 60, so that it is they who close an idle connection.
KEEP_ALIVE_SECONDS = 75
GRACE_SECONDS = 20  # for requests in progress at shutdown
# Before gunicorn replaces a worker: it must cover opening a large pack from a cold disk.
SILENT_WORKER_SECONDS = 60
# A client that is silent this long in mid-request is dropped: longer suits worse networks.
STALLED_DEADLINES = 5
WATCH_SECONDS = 0.25  # between looks for a new pack to warm
MASTER = struct.Struct("i")


@dataclass(frozen=True)
class Signals:
    """Pipes to whoever started the server."""

    ready: int  # each worker writes its master's process id once it is warm
    lifeline: int | None = None  # its end of file means that the supervisor has gone


class Server(BaseApplication):  # type: ignore[misc]
    """gunicorn, set up for one role on a socket that is already listening."""

    def __init__(
        self, role: str, settings: Settings, listener: socket.socket, signals: Signals
    ) -> None:
        self._role = role
        self._settings = settings
        self._listener = listener
        self._signals = signals
        self._local = local_services_of(role, settings)
        super().__init__()

    def load_config(self) -> None:
        _drop_stalled_clients(self._listener, self._settings.deadline * STALLED_DEADLINES)
        options = {
            "bind": f"fd://{self._listener.detach()}",
            "workers": worker_count(self._role, self._settings),
            "worker_class": Worker,
            "threads": self._settings.concurrency + SPARE_THREADS,
            "keepalive": KEEP_ALIVE_SECONDS,
            "graceful_timeout": GRACE_SECONDS,
            "timeout": SILENT_WORKER_SECONDS,
            "limit_request_line": LONGEST_REQUEST_LINE,
            "logger_class": Logger,
            "control_socket_disable": True,
            "preload_app": True,  # workers share the code; stores are opened after the fork
            "pre_fork": lambda arbiter, worker: gc.freeze(),
            "post_worker_init": lambda worker: self._start_worker(),
        }
        if self._role not in SERVICES:
            options["pre_request"] = close_after_large_body
        for name, value in options.items():
            self.cfg.set(name, value)

    def load(self) -> Flask:
        if self._role in SERVICES:
            return self._local.create_app(self._role)
        from gateway.app import create_app

        services = (
            self._local.for_gateway() if self._role == EVERYTHING else http_services(self._settings)
        )
        for name in self._local.names:
            self._local.get(name)
        return create_app(services, self._settings)

    def run(self) -> None:
        """Returns in no process: gunicorn leaves by SystemExit."""
        configure_logs("gateway" if self._role == EVERYTHING else self._role, self._settings)
        tune_allocation()
        master = os.getpid()
        folder = os.environ[MULTIPROCESS_FOLDER] = tempfile.mkdtemp(prefix="motjuste-metrics-")
        try:
            super().run()
        finally:
            if os.getpid() == master:
                shutil.rmtree(folder, ignore_errors=True)

    def _start_worker(self) -> None:
        if self._signals.lifeline is not None:
            _in_background(_stop_with_supervisor, self._signals.lifeline, os.getppid())
        try:
            warm = self._local.warm()
        except MotJusteError as error:
            log.error("%s", error.detail)
            sys.exit(Arbiter.WORKER_BOOT_ERROR)
        threadpool_limits(1)  # requests already run side by side
        gc.freeze()
        if warm:
            _in_background(self._watch, warm)
        os.write(self._signals.ready, MASTER.pack(os.getppid()))

    def _watch(self, warm: str) -> None:
        """Open a new pack as soon as it is live, so that few requests wait for that."""
        while self._local.home:
            time.sleep(WATCH_SECONDS)
            if (live := self._local.home.history()[:1]) not in ([], [warm]):
                warm = live[0]
                try:
                    log.info("Pack %s is open", self._local.warm())
                    # A closed pack's stores lie in cycles, and keep its files until they are
                    # collected.
                    gc.collect()
                except MotJusteError as error:
                    log.error("The new pack is refused. %s", error.detail)
                except Exception:
                    log.exception("The new pack could not be opened")


def _drop_stalled_clients(listener: socket.socket, seconds: float) -> None:
    """gunicorn's threads would wait on one for ever. Accepted connections inherit these options."""
    timeval = struct.pack("ll", *divmod(int(seconds * 1e6), 10**6))
    for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
        listener.setsockopt(socket.SOL_SOCKET, option, timeval)


def _in_background(function: Callable[..., None], *arguments: Any) -> None:
    threading.Thread(target=function, args=arguments, daemon=True).start()


def _stop_with_supervisor(lifeline: int, master: int) -> None:
    os.read(lifeline, 1)
    if os.getppid() == master:
        os.kill(master, signal.SIGTERM)


def local_services_of(role: str, settings: Settings) -> LocalServices:
    """The services of a server in this role. Refuses a pack that they could not answer from."""
    if role == EVERYTHING:
        local = LocalServices(settings)
    elif role in SERVICES:
        local = LocalServices(settings, [role])
    else:
        local = LocalServices(settings, [])
    local.preload()
    return local


def worker_count(role: str, settings: Settings) -> int:
    if settings.workers:
        return settings.workers
    return min(_cores(), MOST_AUTOMATIC_WORKERS) if role == EVERYTHING else 1


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server(
            (host.strip("[]"), port), family=family, backlog=socket.SOMAXCONN
        )
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        raise SettingsError(
            f"Cannot listen on {host}:{port} ({cause}). Choose another --host or --port."
        ) from error


def address_of(listener: socket.socket) -> str:
    """Where this machine reaches it."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def serve(
    settings: Settings, on_ready: Callable[[str], None] | None = None, role: str = EVERYTHING
) -> None:
    """Serve until stopped. `on_ready` gets the server's URL, on a thread of its own, once every
    worker is warm."""
    listener = listen(settings.host, settings.port)
    url = f"http://{address_of(listener)}"
    ready_reader, ready_writer = os.pipe()

    def announce() -> None:
        for _ in range(worker_count(role, settings)):
            os.read(ready_reader, MASTER.size)
        log.info("Ready at %s", url)
        if on_ready:
            on_ready(url)

    server = Server(role, settings, listener, Signals(ready_writer))
    _in_background(announce)
    server.run()
