"""Mot Juste finds what native writers say for the phrases that dictionaries get wrong."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shared.errors import MotJusteError
from shared.platforms import require_supported_platform

if TYPE_CHECKING:
    from motjuste.build.pipeline import build as build_pack
    from motjuste.client import Local, Remote

__all__ = ["Local", "MotJusteError", "Remote", "build_pack"]

_HOMES = {
    "Local": ("motjuste.client", "Local"),
    "Remote": ("motjuste.client", "Remote"),
    "build_pack": ("motjuste.build.pipeline", "build"),
}


def __getattr__(name: str) -> Any:
    # Loaded on use, so that the command line starts at once.
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    require_supported_platform()
    module, attribute = _HOMES[name]
    return getattr(import_module(module), attribute)
