"""The release's MOTJUSTE_* variables are still read, and take the values that they took.

The other tests here use the rest: KEYS, CACHE and MIRROR.
"""

import sys

import pytest

from tests.release.running import attempt, motjuste
from tests.support.servers import Server

SERVICES = "DICTIONARY SIMILARITY BIGRAMS RANKING SEMANTICS CONCORDANCE TERMINOLOGY COMPLETION"
SWITCH = ["true", "false", "1", "0", "TRUE"]
ACCEPTED = {
    "PORT": ["0", "65535"],
    "WORKERS": ["0", "256"],
    "CONCURRENCY": ["1", "512"],
    "DEADLINE": ["4", ".5"],
    "REDIS": ["redis://127.0.0.1:6379/0", "rediss://127.0.0.1", "unix:///no/such/redis.sock"],
    "CACHE_ANSWERS": SWITCH,
    "CACHE_SECONDS": ["1", "31536000"],
    "CACHE_MEGABYTES": ["1", "65536"],
    "AUTH": ["auto", "keys", "none"],
    "RATE_LIMIT": ["0", "1000000000"],
    "TOKEN": ["sixteen-letters!"],
    "CORS_ORIGINS": ["https://cat.example, http://localhost:3000/"],
    "ALLOWED_HOSTS": ["words.example,[::1]"],
    "LOG_LEVEL": ["debug", "info", "warning", "error"],
    "LOG_QUERIES": SWITCH,
    **{
        f"{service}_URL": ["127.0.0.1:8001,http://localhost:8002"]
        for service in [*SERVICES.split(), "GLOSSARY"]
    },
}


def list_keys(data, name, value):
    """A command that checks the settings as a server does, and connects to nothing."""
    return attempt("keys", "list", "--data", data, env={f"MOTJUSTE_{name}": value})


@pytest.mark.parametrize("name", [*ACCEPTED, "TOKEN_FILE", "REDIS_FILE"])
def test_a_setting_is_read(tmp_path, name):
    result = list_keys(tmp_path, name, "no good")
    assert result.exit_code == 1
    assert f"MOTJUSTE_{name}" in result.stderr
    assert "is not a setting" not in result.stderr


@pytest.mark.parametrize("name", ACCEPTED)
def test_a_setting_takes_its_released_values(tmp_path, name):
    for value in ACCEPTED[name]:
        result = list_keys(tmp_path, name, value)
        assert result.exit_code == 0, result.output


@pytest.mark.parametrize("name", ["TOKEN", "REDIS"])
def test_a_secret_may_be_in_a_file(tmp_path, name):
    (tmp_path / "secret").write_text(ACCEPTED[name][0] + "\n")
    assert list_keys(tmp_path, f"{name}_FILE", str(tmp_path / "secret")).exit_code == 0


def test_the_data_folder_is_where_it_was(own_copy):
    (own_copy / "data").rename(own_copy / "motjuste")
    for env in ({"XDG_DATA_HOME": str(own_copy)}, {"MOTJUSTE_DATA": str(own_copy / "motjuste")}):
        assert "boris@example.org" in motjuste("keys", "list", env=env)


def test_the_pack_may_be_named_by_its_variable(stored):
    env = {"MOTJUSTE_PACK": str(stored / "pack")}
    assert "peace" in motjuste("suggest", "прочный мир", "--from", "ru", "--to", "en", env=env)


class OtherLoopback(Server):
    """Linux has all of 127.0.0.0/8."""

    def request(self, method, path, **options):
        return self.client.request(method, f"http://127.0.0.2:{self.port}{path}", **options)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a second loopback address")
def test_the_server_listens_on_the_host_that_is_set(stored, tmp_path):
    env = {"MOTJUSTE_HOST": "127.0.0.2", "MOTJUSTE_PACK": stored / "pack", "MOTJUSTE_WORKERS": 1}
    with OtherLoopback("serve", "--data", tmp_path, env=env) as server:
        assert server.get("/v1/languages").ok
