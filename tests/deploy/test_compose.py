"""docker-compose.yml without Docker: its own commands and environment, run as local processes."""

import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml

from shared.contracts.base import Nothing
from shared.contracts.engine import Engine
from shared.http.client import http_client
from shared.settings import STANDARD_SERVICES
from tests.support.engines import SMALL_MODEL, small_model
from tests.support.ports import free_port
from tests.support.samples import write_world
from tests.support.servers import Redis, Server, clean_environment, session, tool, wait_until
from tests.support.traffic import SUGGEST, TOUR

FILE = Path(__file__).parents[2] / "docker-compose.yml"
ENGINE_FILE = FILE.parent / "deploy" / "compose.engine.yml"


def containers_of(file):
    return yaml.safe_load(re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", file.read_text()))["services"]


CONTAINERS = containers_of(FILE)


class Host:
    """Stands in for the engine: a folder for each volume, and a loopback port for each
    container."""

    def __init__(self, root):
        self.root = root
        self.ports = {name: free_port() for name in CONTAINERS}

    def localise(self, name, text):
        mounts = dict(
            reversed(volume.split(":")[:2]) for volume in CONTAINERS[name].get("volumes", ())
        )

        def folder(path):
            # Where a container has no volume it finds nothing, and can write nothing.
            if path[0] not in mounts:
                return "/dev/null/unmounted"
            (self.root / mounts[path[0]]).mkdir(parents=True, exist_ok=True)
            return str(self.root / mounts[path[0]])

        def address(match):
            other = match[1]
            assert set(CONTAINERS[name]["networks"]) & set(CONTAINERS[other]["networks"]), (
                f"{name} to {other}"
            )
            assert match[2] == self.inner_port(other)
            return f"127.0.0.1:{self.ports[other]}"

        text = re.sub(r"(?<![\w/])/[a-z]+", folder, str(text))
        text = re.sub(rf"\b({'|'.join(CONTAINERS)}):(\d+)", address, text)
        return {"0.0.0.0": "127.0.0.1", self.inner_port(name): str(self.ports[name])}.get(
            text, text
        )

    def inner_port(self, name):
        container = CONTAINERS[name]
        if name == "redis":
            return container["command"][container["command"].index("--port") + 1]
        return container["environment"].get("MOTJUSTE_PORT")

    def command(self, name):
        return [self.localise(name, word) for word in CONTAINERS[name]["command"]]

    def environment(self, name):
        return {
            key: self.localise(name, value)
            for key, value in CONTAINERS[name]["environment"].items()
        }

    def run(self, name, command=None):
        environment = clean_environment(**self.environment(name))
        environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
        command = command or [
            *CONTAINERS[name].get("entrypoint", ["motjuste"]),
            *self.command(name),
        ]
        result = subprocess.run(
            command, env=environment, capture_output=True, text=True, timeout=300
        )
        assert result.returncode == 0, result.stderr
        return result.stdout

    def start(self, stack, names):
        servers = [
            Server(*self.command(name), port=self.ports[name], env=self.environment(name))
            for name in names
        ]
        for server in servers:
            stack.push(server)
        return {name: server.wait_ready() for name, server in zip(names, servers, strict=True)}


@pytest.mark.parametrize("more", [[], ["--file", ENGINE_FILE]])
def test_docker_compose_accepts_the_file(more):
    command = [tool("docker-compose"), "--file", FILE, *more, "config", "--quiet"]
    subprocess.run(command, check=True, timeout=120)


def test_the_engines_container_answers_at_the_address_that_the_gateway_is_given(
    tmp_path, monkeypatch
):
    added = containers_of(ENGINE_FILE)
    monkeypatch.setitem(CONTAINERS, "engine", added["engine"])
    host = Host(tmp_path)
    host.run("setup")
    (tmp_path / "downloads").mkdir()
    (tmp_path / "downloads" / "motjuste").symlink_to(small_model().parents[1])
    address = host.localise("gateway", added["gateway"]["environment"]["MOTJUSTE_ENGINE_URL"])
    environment = host.environment("engine")
    token = Path(environment["MOTJUSTE_TOKEN_FILE"]).read_text().strip()
    with Server(*host.command("engine"), port=host.ports["engine"], env=environment):
        host.run("engine", added["engine"]["healthcheck"]["test"][1:])
        (engine,) = http_client(Engine, [address], token).summarise(Nothing()).engines
    assert engine.name == SMALL_MODEL


def test_only_the_gateway_is_published_and_nothing_can_write_to_its_image():
    assert [name for name, container in CONTAINERS.items() if "ports" in container] == ["gateway"]
    assert all(container["read_only"] for container in CONTAINERS.values())


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    host = Host(tmp_path_factory.mktemp("compose"))
    write_world(host.root / "deploy" / "recipes")
    key = re.search(r"mj_\w+", host.run("setup"))[0]
    host.run("build")
    with ExitStack() as stack:
        stack.enter_context(Redis(host.ports["redis"], host.command("redis")[1:]))
        servers = host.start(stack, STANDARD_SERVICES) | host.start(stack, ["gateway"])
        yield host, servers, stack.enter_context(session(key))


def test_the_printed_key_reaches_every_service_and_nobody_else_gets_in(running):
    host, servers, client = running
    url = servers["gateway"].url
    wait_until(
        lambda: SUGGEST.send(client, url).headers.get("X-Cache") == "hit", "an answer from Redis"
    )
    answers = [call.send(client, url) for call in TOUR[:-1]]
    assert [
        answer.text
        for answer in answers
        if not answer.ok or (answer.text and answer.json().get("degraded"))
    ] == []
    assert {server.get("/metrics").status_code for server in servers.values()} == {401}
    for name in ("gateway", "glossary"):
        host.run(name, CONTAINERS[name]["healthcheck"]["test"][1:])


def test_a_container_that_is_gone_is_named_until_it_is_back(running):
    _, servers, client = running
    call = SUGGEST._replace(fields=SUGGEST.fields | {"text": "плохой результат"})
    servers["bigrams"].kill()
    refused = call.send(client, servers["gateway"].url)
    assert (refused.status_code, refused.json()["service"], refused.headers["Retry-After"]) == (
        503,
        "bigrams",
        "1",
    )
    servers["bigrams"].start()
    wait_until(lambda: call.send(client, servers["gateway"].url).ok, "the gateway to find it again")
