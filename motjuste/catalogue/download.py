"""Downloads over HTTP that resume where they stopped, and take their name only when whole."""

import hashlib
import os
import re
import time
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING
from urllib.parse import unquote, urlsplit

from motjuste.catalogue.cache import (
    FetchError,
    SourceMissing,
    cache_folder,
    checksum,
    locked,
    verify,
)

if TYPE_CHECKING:
    from requests import Response

# Seconds to connect, and to wait for the next bytes.
TIMEOUT = (10, 60)
# Failures in a row, with no bytes gained, before giving up; and the seconds between them.
ATTEMPTS = 3
PAUSE = 0.5
BLOCK = 1 << 16
# Characters kept of a file's name, well within what file systems allow.
LONGEST_NAME = 100

_BUSY = (429, 500, 502, 503, 504)
_UNFINISHED_DATA = re.compile(r"\.(gz|dz|xz|bz2|zip|tgz|tar|tsv|csv|tmx)\.part$")


class _Interrupted(Exception):
    """A failure that another attempt may get past."""


def fetch_url(url: str, sha256: str | None = None) -> Path:
    """The file at an address, under its own name, since readers take hints from that.

    With MOTJUSTE_MIRROR set, `https://host/path` is asked for as `$MOTJUSTE_MIRROR/host/path`.
    """
    try:
        address = urlsplit(url)
    except ValueError as error:
        raise FetchError(f"{url!r} is not an address ({error}).") from error
    shown = address._replace(netloc=address.netloc.rpartition("@")[2], query="").geturl()
    if address.scheme not in ("http", "https") or not address.netloc:
        raise FetchError(
            f"{shown!r} is not an http or https address. For a file on this machine, use `path`."
        )
    name = _file_name(address.path)
    digest = hashlib.sha256(url.encode()).hexdigest()[:16]
    path = cache_folder(f"downloads/{digest}") / name
    with locked(path):
        if not path.exists() or (sha256 and checksum(path) != sha256.lower()):
            partial = path.with_name(f".{name}.part")
            mirror = os.environ.get("MOTJUSTE_MIRROR", "").rstrip("/")
            _download(f"{mirror}/{shown.partition('://')[2]}" if mirror else url, shown, partial)
            verify(partial, sha256, shown)
            partial.replace(path)
    return path


def _file_name(url_path: str) -> str:
    name = PurePosixPath(unquote(url_path)).name
    safe = re.sub(r"[^\w.+-]", "_", name).lstrip(".")
    return safe[-LONGEST_NAME:] or "download"


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _download(url: str, shown: str, partial: Path) -> None:
    failures = 0
    furthest = _size(partial)
    while True:
        try:
            return _attempt(url, shown, partial)
        except _Interrupted as error:
            failures = 0 if _size(partial) > furthest else failures + 1
            furthest = max(furthest, _size(partial))
            if failures >= ATTEMPTS:
                raise SourceMissing(
                    f"Could not download {shown}: {error}. Running again resumes it."
                ) from error
            time.sleep(PAUSE * failures)


def _attempt(url: str, shown: str, partial: Path) -> None:
    import requests
    from urllib3.exceptions import HTTPError

    # The server's mark for the edition that the partial file belongs to: two editions must never be
    # spliced.
    edition = partial.with_suffix(".edition")
    start = _size(partial) if _size(edition) else 0
    headers = {"Accept-Encoding": "identity", "User-Agent": "motjuste"}
    if start:
        headers |= {"Range": f"bytes={start}-", "If-Range": edition.read_text()}
    try:
        with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT) as response:
            is_resumed = response.status_code == 206
            is_in_place = response.headers.get("Content-Range", "").startswith(f"bytes {start}-")
            if response.status_code == 416 or (is_resumed and not is_in_place):
                edition.unlink(missing_ok=True)
                raise _Interrupted("the server could not resume it")
            _check(response, shown, partial)
            if not is_resumed:
                partial.unlink(missing_ok=True)
                edition.write_text(_edition(response))
            _save(response, partial)
    except requests.exceptions.SSLError as error:
        raise FetchError(f"Could not download {shown}: its certificate is not trusted.") from error
    except (requests.RequestException, HTTPError) as error:
        cause = (
            "no answer in time" if isinstance(error, requests.Timeout) else "the connection failed"
        )
        raise _Interrupted(cause) from error
    edition.unlink(missing_ok=True)


def _edition(response: "Response") -> str:
    """If-Range takes a strong ETag or a date."""
    tag = response.headers.get("ETag", "W/")
    return response.headers.get("Last-Modified", "") if tag.startswith("W/") else tag


def _check(response: "Response", shown: str, partial: Path) -> None:
    answer = f"the server answered {response.status_code} {response.reason}"
    if response.status_code in _BUSY:
        raise _Interrupted(answer)
    if response.status_code not in (200, 206):
        raise SourceMissing(f"Could not download {shown}: {answer}. Check the address.")
    # A login page or an error page would otherwise be cached as the data.
    is_page = response.headers.get("Content-Type", "").startswith("text/html")
    if is_page and _UNFINISHED_DATA.search(partial.name):
        raise SourceMissing(
            f"Could not download {shown}: the server sent a web page in its place. "
            "Check the address."
        )


def _save(response: "Response", partial: Path) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    length = response.headers.get("Content-Length", "")
    columns = ("{task.description}", BarColumn(), DownloadColumn(), TimeRemainingColumn())
    progress = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    total = _size(partial) + int(length) if length.isdecimal() else None
    with partial.open("ab") as stream, progress:
        task = progress.add_task(partial.stem[1:], total=total, completed=_size(partial))
        # urllib3 raises if the body is shorter than its stated length.
        for block in response.raw.stream(BLOCK, decode_content=False):
            progress.advance(task, stream.write(block))
        stream.flush()
        os.fsync(stream.fileno())
