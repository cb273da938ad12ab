"""Data that Python wheels and Debian packages carry. They are read as archives and never installed.

pip and apt do the downloading, so that the mirrors, proxies and signatures of the machine apply.
"""

import logging
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from motjuste.catalogue.cache import (
    FetchError,
    SourceMissing,
    cache_folder,
    checksum,
    locked,
    verify,
)
from motjuste.catalogue.download import fetch_url

# Seconds that pip or apt may take over one package.
TOOL_TIMEOUT = 900

_PIP_DOWNLOAD = (
    "download",
    "--no-deps",
    "--only-binary=:all:",
    "--ignore-requires-python",
    "--disable-pip-version-check",
)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Address:
    """A file or an archive on the web."""

    url: str
    # Globs for the files to take from an archive; none takes the file itself.
    members: tuple[str, ...] = ()
    sha256: str | None = None

    def download(self) -> Path:
        return fetch_url(self.url, self.sha256)


@dataclass(frozen=True)
class Wheel:
    """A Python wheel, and globs for the files to take from it."""

    name: str
    version: str
    sha256: str
    members: tuple[str, ...]

    def download(self) -> Path:
        path = cache_folder("packages") / f"{self.name}-{self.version}.whl"
        with locked(path), tempfile.TemporaryDirectory(prefix=".", dir=path.parent) as scratch:
            if not path.exists() or checksum(path) != self.sha256:
                requirement = f"{self.name}=={self.version}"
                _run([*_pip(), *_PIP_DOWNLOAD, "--dest", scratch, requirement], Path(), "pip")
                wheel = _only_file(Path(scratch), "*.whl")
                verify(wheel, self.sha256, f"The wheel of {self.name} {self.version}")
                wheel.replace(path)
        return path


@dataclass(frozen=True)
class Debian:
    """A Debian package, and globs for the files to take from it."""

    name: str
    version: str
    sha256: str
    members: tuple[str, ...]

    def download(self) -> Path:
        if not has_apt():
            raise SourceMissing(
                f"It comes in Debian's package {self.name}, and this machine has no apt."
            )
        path = cache_folder("packages") / f"{self.name}.deb"
        with locked(path), tempfile.TemporaryDirectory(prefix=".", dir=path.parent) as scratch:
            if not path.exists() or checksum(path) != self.sha256:
                try:
                    package = self._get(Path(scratch), [])
                except FetchError:
                    package = self._get(Path(scratch), _own_lists())
                package.replace(path)
        return path

    def _get(self, scratch: Path, settings: list[str]) -> Path:
        try:
            _run(["apt-get", *settings, "download", f"{self.name}={self.version}"], scratch, "apt")
        except FetchError:
            # Each release of Debian or Ubuntu keeps only its own version. apt checks that against a
            # signed index.
            _run(["apt-get", *settings, "download", self.name], scratch, "apt")
            log.warning(
                "apt has no %s %s, so the version that it has is used.", self.name, self.version
            )
        else:
            verify(
                _only_file(scratch, "*.deb"), self.sha256, f"The package {self.name} {self.version}"
            )
        return _only_file(scratch, "*.deb")


def has_apt() -> bool:
    return bool(shutil.which("apt-get") and shutil.which("dpkg-deb"))


def _own_lists() -> list[str]:
    """Settings for package lists of our own, since updating the system's needs root."""
    state = cache_folder("apt")
    cache_folder("apt/lists/partial")
    settings = [
        *("-o", f"Dir::State::Lists={state / 'lists'}"),
        *("-o", f"Dir::Cache={state}"),
        *("-o", "Acquire::Languages=none"),
    ]
    with locked(state):
        _run(["apt-get", *settings, "update"], state, "apt")
    return settings


def _pip() -> list[str]:
    """Environments made by pipx or uv have no pip of their own; Python carries one for
    ensurepip."""
    if find_spec("pip"):
        return [sys.executable, "-m", "pip"]
    for wheel in Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled").glob("pip-*.whl"):
        return [sys.executable, str(wheel / "pip")]
    if program := shutil.which("pip3") or shutil.which("pip"):
        return [program]
    raise SourceMissing("It comes in a Python wheel, and pip is not installed.")


def _run(command: list[str], folder: Path, tool: str) -> None:
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=TOOL_TIMEOUT,
        )
    except subprocess.TimeoutExpired as error:
        raise SourceMissing(f"{tool} did not finish in {TOOL_TIMEOUT // 60} minutes.") from error
    if done.returncode:
        errors = (
            re.findall(r"(?m)^(?:E|ERROR): (.*)", done.stderr)
            or done.stderr.splitlines()
            or ["no message"]
        )
        raise SourceMissing(f"{tool} failed: {errors[-1].rstrip('.')}.")


def _only_file(folder: Path, pattern: str) -> Path:
    for path in folder.glob(pattern):
        return path
    raise FetchError("The download left no file.")
