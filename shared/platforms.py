"""Where Mot Juste runs."""

import sys

from shared.errors import MotJusteError


def require_supported_platform() -> None:
    """Called before the imports that would fail on Windows, which has no fork and no flock."""
    if sys.platform == "win32":
        raise MotJusteError(
            "Mot Juste runs on Linux and macOS. On Windows, install it inside WSL "
            "(`wsl --install`); its web page and API are then open to Windows programs.",
            code="unsupported_platform",
        )
