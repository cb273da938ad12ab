"""TransType's simulated typist, who reads every offer and takes the longest that is right."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import islice, repeat
from pathlib import Path
from typing import Any

import click
import orjson

from shared.contracts.completion import KeyPress, Offer, Offers, RecentUnit
from shared.formats.records import Unit
from shared.text import Language, language

# The rows of the table, and what each sets in the request. The first three are those of the paper's
# table 4.
VARIANTS: dict[str, dict[str, Any]] = {
    "transtype": {"method": "transtype", "lexicon": "none"},
    "transtype-snp": {"method": "transtype", "lexicon": "snp"},
    "transtype-dist": {"method": "transtype", "lexicon": "dist"},
    "learned-steady": {"method": "learned", "steady": True},
    "learned": {"method": "learned"},
}


@dataclass
class Tally:
    """What it took to type some translations."""

    characters: int = 0
    keys: int = 0
    phrases: int = 0  # offers of more than one word that were taken

    @property
    def saved(self) -> float:
        return round(100 * (1 - self.keys / self.characters), 1) if self.characters else 0.0


def best_offer(offers: Sequence[Offer], wanted: str, typed: int, rules: Language) -> Offer | None:
    """The longest offer that the translation goes on with, and that ends where a word does.

    In a script without spaces, a word may end after any letter.
    """

    def fits(offer: Offer) -> bool:
        end = typed + len(offer.insert)
        if not offer.insert or not wanted.startswith(offer.insert, typed):
            return False
        inside_word = wanted[end - 1].isalnum() and wanted[end : end + 1].isalnum()
        return not inside_word or not (rules.spaced or rules.gap(wanted[:end], wanted[end:]))

    return max(filter(fits, offers), key=lambda offer: len(offer.insert), default=None)


def simulate(
    complete: Callable[[KeyPress], Offers],
    request: KeyPress,
    units: Iterable[Unit],
    related: Iterable[list[RecentUnit]] | None = None,
) -> Tally:
    """Type each translation. Taking an offer costs one key, and brings the space after it.

    `related` has what a live memory offers for each unit.
    """
    tally = Tally()
    rules = language(request.target)
    for (text, wanted), recent in zip(units, related or repeat([]), strict=False):
        sentence = replace(request, text=text, recent=recent)
        tally.characters += len(wanted)
        typed = 0
        while typed < len(wanted):
            offers = complete(replace(sentence, prefix=wanted[:typed])).offers
            offer = best_offer(offers, wanted, typed, rules)
            tally.keys += 1
            typed += len(offer.insert) if offer else 1
            if offer:
                typed += wanted.startswith(" ", typed)
                tally.phrases += offer.kind in ("phrase", "memory", "unit")
    return tally


@click.command("typing")
@click.argument("pairs", type=click.Path(exists=True, path_type=Path))
@click.option("--from", "source", required=True, help="The language of the sentences.")
@click.option("--to", "target", required=True, help="The language of their translations.")
@click.option(
    "--pack",
    type=click.Path(path_type=Path),
    envvar="MOTJUSTE_PACK",
    required=True,
    help="The pack directory.",
)
@click.option(
    "--variant",
    "variants",
    type=click.Choice(list(VARIANTS)),
    multiple=True,
    help="A row. [default: all]",
)
@click.option(
    "--choices",
    type=click.IntRange(1, 20),
    multiple=True,
    default=(1, 7),
    show_default=True,
    help="Offers shown.",
)
@click.option("--count", type=click.IntRange(1), help="Type only the first so many pairs.")
@click.option("--learn", is_flag=True, help="Add each typed pair to a live memory, and use that.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(
    pairs: Path,
    source: str,
    target: str,
    pack: Path,
    variants: Sequence[str],
    choices: Sequence[int],
    count: int | None,
    learn: bool,
    as_json: bool,
) -> None:
    """Count the keys that completion saves on PAIRS, a memory that the pack has not seen."""
    from gateway.context import direction
    from motjuste.evaluation.typing_memory import translate_in_order
    from motjuste.wiring import local_services
    from shared.contracts.base import Nothing
    from shared.formats.memories import read_units

    services = local_services(pack)
    summary = services.dictionary.summarise(Nothing())
    pair = direction(source, target, summary)
    translated = (unit for unit in read_units(pairs, pair.source, pair.target) if unit.target)
    units = list(islice(translated, count))
    possible = [name for name in VARIANTS if pair.memory_units or name.startswith("learned")]
    related = None
    if learn:
        job = translate_in_order(pair.source, pair.target, units)
        related = [sentence.related for sentence in job]
    rows = {}
    for name in variants or possible:
        requests = (
            KeyPress(summary.id, pair.source, pair.target, "", "", limit, **VARIANTS[name])
            for limit in choices
        )
        rows[name] = {
            request.limit: simulate(services.completion.complete, request, units, related)
            for request in requests
        }
    if as_json:
        figures = [
            {"variant": name, "choices": limit, "saved": tally.saved, **asdict(tally)}
            for name, row in rows.items()
            for limit, tally in row.items()
        ]
        click.echo(orjson.dumps({"pack": summary.id, "pairs": len(units), "results": figures}))
    else:
        click.echo(f"Pack {summary.id}, {pair.source} to {pair.target}, {len(units):,} pairs")
        click.echo(_table(rows))


def _table(rows: dict[str, dict[int, Tally]]) -> str:
    limits = next(iter(rows.values()))
    lines = [
        f"{'':16}" + "".join(f"{f'{limit} shown':>20}" for limit in limits),
        f"{'':16}" + f"{'saved %':>11}{'phrases':>9}" * len(limits),
    ]
    for name, row in rows.items():
        cells = (f"{tally.saved:11.1f}{tally.phrases:9,}" for tally in row.values())
        lines.append(f"{name:16}" + "".join(cells))
    return "\n".join(lines)
