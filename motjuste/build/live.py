"""Copies a live memory into a TMX file, for a recipe that names one."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import requests
from xxhash import xxh3_64_hexdigest

from gateway.memories.exporting import export
from gateway.security.access import LOCAL
from motjuste.recipe import Recipe
from services.memory.kind import MEMORIES
from services.memory.service import MemoryService
from shared.contracts.memory import UnitScan
from shared.errors import FileError, MotJusteError
from shared.formats.writers import whole_file
from shared.settings import is_loopback, load_settings
from shared.storage.database import open_existing

TIMEOUT_SECONDS = 65  # of silence from the server
CHUNK_BYTES = 1 << 20


def copy_live_memory(recipe: Recipe, table: Mapping[str, Any], folder: Path) -> Path:
    """The same units always make the same file, so a build with nothing new to learn is quick."""
    own_folder = folder / xxh3_64_hexdigest(repr(sorted(table.items())).encode())
    own_folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = own_folder / "live.tmx"
    chunks = _from_server(recipe, table) if "server" in table else _from_folder(recipe, table)
    with whole_file(path) as file:
        file.writelines(chunks)
    return path


def _from_folder(recipe: Recipe, table: Mapping[str, Any]) -> Iterator[bytes]:
    folder = load_settings(data=recipe.locate(table["data"]) if "data" in table else None).memories
    open_existing(folder, MEMORIES)
    approved = True if table.get("approved") else None
    scan = UnitScan(table.get("owner", LOCAL.owner), table["live"], approved=approved)
    return export(MemoryService(folder), scan).chunks


def _from_server(recipe: Recipe, table: Mapping[str, Any]) -> Iterator[bytes]:
    server = table["server"].rstrip("/")
    url = f"{server}/v1/memories/{quote(table['live'], safe='')}/export"
    query = {"approved": "true"} if table.get("approved") else {}
    try:
        with requests.Session() as session:
            session.trust_env = not is_loopback(urlsplit(server).hostname or "")
            if "key_file" in table:
                key = _read_key(recipe.locate(table["key_file"]))
                session.headers["Authorization"] = f"Bearer {key}"
            response = session.get(url, params=query, stream=True, timeout=TIMEOUT_SECONDS)
            if not response.ok:
                raise MotJusteError(f"{server} refused the live memory: {_reason(response)}")
            yield from response.iter_content(CHUNK_BYTES)
    except (requests.RequestException, ValueError) as error:
        raise MotJusteError(
            f"The live memory cannot be read from {server} ({type(error).__name__}). "
            "Check `server`, and that it is running.",
            code="no_gateway",
        ) from error


def _read_key(path: Path) -> str:
    try:
        return path.read_text("ascii").strip()
    except (OSError, UnicodeDecodeError) as error:
        raise FileError(path, "it cannot be read as a file that holds an API key.") from error


def _reason(response: requests.Response) -> str:
    try:
        return str(response.json()["detail"])
    except (ValueError, KeyError, TypeError):
        return f"{response.status_code} {response.reason}."
