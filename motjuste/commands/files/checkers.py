"""Who checks a file's units for `motjuste check`: a gateway, or the services in this process."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from gateway.client.answers import ProblemDict
from gateway.client.methods import ApiClient
from gateway.security.access import LOCAL
from gateway.services import Services
from motjuste.client import Remote, ServicesClient
from motjuste.commands.files.reading import print_report
from motjuste.wiring import LocalServices
from shared.contracts.glossary import GlossaryReplacement
from shared.contracts.owned import NAME_PATTERN
from shared.errors import BadRequest, MotJusteError
from shared.formats.glossaries import read_glossary
from shared.formats.options import Report
from shared.formats.records import TranslationUnit
from shared.languages import canonical
from shared.settings import load_settings

# Gives each unit's problems.
Checker = Callable[[list[TranslationUnit]], list[list[ProblemDict]]]

_LONGEST_STEM = 50  # of a file's name, in its glossary's


@dataclass(frozen=True)
class CheckOptions:
    """What `motjuste check` holds the translations to."""

    source: str
    target: str
    glossaries: tuple[str, ...]  # names, or files
    memories: tuple[str, ...]
    ignore: tuple[str, ...]
    pack: Path | None
    data: Path | None
    url: str | None
    key: str | None


@contextmanager
def open_checker(options: CheckOptions) -> Iterator[Checker]:
    files = [given for given in options.glossaries if is_file(given)]
    if files and len(files) < len(options.glossaries):
        raise click.UsageError("Give every --glossary as a file, or every one by its name.")
    if options.url:
        if options.pack or options.data or files:
            raise click.UsageError(
                "With --url, the gateway's own pack and glossaries are used. "
                "Leave out --pack, --data and glossary files, or --url."
            )
        yield partial(_check, Remote(options.url, options.key), options)
        return
    services = LocalServices(load_settings(pack=options.pack, data=options.data)).for_gateway()
    with TemporaryDirectory() as folder:
        if files:
            # A store of their own, so that a check leaves the user's glossaries as they were.
            scratch = LocalServices(load_settings(data=Path(folder)), ["glossary"])
            services.glossary = scratch.for_gateway().glossary
            options = replace(options, glossaries=tuple(_import_glossaries(services, options)))
        yield partial(_check, ServicesClient(services), options)


def is_file(given: str) -> bool:
    """Whether an option that takes a name or a file was given a file."""
    return Path(given).is_file() or not re.fullmatch(NAME_PATTERN, given)


def _import_glossaries(services: Services, options: CheckOptions) -> list[str]:
    """Returns their names, which are made from the files'."""
    names: list[str] = []
    for file in options.glossaries:
        report = Report()
        terms = list(read_glossary(file, options.source, options.target, report=report))
        print_report(report)
        name = re.sub(r"[^A-Za-z0-9._-]+", "-", Path(file).name)[:_LONGEST_STEM].lstrip("._-")
        if not name or name in names:
            name = f"{len(names) + 1}-{name}"
        replacement = GlossaryReplacement(
            owner=LOCAL.owner,
            name=name,
            versions=None,
            source=canonical(options.source),
            target=canonical(options.target),
            terms=terms,
        )
        try:
            services.glossary.replace(replacement)
        except BadRequest as error:
            raise BadRequest(f"{file}: {error.detail}", code=error.code) from error
        names.append(name)
    return names


def _check(
    client: ApiClient, options: CheckOptions, units: list[TranslationUnit]
) -> list[list[ProblemDict]]:
    answer = client.check(
        [{"source": unit.source, "target": unit.target, "key": unit.context} for unit in units],
        options.source,
        options.target,
        glossaries=list(options.glossaries),
        memories=list(options.memories),
        ignore=list(options.ignore),
    )
    if answer["degraded"]:
        raise MotJusteError(
            f"The pack's memory could not be consulted, without {', '.join(answer['degraded'])}. "
            "Try again, or give --ignore memory_mismatch."
        )
    return [segment["problems"] for segment in answer["segments"]]
