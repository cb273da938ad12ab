import socket
from contextlib import ExitStack

import pytest

from shared.http.client import http_client
from shared.http.replica import Replica
from tests.support.echo import TOKEN, Echo, EchoServer


@pytest.fixture
def pair():
    with ExitStack() as stack:
        yield [stack.enter_context(EchoServer()) for _ in range(2)]


@pytest.fixture
def connect(monkeypatch):
    """Makes clients of the echo service, and ends their probes after the test."""
    replicas = []

    def remembered(*arguments):
        replicas.append(Replica(*arguments))
        return replicas[-1]

    monkeypatch.setattr("shared.http.balancer.Replica", remembered)
    yield lambda *addresses, token=TOKEN: http_client(Echo, addresses, token, writes=["write"])
    for replica in replicas:
        replica.retire()


@pytest.fixture
def dns(monkeypatch):
    """A table from host names to ports on loopback, which the resolver then follows."""
    ports_by_name = {}
    system_resolver = socket.getaddrinfo

    def resolve(host, *arguments, **options):
        if host not in ports_by_name:
            return system_resolver(host, *arguments, **options)
        return [
            (socket.AF_INET, socket.SOCK_STREAM, 6, "", ("127.0.0.1", port))
            for port in ports_by_name[host]
        ]

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    return ports_by_name
