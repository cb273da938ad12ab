from typing import Any

import click

from motjuste.serving.options import announce, server_options
from shared.settings import load_settings


@click.command("serve")
@server_options
def command(**options: Any) -> None:
    """Serve a pack from one server, with every service inside each worker.

    With no pack, it serves live memories and glossaries.
    """
    from motjuste.serving.server import serve

    serve(load_settings(**options), announce)
