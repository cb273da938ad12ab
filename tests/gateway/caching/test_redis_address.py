import pytest

from gateway.caching.redis_address import RedisNode, parse_address
from shared.settings import SettingsError


@pytest.mark.parametrize(
    ("address", "remedy"),
    [
        ("redis://:hunter2@cache/0?ssl=true", "rediss://"),
        ("redis://:hunter2@cache/0?decode_responses=True", "leave out `decode_responses`"),
        ("redis://:hunter2@cache/0?socket_timout=1", "socket_timout"),
        ("redis://:hunter2@cache/0?ssl_ca_certs=ca.pem", "ssl_ca_certs"),
        ("redis://:hunter2@cache/0?socket_timeout=0", "above 0"),
        ("redis://:hunter2@cache/0?protocol=7", "protocol"),
        ("rediss://:hunter2@cache/0?ssl_cert_reqs=maybe", "maybe"),
        ("redis://:hunter2@cache:port/0", "must look like"),
        ("redis://:hunter2@one:1,two:2/0", "Several hosts"),
        ("redis+sentinel://:hunter2@one,two", "Name the master"),
        ("redis+cluster://:hunter2@one,two/3", "only database 0"),
    ],
)
def test_an_address_that_cannot_work_is_refused_with_its_remedy(address, remedy):
    with pytest.raises(SettingsError, match=remedy) as raised:
        parse_address(address)
    assert "hunter2" not in raised.value.detail


def test_a_sentinel_address_is_read_in_full():
    address = parse_address(
        "rediss+sentinel://ann:p%40ss@one,[::1]:26380/words/2?sentinel_password=other"
    )
    assert address.nodes == [RedisNode("one", 26379), RedisNode("::1", 26380)]
    assert address.master == "words"
    assert address.tls
    assert address.sentinel_login == {"password": "other"}
    assert address.options.items() >= {"username": "ann", "password": "p@ss", "db": 2}.items()


def test_a_socket_file_keeps_its_path_and_database():
    options = parse_address("unix:///run/redis.sock?db=1").options
    assert options.items() >= {"path": "/run/redis.sock", "db": 1}.items()
