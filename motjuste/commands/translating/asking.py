"""The options that say whom to ask, and the printing of an answer."""

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from motjuste.client import Local, Remote

DEFAULT_URL = "http://127.0.0.1:8000"


def client_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command a `client`."""

    @click.option(
        "--pack", type=click.Path(path_type=Path), help="Answer from this pack, without a server."
    )
    @click.option(
        "--url", help=f"Ask this gateway.  [default: {DEFAULT_URL}, unless MOTJUSTE_PACK is set]"
    )
    @click.option("--key", help="The gateway's API key.")
    @wraps(command)
    def with_client(pack: Path | None, url: str | None, key: str | None, **options: Any) -> None:
        if pack and url:
            raise click.UsageError("Give --pack or --url, not both.")
        folder = pack or (None if url else os.environ.get("MOTJUSTE_PACK"))
        command(client=Local(folder) if folder else Remote(url or DEFAULT_URL, key), **options)

    return with_client


def print_suggestions(answer: dict[str, Any]) -> None:
    console = Console(highlight=False, markup=False, emoji=False)
    for unknown in answer["unknown"]:
        near = f" Did you mean {', '.join(unknown['near'])}?" if unknown["near"] else ""
        console.print(f"No translation of “{unknown['word']}” is known.{near}", style="yellow")
    if answer["degraded"]:
        console.print(f"Answered without: {', '.join(answer['degraded'])}.", style="yellow")
    if not answer["suggestions"]:
        console.print("No suggestions.")
        return
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in ("#", "Score", "Corpus"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("Suggestion")
    for rank, suggestion in enumerate(answer["suggestions"], 1):
        score = suggestion["score"]
        shown = f"{score:.3f}" if score <= 1 else f"{score:,.0f}"  # a probability, or a count
        table.add_row(str(rank), shown, f"{suggestion['frequency']:,}", _described(suggestion))
    console.print(table)


def _described(suggestion: dict[str, Any]) -> Text:
    notes = [suggestion["kind"], *([] if suggestion["attested"] else ["not attested"])]
    lines = [Text.assemble((suggestion["text"], "bold"), (f"  ({', '.join(notes)})", "dim"))]
    if suggestion["kind"] != "direct":
        lines += [
            Text(f"  {way}", "dim") for way in suggestion["via"] if ": dictionary (" not in way
        ]
    for example in suggestion["examples"]:
        sentence = Text(example["text"])
        for start, end in example["spans"]:
            sentence.stylize("bold cyan", start, end)
        lines.append(Text.assemble("  • ", sentence, (f" [{example['source']}]", "dim")))
    return Text("\n").join(lines)
