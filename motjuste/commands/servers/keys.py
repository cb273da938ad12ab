"""`motjuste keys`"""

import os
import secrets
from pathlib import Path

import click

from gateway.security.keys import KeyFile
from motjuste.serving.options import data_option
from shared.errors import FileError
from shared.settings import load_settings


def _key_file(data: Path | None) -> KeyFile:
    return KeyFile(load_settings(data=data).keys_file)


@click.group("keys")
def command() -> None:
    """Manage API keys. A running gateway sees a change on its next request."""


@command.command("add")
@click.argument("owner")
@click.option("--write", is_flag=True, help="Let the key change its owner's glossaries.")
@click.option(
    "--rate-limit",
    type=click.IntRange(0),
    help="Requests a minute, in place of the server's; 0 for any.",
)
@data_option
def add(owner: str, write: bool, rate_limit: int | None, data: Path | None) -> None:
    """Make a key and print it, once. Keys of one OWNER share their glossaries."""
    key, secret = _key_file(data).add(owner, write=write, rate_limit=rate_limit)
    click.echo(f"Key {key.id} for {owner}. Keep it now; only its hash is stored.", err=True)
    click.echo(secret)


@command.command("list")
@data_option
def list_keys(data: Path | None) -> None:
    """Print each key's id, owner, access, date and rate limit, separated by tabs."""
    for key in _key_file(data).all():
        limit = "default" if key.rate_limit is None else key.rate_limit
        click.echo(
            f"{key.id}\t{key.owner}\t{'write' if key.write else 'read'}\t{key.created}\t{limit}"
        )


@command.command("revoke")
@click.argument("key_id", metavar="ID")
@data_option
def revoke(key_id: str, data: Path | None) -> None:
    """Withdraw a key. Its owner's glossaries stay."""
    _key_file(data).revoke(key_id)
    click.echo(f"Key {key_id} is revoked.")


@command.command("setup")
@click.option(
    "--url",
    default="http://localhost:8000",
    show_default=True,
    help="Where users will find the gateway.",
)
@data_option
def setup(url: str, data: Path | None) -> None:
    """Make what a new deployment lacks: the token that MOTJUSTE_TOKEN_FILE names, and a first
    key."""
    if token_file := os.environ.get("MOTJUSTE_TOKEN_FILE"):
        _make_token(Path(token_file))
    keys = _key_file(data)
    click.echo(f"Mot Juste will answer at {url}")
    if keys.all():
        click.echo(
            "Use the API key from the first start, or make another with "
            "`motjuste keys add OWNER --write`."
        )
        return
    _, secret = keys.add("admin", write=True)
    click.echo(f"Your API key, shown this once: {secret}")
    click.echo(
        f"Give it to the web page, or try: curl -H 'Authorization: Bearer KEY' {url}/v1/languages"
    )


def _make_token(path: Path) -> None:
    try:
        if not path.exists() or not path.stat().st_size:
            path.touch(0o600)
            path.write_text(secrets.token_hex(24))
    except OSError as error:
        raise FileError(path, f"cannot be written ({error.strerror})") from error
