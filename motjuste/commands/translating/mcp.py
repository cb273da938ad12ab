"""`motjuste mcp`."""

import click

from gateway.assistants import require_sdk
from motjuste.commands.translating.connecting import Whereabouts, whereabouts_options


@click.command("mcp")
@click.option("--read-only", is_flag=True, help="Leave out the tools that add units and terms.")
@whereabouts_options
def command(whereabouts: Whereabouts, read_only: bool) -> None:
    """Serve an AI assistant by the Model Context Protocol, on standard input and output.

    The assistant starts this command itself. A server has the same tools at /mcp.
    """
    require_sdk()
    from gateway.assistants.server import make_server, make_tools

    make_server(make_tools(whereabouts.connect(), read_only=read_only)).run("stdio")
