"""Tools for AI assistants, by the Model Context Protocol.

The modules here need the `mcp` extra: call `require_sdk` before importing one.
"""

from importlib.util import find_spec

from shared.errors import MotJusteError


class McpNotInstalled(MotJusteError):
    """/mcp or `motjuste mcp` was asked for, and Mot Juste is installed without its `mcp` extra."""

    code = "mcp_not_installed"
    status = 501


def require_sdk() -> None:
    if find_spec("mcp") is None:
        raise McpNotInstalled(
            "The Model Context Protocol needs Mot Juste's `mcp` extra. Install it, as in "
            '`pip install ".[mcp]"`, and start again.'
        )
