"""A real Redis Cluster, and a real master and replica under a Sentinel."""

import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import redis

from tests.support.ports import free_port, is_free
from tests.support.servers import Redis, wait_until

SLOTS = 16384
BUS_OFFSET = 10_000  # a member of a Cluster also listens this far above its port
MASTER_NAME = "words"


def admin(server, **options):
    return redis.Redis("127.0.0.1", server.port, protocol=2, decode_responses=True, **options)


@contextmanager
def cluster(size=3):
    """Its members, each the master of a share of the keys."""
    with ExitStack() as stack:
        arguments = ("--save", "", "--cluster-enabled", "yes", "--cluster-node-timeout", 60_000)
        members = [stack.enter_context(Redis(_member_port(), arguments)) for _ in range(size)]
        for number, member in enumerate(members):
            with admin(member) as client:
                client.execute_command("CLUSTER ADDSLOTS", *range(number, SLOTS, size))
                client.execute_command("CLUSTER MEET", "127.0.0.1", members[0].port)
        wait_until(lambda: all(map(_sees_every_slot, members)), "the Cluster to form")
        yield members


def _member_port():
    while True:
        port = free_port()
        if is_free(port + BUS_OFFSET):
            return port


def _sees_every_slot(member):
    with admin(member) as client:
        return client.execute_command("CLUSTER INFO")["cluster_state"] == "ok"


class WatchedPair(NamedTuple):
    master: Redis
    replica: Redis
    sentinel: Redis


@contextmanager
def watched_pair(password, sentinel_password):
    arguments = ("--save", "", "--requirepass", password, "--masterauth", password)
    arguments += ("--repl-diskless-sync-delay", 0)
    with ExitStack() as stack:
        master = stack.enter_context(Redis(arguments=arguments))
        following = ("--replicaof", "127.0.0.1", master.port)
        replica = stack.enter_context(Redis(arguments=arguments + following))
        with admin(replica, password=password) as client:
            wait_until(lambda: client.info()["master_link_status"] == "up", "replication")
        configuration = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "sentinel.conf"
        configuration.write_text(
            f"requirepass {sentinel_password}\n"
            f"sentinel monitor {MASTER_NAME} 127.0.0.1 {master.port} 1\n"
            f"sentinel auth-pass {MASTER_NAME} {password}\n"
            f"sentinel down-after-milliseconds {MASTER_NAME} 1000\n"
            f"sentinel failover-timeout {MASTER_NAME} 5000\n"
        )
        sentinel = stack.enter_context(Redis(arguments=("--sentinel",), file=configuration))
        with admin(sentinel, password=sentinel_password) as client:
            wait_until(lambda: client.sentinel_slaves(MASTER_NAME), "the Sentinel to see both")
        yield WatchedPair(master, replica, sentinel)
