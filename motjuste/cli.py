"""The `motjuste` command. Commands load on use, so that `--help` is instant."""

from importlib import import_module
from typing import Any

import click

from shared.errors import MotJusteError

# Each is `command` in the module of its name under motjuste.commands.
COMMANDS = {
    "demo": "Get the starter data, build it, serve it and print an example.",
    "init": "Write a recipe for a language pair from the catalogue.",
    "build": "Turn a recipe into a pack.",
    "serve": "Serve a pack from one server.",
    "up": "Serve a pack with each service as its own server.",
    "service": "Run one service, or the gateway, as a container does.",
    "suggest": "Find equivalents for a phrase.",
    "lexicon": "Learn a word lexicon from a translation memory.",
    "terms": "Extract bilingual terms from a translation memory.",
    "align": "Turn a document and its translation into a memory.",
    "read": "Print the pairs in a file as they are understood.",
    "glossary": "Back up and restore glossaries.",
    "keys": "Manage API keys.",
    "verify": "Check that a pack is whole.",
    "rollback": "Make the previous pack live again.",
    "tune": "Refit the ranker's weights for a pack.",
    "evaluate": "Measure suggestions or typing on a test set.",
}


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"motjuste.commands.{cmd_name}").command if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except MotJusteError as error:
            raise click.ClickException(error.detail) from error


@click.group(cls=LazyGroup)
@click.version_option(package_name="motjuste")
def main() -> None:
    """Mot Juste finds what native writers say for the phrases that dictionaries get wrong."""
