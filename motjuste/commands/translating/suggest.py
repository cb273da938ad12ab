"""`motjuste suggest`."""

import json
from typing import Any

import click

from motjuste.client import Local, Remote
from motjuste.commands.translating.asking import client_options, print_suggestions
from shared.contracts.ranking import METHODS, TAG_PLACES


@click.command("suggest")
@click.argument("text")
@click.option("--from", "source", required=True, help="The language of the text.")
@click.option("--to", "target", required=True, help="The language to translate into.")
@click.option("--context", default="", help="The sentence that the text stands in.")
@click.option("--limit", default=10, show_default=True, help="How many suggestions.")
@click.option("--examples", default=1, show_default=True, help="Sentences for each.")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option(
    "--semantic-filter", is_flag=True, help="Only words that share a tag with the query's."
)
@click.option("--tag", "tags", multiple=True, help="Only words with this tag; may be repeated.")
@click.option(
    "--tags-on",
    type=click.Choice(TAG_PLACES),
    default=TAG_PLACES[0],
    help="Which words need the tag.",
)
@click.option("--contains", default="", help="Only suggestions with this word.")
@click.option(
    "--dictionary-word", is_flag=True, help="Only suggestions with a dictionary translation."
)
@click.option(
    "--glossary", "glossaries", multiple=True, help="Obey this glossary; may be repeated."
)
@click.option("--json", "as_json", is_flag=True, help="Print the answer as /v1/suggest gives it.")
@client_options
def command(client: Local | Remote, as_json: bool, **fields: Any) -> None:
    """Find what native writers say for a phrase."""
    answer = client.suggest(**fields)
    if as_json:
        click.echo(json.dumps(answer, ensure_ascii=False, indent=2))
    else:
        print_suggestions(dict(answer))
