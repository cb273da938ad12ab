"""Give a pack the stores that this release derives, without its recipe or its inputs."""

from collections.abc import Iterator
from pathlib import Path

import lmdb

from motjuste.build.phrasing import steps as phrasing
from motjuste.build.publish import building_in, publish
from motjuste.build.steps import Output, Step, StepCache, digest_of
from motjuste.build.workers import BuildLimits, executor_for
from motjuste.integrity import require_whole
from services.terminology.phrase_table import phrase_folder
from shared.errors import PackError
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.usage import usage_folder


def missing_stores(pack: Pack) -> list[str]:
    """The folders that `upgrade` would add."""
    wanted = [usage_folder(code) for code in pack.manifest["lemmatisers"]]
    wanted += [
        phrase_folder(direction.source, direction.target)
        for direction in pack.summary.directions
        if direction.memory_units
    ]
    names = pack.manifest["files"]
    return [folder for folder in wanted if not any(name.startswith(f"{folder}/") for name in names)]


def upgrade(path: Path, workers: int | None = None) -> Pack:
    """Make the upgraded pack live. The old one shares its files, and stays for a rollback."""
    home = PackHome(path.absolute())
    if not missing_stores(home.live()):
        return home.live()
    try:
        with building_in(home), executor_for(BuildLimits(workers=workers)) as executor:
            old = require_whole(home.live())
            missing = missing_stores(old)
            steps = {folder: step for folder, step in _steps(old) if folder in missing}
            derived = dict(StepCache(home.path / "steps", executor).run(steps))
            tops = {name.partition("/")[0] for name in old.manifest["files"]}
            folders = {top: _part(old, top) for top in tops} | derived
            given = ("id", "format", "files")
            description = {key: value for key, value in old.manifest.items() if key not in given}
            return publish(home, folders, description)
    except (OSError, lmdb.Error) as error:
        cause = getattr(error, "strerror", None) or error
        raise PackError(
            f"{home.path} cannot be written ({cause}). Its pack is untouched."
        ) from error


def _steps(pack: Pack) -> Iterator[tuple[str, Step]]:
    vocabularies = {
        code: _part(pack, f"vocabulary/{code}") for code in pack.manifest["lemmatisers"]
    }
    for code, words in vocabularies.items():
        yield usage_folder(code), Step(phrasing.usage, _part(pack, f"concordance/{code}"), words)
    for direction in pack.summary.directions:
        codes = (direction.source, direction.target)
        memory = _part(pack, f"terminology/{'-'.join(sorted(codes))}")
        step = Step(phrasing.phrase_table, memory, *map(vocabularies.__getitem__, codes))
        yield phrase_folder(*codes), step


def _part(pack: Pack, folder: str) -> Output:
    """One of the pack's folders, as if a step had just made it."""
    files = {
        name.removeprefix(f"{folder}/"): facts
        for name, facts in pack.manifest["files"].items()
        if name.startswith(f"{folder}/")
    }
    return Output(digest_of(files), pack.root / folder, files, facts={})
