from typing import Any

import click

from motjuste.serving.options import server_options
from shared.settings import SERVICES, SettingsError, load_settings


@click.command("service")
@click.argument("name", type=click.Choice(("gateway", *SERVICES)))
@server_options
def command(name: str, **options: Any) -> None:
    """Run one service, or the gateway, as a container does.

    All need the same MOTJUSTE_TOKEN. The gateway finds each service at MOTJUSTE_<SERVICE>_URL.
    """
    from motjuste.serving.server import serve

    settings = load_settings(**options)
    if name == "gateway" and not (settings.token and "dictionary" in settings.replicas):
        raise SettingsError(
            "The gateway needs MOTJUSTE_TOKEN, MOTJUSTE_DICTIONARY_URL and the like "
            "for each other service. To run everything on this machine, use `motjuste up`."
        )
    serve(settings, role=name)
