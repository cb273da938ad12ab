"""The setting that names Redis: one server, the master that Sentinels watch, or a Cluster."""

from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.cluster import ClusterNode
from redis.connection import parse_url
from redis.retry import Retry

from shared.settings import SettingsError

# The wait for Redis, in seconds: shorter takes a busy Redis for a dead one, and longer delays the
# request that meets a dead one.
REDIS_TIMEOUT = 0.05
# Seconds to connect, and for a Sentinel to answer. No request waits this long.
CONNECT_TIMEOUT = 1.0
REDIS_PORT = 6379
SENTINEL_PORT = 26379

_REFUSED_OPTIONS = {
    "ssl": "For TLS, start the address with rediss:// and leave out `ssl`.",
    "decode_responses": "Answers are kept as bytes, so leave out `decode_responses`.",
}

RedisClient = redis.Redis | redis.RedisCluster


class RedisNode(NamedTuple):
    """A Sentinel, or a member of a Cluster."""

    host: str
    port: int


@dataclass(frozen=True, repr=False)
class RedisAddress:
    """docs/redis.md gives the forms."""

    topology: str  # "sentinel", "cluster", or empty for one server
    nodes: list[RedisNode]
    master: str  # its name among the Sentinels
    tls: bool
    options: dict[str, Any]  # for each connection to a server of data, in redis-py's terms
    sentinel_login: dict[str, str]

    @property
    def timeout(self) -> float:
        return float(self.options["socket_timeout"])

    def connect(self) -> RedisClient:
        no_retry = Retry(NoBackoff(), 0)
        if not self.topology:
            return redis.Redis.from_pool(redis.ConnectionPool(retry=no_retry, **self.options))
        options = _without(self.options, "host", "port", "connection_class")
        if self.topology == "cluster":
            return redis.RedisCluster(
                startup_nodes=[ClusterNode(*node) for node in self.nodes],  # type: ignore[no-untyped-call]
                # The members that it learns of may all be replaced, while the names stay.
                dynamic_startup_nodes=False,
                retry=no_retry,
                ssl=self.tls,
                **_without(options, "db"),
            )
        sentinel_options = {
            **{name: value for name, value in options.items() if name.startswith("ssl_")},
            **self.sentinel_login,
            "ssl": self.tls,
            "protocol": options["protocol"],
            "socket_timeout": CONNECT_TIMEOUT,
            "socket_connect_timeout": CONNECT_TIMEOUT,
            "retry": no_retry,
        }
        sentinels = redis.Sentinel(self.nodes, sentinel_kwargs=sentinel_options)
        master: redis.Redis = sentinels.master_for(
            self.master, retry=no_retry, ssl=self.tls, **options
        )
        return master


def parse_address(url: str) -> RedisAddress:
    """No error quotes the address, which may hold a password."""
    try:
        return _parse(url)
    except ValueError:
        raise _refused("It must look like redis://localhost:6379/0.") from None


def _parse(url: str) -> RedisAddress:
    full_scheme, _, rest = url.partition("://")
    scheme, _, topology = full_scheme.partition("+")
    location, _, query = rest.partition("?")
    authority, slash, path = location.partition("/")
    login, at, hosts = authority.rpartition("@")
    if "," in hosts and not topology:
        raise _refused("Several hosts need redis+sentinel:// or redis+cluster://.")
    master = ""
    if topology == "sentinel":
        master, _, path = path.partition("/")
        if not master:
            raise _refused("Name the master, as in redis+sentinel://host:26379/mymaster/0.")
    first_host = hosts.partition(",")[0]
    options: dict[str, Any] = {
        "socket_timeout": REDIS_TIMEOUT,
        "socket_connect_timeout": CONNECT_TIMEOUT,
        "protocol": 2,  # 3 starts with HELLO, which older servers and some proxies lack
        **parse_url(f"{scheme}://{login}{at}{first_host}{slash}{path}?{query}"),  # type: ignore[no-untyped-call]
    }
    sentinel_login = {
        name: options.pop(f"sentinel_{name}")
        for name in ("username", "password")
        if topology == "sentinel" and f"sentinel_{name}" in options
    }
    _check_options(options)
    if topology == "cluster" and options.get("db"):
        raise _refused("A Cluster has only database 0.")
    default_port = SENTINEL_PORT if topology == "sentinel" else REDIS_PORT
    return RedisAddress(
        topology=topology,
        nodes=[_node(host, default_port) for host in hosts.split(",")],
        master=unquote(master),
        tls=scheme == "rediss",
        options=options,
        sentinel_login=sentinel_login,
    )


def _node(text: str, default_port: int) -> RedisNode:
    parts = urlsplit(f"//{text}")
    return RedisNode(parts.hostname or "localhost", parts.port or default_port)


def _check_options(options: dict[str, Any]) -> None:
    for name, remedy in _REFUSED_OPTIONS.items():
        if name in options:
            raise _refused(remedy)
    if not options["socket_timeout"] > 0:
        raise _refused("`socket_timeout` must be a number of seconds above 0.")
    try:
        # redis-py looks at its options only now. Nothing is connected yet.
        redis.ConnectionPool(**options).make_connection()
    except (TypeError, AttributeError, redis.RedisError) as error:
        raise _refused(f"One of its options is not known or not valid ({error}).") from None


def _without(options: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name not in names}


def _refused(remedy: str) -> SettingsError:
    return SettingsError(f"The Redis address (--redis or MOTJUSTE_REDIS) cannot be used. {remedy}")
