"""Fetch a model, convert it, and put the result in its place in one step."""

import hashlib
import shutil
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from services.engine.conversion.checkpoint import Checkpoint, ConvertedModel, download
from services.engine.conversion.marian import convert_marian
from services.engine.conversion.t5 import convert_t5
from services.engine.layout import (
    DESCRIPTION,
    FORMAT_VERSION,
    SOURCE_PIECES,
    TARGET_PIECES,
    EngineError,
    ModelDescription,
    write_description,
)

# By the `model_type` of config.json.
CONVERTERS: dict[str, Callable[[Checkpoint], ConvertedModel]] = {
    "marian": convert_marian,
    "t5": convert_t5,
}
_STEPS = 3


def convert(origin: str, folder: Path) -> None:
    """`origin` is a folder or a hub name. Processes that start together convert it once."""
    partial = folder.with_name(f".{folder.name}.partial")
    try:
        with FileLock(folder.with_name(f".{folder.name}.lock")):
            if (folder / DESCRIPTION).exists():
                return
            # Downloads that were cut short stay here, and the next try keeps the whole files.
            source = Path(origin)
            if not source.is_dir():
                source = download(origin, partial / "download", CONVERTERS)
            model = partial / "model"
            shutil.rmtree(model, ignore_errors=True)
            model.mkdir(parents=True)
            _convert_with_progress(origin, source, model)
            shutil.rmtree(folder, ignore_errors=True)
            model.rename(folder)
            shutil.rmtree(partial)
    except OSError as error:
        raise EngineError(
            f"Converting it into {folder.parent} failed ({error}). MOTJUSTE_CACHE moves it."
        ) from error
    Console(stderr=True, soft_wrap=True).out(f"Converted {origin} into {folder}", highlight=False)


def _convert_with_progress(origin: str, source: Path, folder: Path) -> None:
    console = Console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(f"Reading {origin}", total=_STEPS)
        checkpoint = Checkpoint(source, CONVERTERS)
        try:
            model = CONVERTERS[checkpoint.config["model_type"]](checkpoint)
            model.spec.validate()
        except (LookupError, ValueError, TypeError, RuntimeError) as error:
            raise EngineError(f"Its files do not make a whole model ({error!r}).") from error
        bar.update(task, advance=1, description=f"Quantising {origin}")
        model.spec.optimize(quantization="int8")
        bar.update(task, advance=1, description=f"Writing {origin}")
        _write(model, folder)


def _write(model: ConvertedModel, folder: Path) -> None:
    model.spec.save(str(folder))
    shutil.copyfile(model.source_pieces, folder / SOURCE_PIECES)
    shutil.copyfile(model.target_pieces, folder / TARGET_PIECES)
    checksum = hashlib.sha256()
    for path in sorted(folder.iterdir()):
        with path.open("rb") as stream:
            checksum.update(hashlib.file_digest(stream, "sha256").digest())
    description = ModelDescription(
        FORMAT_VERSION, checksum.hexdigest(), model.prompts, model.target_tokens
    )
    write_description(folder, description)
