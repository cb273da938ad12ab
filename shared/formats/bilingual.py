"""The files at a location, each sent to the reader for its format. Memories, glossaries and
dictionaries share it."""

from collections.abc import Callable, Iterator
from itertools import chain, islice

from shared.errors import FileError
from shared.formats.detect import companion, detect, refusal
from shared.formats.dictionary import dictd, ding, dsl, edict, stardict, tei, wiktextract
from shared.formats.direction import is_reversed
from shared.formats.files.source import Source
from shared.formats.memory import messages, parallel, tmx, xliff
from shared.formats.records import Entry, Term, Unit
from shared.formats.tables.columns import read_table
from shared.formats.tables.rows import SAMPLE_ROWS
from shared.formats.termbase import tbx

Pair = Unit | Term | Entry

DICTIONARY_FORMATS = (
    "stardict",
    "dsl",
    "dictd",
    "ding",
    "cedict",
    "edict",
    "tei",
    "wiktionary",
    "jsonl",
)
TABLE_FORMATS = ("text", "leipzig", "tsv", "csv", "xlsx")


def _hunalign(file: Source, source: str, target: str) -> Iterator[Unit]:
    """hunalign's dictionaries have `target @ source`."""
    pairs = ((cells[1], cells[0]) for line in file.lines() if len(cells := line.split(" @ ")) == 2)
    sample = list(islice(pairs, SAMPLE_ROWS))
    backward = bool(sample) and is_reversed(file, sample, source, target)
    return (
        Unit(other, one) if backward else Unit(one, other) for one, other in chain(sample, pairs)
    )


_READERS: dict[str, Callable[[Source, str, str], Iterator[Pair]]] = {
    "tmx": tmx.read_tmx,
    "xliff": xliff.read_xliff,
    "po": messages.read_po,
    "mo": messages.read_mo,
    "tbx": tbx.read_tbx,
    "hunalign": _hunalign,
    "stardict": stardict.read_stardict,
    "dsl": dsl.read_dsl,
    "dictd": dictd.read_dictd,
    "ding": ding.read_ding,
    "cedict": edict.read_cedict,
    "edict": edict.read_edict,
    "tei": tei.read_tei,
    "wiktionary": wiktextract.read_wiktextract,
    "jsonl": wiktextract.read_wiktextract,
}


def read_pairs(
    files: list[Source], source: str, target: str, wanted: str
) -> Iterator[tuple[str, Iterator[Pair]]]:
    """Each file's format and its pairs, uncleaned. `wanted` says in a refusal what was expected."""
    formats = [(detect(file), file) for file in files]
    plain = [
        file
        for format, file in formats
        if format in ("text", "parallel") or file.options.second_file
    ]
    paired = parallel.find_pairs(plain, source, target) if plain else []
    for first, second in paired:
        yield "parallel", parallel.read_parallel(first, second, source, target)
    taken = {file.name for pair in paired for file in pair}
    rest = [
        (format, file)
        for format, file in formats
        if file.name not in taken and not _is_part(format, file, files)
    ]
    # Beside files that are plainly bilingual, plain text is a notice or a word list.
    is_mixed = bool(paired) or any(
        format in _READERS or format in ("tsv", "csv", "xlsx") for format, _ in rest
    )
    for format, file in rest:
        if format in _READERS:
            yield format, _READERS[format](file, source, target)
        elif format in TABLE_FORMATS:
            terms = read_table(file, format, source, target)
            yield format, _if_table(file, terms) if format == "text" and is_mixed else terms
        elif format == "parallel":
            raise file.error("name the file with its translation with `second_file`.")
        elif len(files) == 1:
            raise file.error(refusal(file, format, wanted))
        elif not paired:
            file.skip("files in other formats", cause=refusal(file, format, wanted))


def _if_table(file: Source, terms: Iterator[Term]) -> Iterator[Term]:
    if "\t" not in file.opening:
        file.skip("files in other formats", cause="it is plain text with no tab-separated columns.")
        return
    try:
        first = list(islice(terms, 1))
    except FileError as error:
        file.skip("files in other formats", cause=error.cause)
        return
    yield from chain(first, terms)


def _is_part(format: str, file: Source, files: list[Source]) -> bool:
    """Whether another of the files stands for the dictionary that this one belongs to."""
    if format == "dsl" or file.suffix == ".ann":
        return len(files) > 1 and file.filename.lower().endswith(("_abrv.dsl", ".ann"))
    main = {"stardict": ".ifo", "dictd": ".index"}.get(format)
    other = companion(file, main) if main else None
    return (
        other is not None
        and other.name != file.name
        and any(other.name == listed.name for listed in files)
    )
