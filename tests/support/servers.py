"""Real servers on free loopback ports. Each is a context manager that stops what it started."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import requests

from tests.support.ports import free_port

PATIENCE = 120  # seconds: generous, since it only matters when something is wrong


def wait_until(condition, what, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.02)
    return result


def session(key=None):
    client = requests.Session()
    client.trust_env = False
    if key:
        client.headers["Authorization"] = f"Bearer {key}"
    return client


def clean_environment(**variables):
    """This process's environment without its own settings."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith("MOTJUSTE_")
    }
    return {
        **inherited,
        "OPENBLAS_NUM_THREADS": "1",
        **{name: str(value) for name, value in variables.items()},
    }


class Process:
    """A command in a process group of its own, with its output in a file."""

    def __init__(self, command, port, environment=None):
        self.command = [str(word) for word in command]
        self.port = port
        self.environment = environment
        self._folder = tempfile.TemporaryDirectory(prefix="motjuste-test-")
        self.log = Path(self._folder.name) / "log"
        self.start()

    def start(self):
        # A kill leaves nothing behind.
        environment = {**(self.environment or os.environ), "TMPDIR": self._folder.name}
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command,
                env=environment,
                stdout=log,
                stderr=log,
                cwd=self._folder.name,
                process_group=0,
            )

    @property
    def pid(self):
        return self.process.pid

    def output(self):
        return self.log.read_text(errors="replace")

    def wait_ready(self):
        def ready():
            assert self.process.poll() is None, f"{self.command} ended:\n{self.output()}"
            with suppress(OSError):
                return self.answers()

        wait_until(ready, self.command)
        return self

    def signal(self, number):
        """To the whole group: gunicorn's master and its workers."""
        with suppress(ProcessLookupError):
            os.killpg(self.pid, number)

    def kill(self):
        self.signal(signal.SIGKILL)
        self.process.wait()

    def stop(self):
        if self.process.poll() is None:
            self.signal(signal.SIGCONT)
            self.process.terminate()
            try:
                self.process.wait(30)
            except subprocess.TimeoutExpired:
                self.kill()
        return self.process.returncode

    def __enter__(self):
        try:
            return self.wait_ready()
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_):
        self.stop()
        self._folder.cleanup()


def lacking(what):
    """CI has everything, so there a lack is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)


def tool(*names):
    """The first of these programs that the machine has."""
    folders = [str(Path(sys.executable).parent), os.environ["PATH"], "/usr/sbin"]
    found = (shutil.which(name, path=os.pathsep.join(folders)) for name in names)
    program = next(filter(None, found), None)
    if not program:
        lacking(f"{' or '.join(names)} is not installed")
    return program


class Redis(Process):
    def __init__(self, port=None, arguments=("--save", ""), file=None):
        port = port or free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        command = [tool("redis-server", "valkey-server"), *([file] if file else [])]
        super().__init__([*command, "--bind", "127.0.0.1", "--port", port, *arguments], port)

    def answers(self):
        with socket.create_connection(("127.0.0.1", self.port), timeout=1) as connection:
            connection.sendall(b"PING\r\n")
            return connection.recv(16).startswith((b"+PONG", b"-NOAUTH"))


class Server(Process):
    """A `motjuste` server. `get`, `post` and `request` take a path, and share one kept-alive
    connection."""

    def __init__(self, *arguments, port=None, env=None):
        port = port or free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.client = session()
        # A deadline that a busy test machine does not reach.
        environment = clean_environment(
            **{"MOTJUSTE_PORT": port, "MOTJUSTE_DEADLINE": 30, **(env or {})}
        )
        super().__init__([sys.executable, "-m", "motjuste", *arguments], port, environment)

    def answers(self):
        return self.get("/readyz", timeout=1, headers={"Connection": "close"}).ok

    def request(self, method, path, **options):
        return self.client.request(method, self.url + path, **{"timeout": PATIENCE, **options})

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, **options):
        return self.request("POST", path, **options)

    def lines(self):
        """The log's whole JSON lines so far."""
        return [json.loads(line) for line in self.output().split("\n")[:-1] if line.startswith("{")]

    def children(self, name):
        """Under `up`: the process group of each replica of a service, by its address."""
        return {line["address"]: line["pid"] for line in self.lines() if line.get("server") == name}

    def stop(self):
        self.client.close()
        return super().stop()


@contextmanager
def _running(command, pack, arguments, data, env):
    with tempfile.TemporaryDirectory(prefix="motjuste-data-") as scratch:
        env = {"MOTJUSTE_WORKERS": 1, **(env or {})}
        folders = ("--pack", Path(pack).resolve(), "--data", Path(data or scratch).resolve())
        with Server(command, *folders, *arguments, env=env) as server:
            yield server


def serve(pack, *arguments, data=None, env=None):
    """`with serve(pack, "--no-cache") as server`. Glossaries and keys go in `data`, or in a folder
    of its own."""
    return _running("serve", pack, arguments, data, env)


def up(pack, *arguments, data=None, env=None):
    return _running("up", pack, arguments, data, env)
