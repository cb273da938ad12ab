"""A server's settings. Each field is the variable `MOTJUSTE_<NAME>`, checked at start-up."""

import base64
import difflib
import ipaddress
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from shared.errors import MotJusteError
from shared.languages import base_language

PREFIX = "MOTJUSTE_"
PACK_SERVICES = (
    "dictionary",
    "similarity",
    "bigrams",
    "ranking",
    "semantics",
    "concordance",
    "terminology",
    "completion",
)
STANDARD_SERVICES = (*PACK_SERVICES, "glossary", "memory")
SERVICES = (*STANDARD_SERVICES, "engine")  # which runs only where it is configured
SHORTEST_TOKEN = 16
SHORTEST_WEBHOOK_SECRET = 24  # bytes, as Standard Webhooks asks
LOG_LEVELS = ("debug", "info", "warning", "error")
# How like a setting's name a stray variable must be to count as its misspelling. Lower catches more
# slips, and refuses more variables that are another tool's.
MISSPELLING_LIKENESS = 0.85

Network = ipaddress.IPv4Network | ipaddress.IPv6Network
LOOPBACK = (ipaddress.IPv4Network("127.0.0.0/8"), ipaddress.IPv6Network("::1"))


class SettingsError(MotJusteError):
    """A variable or an option that a server cannot start with."""

    code = "bad_settings"


@dataclass(frozen=True)
class EngineSetting:
    """The translation engine of one direction."""

    source: str
    target: str
    model: str  # a hub name, a folder, or chat:MODEL

    @property
    def direction(self) -> str:
        return f"{self.source}-{self.target}"

    @property
    def chat_model(self) -> str:
        """The model to ask the chat endpoint for; empty for a local one."""
        return self.model.removeprefix("chat:") if self.model.startswith("chat:") else ""


def parse_engines(texts: Iterable[str]) -> tuple[EngineSetting, ...]:
    """Raises a ValueError that says what is wanted."""
    engines = []
    for text in texts:
        match = re.fullmatch(r"([A-Za-z]{2,3})-([A-Za-z]{2,3})=(?!chat:$)(.+)", text.strip())
        if not match:
            raise ValueError("two language codes and a model, as in en-de=google-t5/t5-small")
        source, target = map(base_language, match.group(1, 2))
        engines.append(EngineSetting(source, target, model=match[3].strip()))
    if len({engine.direction for engine in engines}) < len(engines):
        raise ValueError("one engine at most for each direction")
    return tuple(engines)


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise ValueError(f"a whole number from {least} to {most}")
        return int(text)

    return parse


def _seconds(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not 0 < float(text) < math.inf:
        raise ValueError("a number of seconds above 0")
    return float(text)


def _choice(*words: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in words:
            raise ValueError(f"one of {', '.join(words)}")
        return text.lower()

    return parse


def _switch(text: str) -> bool:
    return _choice("true", "false", "1", "0")(text) in ("true", "1")


def _list_of(pattern: str, wanted: str) -> Callable[[str], tuple[str, ...]]:
    def parse(text: str) -> tuple[str, ...]:
        items = tuple(item.strip().rstrip("/").lower() for item in text.split(","))
        if not all(re.fullmatch(pattern, item) for item in items):
            raise ValueError(f"{wanted}, separated by commas")
        return items

    return parse


def _redis_url(text: str) -> str:
    if not re.fullmatch(r"(rediss?(\+sentinel|\+cluster)?|unix)://\S+", text):
        raise ValueError("an address such as redis://localhost:6379/0")
    return text


def _chat_url(text: str) -> str:
    if not re.fullmatch(r"https?://[^\s/@?#]+(/[^\s?#]*)?", text):
        raise ValueError("an address such as http://localhost:11434/v1, with no password or query")
    return text.rstrip("/").removesuffix("/chat/completions")


def _chat_key(text: str) -> str:
    if not re.fullmatch("[!-~]+", text):
        raise ValueError("ASCII characters with no space")
    return text


def _token(text: str) -> str:
    if not re.fullmatch(rf"[!-~]{{{SHORTEST_TOKEN},}}", text):
        raise ValueError(f"at least {SHORTEST_TOKEN} ASCII characters with no space")
    return text


def _webhook_secret(text: str) -> bytes:
    try:
        secret = base64.b64decode(text.removeprefix("whsec_"), validate=True)
    except ValueError:
        secret = b""
    if len(secret) < SHORTEST_WEBHOOK_SECRET:
        raise ValueError(
            f"at least {SHORTEST_WEBHOOK_SECRET} bytes in Base64, as from `openssl rand -base64 32`"
        )
    return secret


_HOST = r"([\w.-]+|\[[0-9a-f:]+\])"
_addresses = _list_of(rf"(http://)?{_HOST}:\d{{1,5}}", "addresses such as host:8000")
_origins = _list_of(
    rf"[a-z][\w+.-]*://{_HOST}(:\d{{1,5}})?", "origins such as https://cat.example.org"
)


def _networks(text: str) -> tuple[Network, ...]:
    if text.lower() == "none":
        return ()
    try:
        return tuple(ipaddress.ip_network(item.strip(), strict=False) for item in text.split(","))
    except ValueError:
        raise ValueError("none, or addresses such as 10.0.0.0/8, separated by commas") from None


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _default_data() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "motjuste"


@dataclass(frozen=True)
class Settings:
    """docs/settings.md says what each one does and trades."""

    pack: Path | None = None
    data: Path = field(default_factory=_default_data)
    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 0
    concurrency: int = 32
    deadline: float = 4.0
    redis: str = field(default="", repr=False)
    cache: bool = True  # from MOTJUSTE_CACHE_ANSWERS, as MOTJUSTE_CACHE is the folder of downloads
    cache_seconds: int = 86_400
    cache_megabytes: int = 32
    auth: str = "auto"
    keys: Path | None = None
    rate_limit: int = 6000
    token: str = field(default="", repr=False)
    webhook_secret: bytes = field(default=b"", repr=False)
    cors_origins: tuple[str, ...] = ()
    allowed_hosts: tuple[str, ...] = ()
    trusted_proxies: tuple[Network, ...] = LOOPBACK
    log_level: str = "info"
    log_queries: bool = False
    engines: tuple[EngineSetting, ...] = ()
    # On 200 tuning phrases, five beams took half the time in a batch and found as many first
    # wordings, but 63% in place of 67% in the first five.
    engine_beams: int = 10
    engine_threads: int = 1
    chat_url: str = ""
    chat_key: str = field(default="", repr=False)
    # From MOTJUSTE_<SERVICE>_URL.
    replicas: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def glossaries(self) -> Path:
        return self.data / "glossaries"

    @property
    def memories(self) -> Path:
        return self.data / "memories"

    @property
    def keys_file(self) -> Path:
        return self.keys or self.data / "keys.json"

    @property
    def needs_keys(self) -> bool:
        return self.auth == "keys" or (self.auth == "auto" and not is_loopback(self.host))

    def logs(self, level: str) -> bool:
        return LOG_LEVELS.index(level) >= LOG_LEVELS.index(self.log_level)


_PARSERS: dict[str, Callable[[str], Any]] = {
    "pack": _path,
    "data": _path,
    "host": str,
    "port": _whole(0, 65_535),
    "workers": _whole(0, 256),
    "concurrency": _whole(1, 512),
    "deadline": _seconds,
    "redis": _redis_url,
    "cache_answers": _switch,
    "cache_seconds": _whole(1, 365 * 86_400),
    "cache_megabytes": _whole(1, 65_536),
    "auth": _choice("auto", "keys", "none"),
    "keys": _path,
    "rate_limit": _whole(0, 10**9),
    "token": _token,
    "webhook_secret": _webhook_secret,
    "cors_origins": _origins,
    "allowed_hosts": _list_of(_HOST, "host names with no port"),
    "trusted_proxies": _networks,
    "log_level": _choice(*LOG_LEVELS),
    "log_queries": _switch,
    "engines": lambda text: parse_engines(text.split(",")),
    "engine_beams": _whole(1, 32),
    "engine_threads": _whole(1, 64),
    "chat_url": _chat_url,
    "chat_key": _chat_key,
    **{f"{service}_url": _addresses for service in SERVICES},
}
# Never echoed; also read from the file that MOTJUSTE_<NAME>_FILE names.
_SECRETS = ("token", "redis", "chat_key", "webhook_secret")
VARIABLES = tuple(
    PREFIX + name.upper() for name in (*_PARSERS, *(f"{secret}_file" for secret in _SECRETS))
)


def load_settings(environment: Mapping[str, str] = os.environ, **options: Any) -> Settings:
    """The environment's settings, overridden by the command-line options that are not None."""
    texts = {
        name: text.strip()
        for name, text in environment.items()
        if name.startswith(PREFIX) and text.strip()
    }
    _refuse_misspellings(texts)
    for secret in _SECRETS:
        if path := texts.get(f"{PREFIX}{secret.upper()}_FILE"):
            texts[PREFIX + secret.upper()] = _read_secret(secret, path)
    values = {
        name: _parse(name, text) for name in _PARSERS if (text := texts.get(PREFIX + name.upper()))
    }
    replicas = {
        service: values.pop(f"{service}_url") for service in SERVICES if f"{service}_url" in values
    }
    values["cache"] = values.pop("cache_answers", True)
    names = [setting.name for setting in fields(Settings)]
    given = {name: options[name] for name in names if options.get(name) is not None}
    if given.get("redis"):
        _parse("redis", given["redis"])
    return Settings(**{"replicas": replicas, **values, **given})


def _parse(name: str, text: str) -> Any:
    try:
        return _PARSERS[name](text)
    except ValueError as wanted:
        # An address that is refused may hold a password.
        given = "" if name in (*_SECRETS, "chat_url") else f", not {text!r}"
        raise SettingsError(f"{PREFIX}{name.upper()} must be {wanted}{given}.") from None


def _read_secret(name: str, path: str) -> str:
    try:
        return Path(path).read_text().strip()
    except (OSError, ValueError) as error:
        raise SettingsError(f"{PREFIX}{name.upper()}_FILE cannot be read ({error}).") from None


def _refuse_misspellings(texts: Mapping[str, str]) -> None:
    # Only near misses: Kubernetes and other tools set variables of their own under any prefix.
    known = [variable.removeprefix(PREFIX) for variable in VARIABLES]
    for name in texts.keys() - set(VARIABLES):
        given = name.removeprefix(PREFIX)
        if meant := difflib.get_close_matches(given, known, n=1, cutoff=MISSPELLING_LIKENESS):
            raise SettingsError(f"{name} is not a setting. Did you mean {PREFIX}{meant[0]}?")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"
