"""Find a model's converted folder, and make it if this is the first time."""

import hashlib
import importlib.util
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from services.engine.layout import DESCRIPTION, FORMAT_VERSION, EngineError

EXTRA_MODULES = ("ctranslate2", "filelock", "huggingface_hub", "safetensors", "sentencepiece")
_HUB_NAME = re.compile(r"\w[\w.-]*/\w[\w.-]*")


def converted_model(name: str, cache: Callable[[], Path]) -> Path:
    """`name` is a hub name, a folder as the hub would hold, or a folder converted already."""
    if missing := [module for module in EXTRA_MODULES if not importlib.util.find_spec(module)]:
        raise EngineError(
            f"The engine {name} needs {missing[0]}, which is part of the extra `engine`. "
            "In Mot Juste's folder, run: pip install '.[engine]'"
        )
    folder = Path(name).expanduser()
    if (folder / DESCRIPTION).exists():
        return folder
    if folder.is_dir():
        origin = str(folder.resolve())
        converted = cache() / _cache_name(folder.resolve().name, _folder_state(folder))
    elif _HUB_NAME.fullmatch(name):
        origin = name
        converted = cache() / _cache_name(name.replace("/", "--"), name)
    else:
        raise EngineError(
            f"The engine {name} is neither a folder nor a hub name such as "
            "Helsinki-NLP/opus-mt-en-de. For a chat endpoint's model, write chat:MODEL."
        )
    if not (converted / DESCRIPTION).exists():
        _convert(origin, converted)
    return converted


def _cache_name(label: str, identity: str) -> str:
    digest = hashlib.sha256(f"{FORMAT_VERSION} {identity}".encode()).hexdigest()
    return f"{label}-{digest[:12]}"


def _folder_state(folder: Path) -> str:
    """Changes when a file does, so that a model that was trained further is converted again."""
    files = sorted(path for path in folder.resolve().iterdir() if path.is_file())
    return repr([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in files])


def _convert(origin: str, converted: Path) -> None:
    """Another process does it, so that no server keeps the full weights or imports torch."""
    command = [sys.executable, "-P", "-m", "services.engine.conversion", origin, str(converted)]
    result = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        cause = result.stdout.strip() or f"The converter ended with status {result.returncode}."
        raise EngineError(f"The engine {origin} cannot be used. {cause}")
