import re
from pathlib import Path

import pytest

from shared.settings import SERVICES, VARIABLES, Settings, SettingsError, load_settings


def test_an_option_overrides_its_variable_and_an_absent_one_does_not():
    settings = load_settings(
        {"MOTJUSTE_PORT": "81", "MOTJUSTE_CACHE_ANSWERS": "false"}, port=82, cache=None
    )
    assert (settings.port, settings.cache) == (82, False)


def test_a_service_takes_a_list_of_addresses():
    settings = load_settings({"MOTJUSTE_BIGRAMS_URL": "http://a:1/, b:2,[::1]:3"})
    assert settings.replicas == {"bigrams": ("http://a:1", "b:2", "[::1]:3")}


@pytest.mark.parametrize(
    ("name", "text", "remedy"),
    [
        ("PORT", "eighty", "a whole number from 0 to 65535"),
        ("DEADLINE", "0", "seconds above 0"),
        ("DEADLINE", "nan", "seconds above 0"),
        ("AUTH", "off", "one of auto, keys, none"),
        ("CORS_ORIGINS", "*", "origins such as"),
        ("BIGRAMS_URL", "bigrams", "host:8000"),
        ("TOKEN_FILE", "/no/such/file", "cannot be read"),
        ("RATELIMIT", "5", "Did you mean MOTJUSTE_RATE_LIMIT?"),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(name, text, remedy):
    with pytest.raises(SettingsError, match=f"MOTJUSTE_{name}.*{re.escape(remedy)}"):
        load_settings({f"MOTJUSTE_{name}": text})


@pytest.mark.parametrize("name", ["TOKEN", "REDIS"])
def test_a_bad_secret_is_not_echoed(name):
    with pytest.raises(SettingsError) as raised:
        load_settings({f"MOTJUSTE_{name}": "hunter2"})
    assert "hunter2" not in raised.value.detail


@pytest.mark.parametrize(
    ("host", "auth", "needed"),
    [
        ("127.0.0.1", "auto", False),
        ("::1", "auto", False),
        ("localhost", "auto", False),
        ("0.0.0.0", "auto", True),
        ("::", "auto", True),
        ("", "auto", True),
        ("cat.example", "auto", True),
        ("0.0.0.0", "none", False),
        ("127.0.0.1", "keys", True),
    ],
)
def test_keys_are_needed_off_loopback_unless_declined(host, auth, needed):
    assert Settings(host=host, auth=auth).needs_keys is needed


def test_engines_are_listed_by_direction():
    settings = load_settings({"MOTJUSTE_ENGINES": "eng-DE=Org/Model, ru-en=chat:tiny:1b"})
    assert [(engine.direction, engine.model, engine.chat_model) for engine in settings.engines] == [
        ("en-de", "Org/Model", ""),
        ("ru-en", "chat:tiny:1b", "tiny:1b"),
    ]


@pytest.mark.parametrize(
    "text", ["Org/Model", "en=Org/Model", "en-de=chat:", "en-de=a/b,en-de=c/d"]
)
def test_a_bad_list_of_engines_is_refused(text):
    with pytest.raises(SettingsError, match="MOTJUSTE_ENGINES must be"):
        load_settings({"MOTJUSTE_ENGINES": text})


@pytest.mark.parametrize(
    "variables",
    [{"MOTJUSTE_CHAT_KEY": "hidden word"}, {"MOTJUSTE_CHAT_URL": "http://me:hidden@localhost/v1"}],
)
def test_a_chat_endpoints_secrets_are_never_shown(variables):
    with pytest.raises(SettingsError) as raised:
        load_settings(variables)
    assert "hidden" not in raised.value.detail + repr(Settings(chat_key="hidden"))


def test_the_manual_lists_exactly_the_variables():
    manual = (Path(__file__).parents[2] / "docs" / "settings.md").read_text()
    listed = set(re.findall(r"`(MOTJUSTE_[A-Z_<>]+)`", manual))
    listed -= {"MOTJUSTE_CACHE", "MOTJUSTE_MIRROR"}  # the catalogue's
    assert {
        name.replace("<SERVICE>", service.upper()) for name in listed for service in SERVICES
    } == set(VARIABLES)
