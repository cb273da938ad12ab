"""`motjuste pretranslate`."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import click

from gateway.client.methods import ApiClient
from motjuste.client import ServicesClient
from motjuste.commands.files.checkers import is_file
from motjuste.commands.files.learning import pair_options
from motjuste.commands.files.reading import print_report
from motjuste.commands.translating.connecting import Whereabouts, whereabouts_options
from motjuste.pretranslation import USUAL_MIN_MATCH, FillRules, Pretranslation, pretranslate
from motjuste.wiring import LocalServices
from shared.errors import FileError
from shared.formats.delivery import Document, NotDeliverable, SegmentState, open_document
from shared.formats.options import ReadOptions, Report
from shared.formats.writers import whole_file
from shared.languages import closest
from shared.settings import load_settings

_FILE = click.Path(path_type=Path, dir_okay=False)


class OpenMemories(NamedTuple):
    """Whom to ask, and the memories' names there."""

    client: ApiClient
    names: list[str]


@click.command()
@click.argument("file", type=_FILE)
@pair_options
@click.option(
    "--memory",
    "memories",
    multiple=True,
    metavar="NAME|FILE",
    help="Fill from this live memory, or a file such as a TMX; may be repeated.",
)
@click.option(
    "--glossary",
    "glossaries",
    multiple=True,
    metavar="NAME",
    help="Use no match that has a term forbidden in this glossary; may be repeated.",
)
@click.option(
    "--min-match",
    type=click.IntRange(30, 100),
    default=USUAL_MIN_MATCH,
    show_default=True,
    help="The least score of a match to use.",
)
@click.option(
    "--review-exact", is_flag=True, help="Mark 100% matches for review too, unless in context."
)
@click.option("-o", "--out", type=_FILE, help="Write here, and leave FILE as it is.")
@click.option("--dry-run", is_flag=True, help="Report the bands, and write nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--encoding", metavar="NAME", help="FILE's encoding, if it states a wrong one.")
@whereabouts_options
def command(
    file: Path,
    source: str,
    target: str,
    out: Path | None,
    dry_run: bool,
    as_json: bool,
    encoding: str | None,
    whereabouts: Whereabouts,
    **chosen: Any,
) -> None:
    """Fill the empty segments of an XLIFF or PO file from memories, and report the match bands.

    Fuzzy matches are marked as needing review. The pack's memory is used too, if there is one.
    """
    rules = FillRules(**chosen)
    document = _open(file, source, target, ReadOptions(encoding=encoding))
    destination = None if dry_run else out or _own_place(file, document)
    with _open_memories(whereabouts, list(rules.memories), document) as memories:
        if not memories.names:
            _require_pack_memory(memories.client, document)
        result = pretranslate(memories.client, document, replace(rules, memories=memories.names))
    if destination and (result.edits or destination != file):
        content = document.save(result.edits)
        with whole_file(destination) as stream:
            stream.write(content)
    for warning in result.warnings:
        click.echo(f"Warning: {warning}", err=True)
    click.echo(_as_json(result, destination) if as_json else _as_text(result, destination))


def _open(file: Path, source: str, target: str, options: ReadOptions) -> Document:
    report = Report()
    cause = "only one XLIFF or PO file can be pretranslated: no other can mark a match for review."
    try:
        document = open_document(file, source, target, options, report)
    except NotDeliverable as error:
        raise FileError(file, cause) from error
    if document.format not in ("xliff", "po"):
        raise FileError(file, cause)
    print_report(report)
    return document


def _own_place(file: Path, document: Document) -> Path:
    """Writing over a template or an archive would destroy it."""
    if document.name != file.name or not file.is_file() or document.save({}) != file.read_bytes():
        raise FileError(file, f"it cannot be filled in place. Give -o, as in `-o {document.name}`.")
    return file


@contextmanager
def _open_memories(
    whereabouts: Whereabouts, given: list[str], document: Document
) -> Iterator[OpenMemories]:
    files = list(filter(is_file, given))
    if not files:
        yield OpenMemories(whereabouts.connect(), given)
        return
    if len(files) < len(given):
        raise click.UsageError("Give every --memory as a file, or every one by its name.")
    if whereabouts.url:
        raise click.UsageError("With --url, give each --memory by its name on the gateway.")
    settings = load_settings(pack=whereabouts.pack, data=whereabouts.data)
    services = LocalServices(settings).for_gateway()
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # A store of their own, so that the user's live memories stay as they were.
        scratch = LocalServices(replace(settings, data=Path(folder)), ["memory"])
        services.memory = scratch.for_gateway().memory
        client = ServicesClient(services)
        names = [f"file-{number}" for number in range(len(files))]
        for name, file in zip(names, files, strict=True):
            job = client.import_memory(name, file, source=document.source, target=document.target)
            for warning in job["warnings"]:
                click.echo(f"Warning: {warning}", err=True)
            for reason, count in job["skipped"].items():
                click.echo(f"{file}: skipped {count:,} ({reason}).", err=True)
        yield OpenMemories(client, names)


def _require_pack_memory(client: ApiClient, document: Document) -> None:
    """With no memory at all, a pipeline would go on with an empty file and no word of why."""
    for direction in client.directions():
        has_source = closest(document.source, [direction["source"]])
        has_target = closest(document.target, [direction["target"]])
        if has_source and has_target and direction["memory_units"]:
            return
    raise click.UsageError(
        f"No pack here has a memory from {document.source} to {document.target}. "
        "Give --memory, with a live memory's name or a file."
    )


def _as_json(result: Pretranslation, destination: Path | None) -> str:
    report = {
        "file": str(destination) if destination else None,
        "translated": result.count(SegmentState.TRANSLATED),
        "needs_review": result.count(SegmentState.NEEDS_REVIEW),
        "bands": {band: asdict(count) for band, count in result.bands.items()},
        "warnings": result.warnings,
    }
    return json.dumps(report, ensure_ascii=False)


def _as_text(result: Pretranslation, destination: Path | None) -> str:
    lines = [f"{'Match':<18}{'Segments':>10}{'Words':>10}{'Characters':>12}"]
    for band, count in result.bands.items():
        lines.append(f"{band:<18}{count.segments:>10,}{count.words:>10,}{count.characters:>12,}")
    filled = f"Filled in {destination}" if destination else "Would be filled"
    translated = result.count(SegmentState.TRANSLATED)
    to_review = result.count(SegmentState.NEEDS_REVIEW)
    return "\n".join([*lines, f"{filled}: {translated:,} translated, {to_review:,} to review."])
