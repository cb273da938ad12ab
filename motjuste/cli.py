"""The `motjuste` command. Commands load on use, so that `--help` is instant."""

from importlib import import_module
from typing import Any, NamedTuple

import click

from shared.errors import MotJusteError
from shared.platforms import require_supported_platform


class Command(NamedTuple):
    """A command that is not loaded yet: `command` in motjuste/commands/FOLDER/NAME.py."""

    folder: str
    summary: str


COMMANDS = {
    "demo": Command("packs", "Get the starter data, build it, serve it and print an example."),
    "init": Command("packs", "Write a recipe from public data and your files."),
    "build": Command("packs", "Turn your files, or a recipe, into a pack."),
    "serve": Command("servers", "Serve a pack from one server."),
    "up": Command("servers", "Serve a pack with each service as its own server."),
    "service": Command("servers", "Run one service, or the gateway, as a container does."),
    "suggest": Command("translating", "Find equivalents for a phrase."),
    "mcp": Command("translating", "Serve an AI assistant on standard input and output."),
    "lexicon": Command("files", "Learn a word lexicon from a translation memory."),
    "terms": Command("files", "Extract bilingual terms from a translation memory."),
    "align": Command("files", "Turn a document and its translation into a memory."),
    "read": Command("files", "Print the pairs in a file as they are understood."),
    "check": Command("files", "Find faults in the translations of a bilingual file."),
    "pretranslate": Command("files", "Fill an XLIFF or PO file from memories."),
    "glossary": Command("servers", "Back up and restore glossaries."),
    "memory": Command("servers", "Back up and restore live memories."),
    "keys": Command("servers", "Manage API keys."),
    "verify": Command("packs", "Check that a pack is whole."),
    "upgrade": Command("packs", "Add this release's stores to an older pack."),
    "rollback": Command("packs", "Make the previous pack live again."),
    "tune": Command("packs", "Refit the ranker's weights for a pack."),
    "evaluate": Command("packs", "Measure suggestions or typing on a test set."),
}


class LazyGroup(click.Group):
    """Imports a command only when it is asked for, so that the others start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        require_supported_platform()
        module = import_module(f"motjuste.commands.{COMMANDS[cmd_name].folder}.{cmd_name}")
        command: click.Command = module.command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, command.summary) for name, command in COMMANDS.items()])

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except MotJusteError as error:
            raise click.ClickException(error.detail) from error


@click.group(cls=LazyGroup)
@click.version_option(package_name="motjuste")
def main() -> None:
    """Mot Juste finds what native writers say for the phrases that dictionaries get wrong."""
