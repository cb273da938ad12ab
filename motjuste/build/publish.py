"""Assemble a pack beside the live one, sync it, and switch the pointer."""

import fcntl
import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from motjuste.build.steps import Output, digest_of
from shared.errors import PackError
from shared.pack.home import PACK_ID, PackHome, sync
from shared.pack.pack import FORMAT_VERSION, MANIFEST, Pack, checksum
from shared.pack.stores import link_or_copy

# The live pack and those that `motjuste rollback` can return to. Packs share the files that did not
# change.
KEPT_PACKS = 3
_DRAFT = "draft"


@contextmanager
def building_in(home: PackHome) -> Iterator[None]:
    """Hold the directory's one build lock, and clear away what an interrupted build left."""
    home.versions.mkdir(parents=True, exist_ok=True)
    with (home.path / "build.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise PackError(
                f"Another build is writing to {home.path}. Wait for it to end."
            ) from error
        shutil.rmtree(home.path / _DRAFT, ignore_errors=True)
        try:
            yield
        finally:
            shutil.rmtree(home.path / _DRAFT, ignore_errors=True)


def publish(home: PackHome, folders: Mapping[str, Output], description: dict[str, Any]) -> Pack:
    files = {
        f"{folder}/{name}": facts
        for folder, part in sorted(folders.items())
        for name, facts in part.files.items()
    }
    manifest = {"format": FORMAT_VERSION, **description, "files": files}
    pack_id = digest_of(manifest)
    draft = home.path / _DRAFT
    final = home.versions / pack_id
    for folder, part in folders.items():
        (draft / folder).mkdir(parents=True, exist_ok=True)
        for name in part.files:
            (draft / folder / name).parent.mkdir(parents=True, exist_ok=True)
            link_or_copy(part / name, draft / folder / name)
    (draft / MANIFEST).write_text(
        json.dumps({"id": pack_id, **manifest}, indent=1, ensure_ascii=False), "utf-8"
    )
    for path in [*draft.rglob("*"), draft]:
        sync(path)
    if final.exists():
        _repair(final, draft)
    else:
        draft.rename(final)
    sync(home.versions)

    history = list(dict.fromkeys([pack_id, *home.history()]))[:KEPT_PACKS]
    home.point_to(history)
    for old in list(home.versions.iterdir()):
        if old.name not in history and PACK_ID.fullmatch(old.name):
            shutil.rmtree(old, ignore_errors=True)
    return Pack(final)


def _repair(existing: Path, draft: Path) -> None:
    """The same pack was built before and may be live, so only its damaged files are replaced, one
    by one."""
    for fresh in [path for path in draft.rglob("*") if path.is_file()]:
        old = existing / fresh.relative_to(draft)
        if not old.exists() or not (old.samefile(fresh) or checksum(old) == checksum(fresh)):
            old.parent.mkdir(parents=True, exist_ok=True)
            fresh.replace(old)
            sync(old.parent)
