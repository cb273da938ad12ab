"""gettext message catalogues: PO, and its compiled form MO."""

import re
import struct
from collections.abc import Iterator
from itertools import islice

from shared.formats.direction import could_be, is_reversed
from shared.formats.files.source import Source
from shared.formats.languages import base_code, full_code, lacking, named_language
from shared.formats.options import is_encoding
from shared.formats.records import Unit

# Messages that the direction is judged by, where the header names no language.
SAMPLE_MESSAGES = 200

# polib would take these for line ends.
_SEPARATORS = re.compile("[\x0b\x0c\x1c-\x1e\x85\u2028\u2029]")
_ACCELERATOR = re.compile(r"(\w*)(?:[_~]|&(?!\w+;))(?=[^\W_])(\w+)")


def read_po(file: Source, source: str, target: str) -> Iterator[Unit]:
    import polib

    try:
        text = _SEPARATORS.sub(" ", file.text())
        # A closing comment keeps polib from taking the text for a path, and from losing an entry
        # before `#~|`.
        catalogue = polib.pofile(text + "\n#\n", encoding="utf-8")
    except (OSError, ValueError, LookupError) as error:
        line = re.search(r"\(line (\d+)\):? ?(.*)", str(error))
        detail = f" ({line[2]})" if line and line[2] else ""
        raise file.error(
            f"this is not valid PO syntax{detail}.", int(line[1]) if line else None
        ) from error
    units = []
    for entry in catalogue:
        if entry.obsolete or entry.fuzzy:
            file.skip("obsolete" if entry.obsolete else "fuzzy")
        else:
            forms = [entry.msgstr_plural[number] for number in sorted(entry.msgstr_plural)]
            units += _forms([entry.msgid, entry.msgid_plural], forms or [entry.msgstr])
    return _directed(file, units, catalogue.metadata, source, target)


def read_mo(file: Source, source: str, target: str) -> Iterator[Unit]:
    messages = _mo_messages(file)
    header = dict(re.findall(r"([\w-]+): *(.*)", messages.pop(b"", b"").decode("latin-1")))
    declared = header.get("Content-Type", "").partition("charset=")[2].strip()
    encoding = file.options.encoding or (declared if is_encoding(declared) else "utf-8")
    units = []
    for original, translation in messages.items():
        try:
            # A context stands before an EOT, and plural forms are parted by zeros.
            units += _forms(
                *(
                    side.decode(encoding).split("\x04")[-1].split("\0")
                    for side in (original, translation)
                )
            )
        except UnicodeError:
            file.skip("with bad bytes", cause=file.bad_bytes(encoding))
    return _directed(file, units, header, source, target)


def _mo_messages(file: Source) -> dict[bytes, bytes]:
    data = file.data()
    order = "<" if data[:1] == b"\xde" else ">"
    try:
        count, *tables = struct.unpack_from(f"{order}3I", data, 8)
        spans = [
            [struct.unpack_from(f"{order}2I", data, table + 8 * at) for at in range(count)]
            for table in tables
        ]
    except struct.error as error:
        raise file.damaged(error) from error
    if any(start + length > len(data) for side in spans for length, start in side):
        raise file.error("it is damaged or cut short (a message lies past its end).")
    if sum(length for side in spans for length, _ in side) > file.allowance:
        raise file.too_expansive()
    originals, translations = (
        [data[start : start + length] for length, start in side] for side in spans
    )
    return dict(zip(originals, translations, strict=True))


def _forms(originals: list[str], translations: list[str]) -> list[Unit]:
    """The singular with the first form, and the plural with the second, or with the only one."""
    singular, plural = [*originals, ""][:2]
    return [
        Unit(singular, translations[0]),
        *([Unit(plural, translations[:2][-1])] if plural else []),
    ]


def _directed(
    file: Source, units: list[Unit], header: dict[str, str], source: str, target: str
) -> Iterator[Unit]:
    """The header names the language of the translations. The originals are English, unless it says
    otherwise."""
    team = header.get("X-Poedit-Language") or header.get("Language-Team", "").partition("<")[0]
    translated = header.get("Language", "").strip() or named_language(team) or ""
    original = header.get("X-Source-Language", "").strip()
    sample = list(islice((unit for unit in units if unit.target), SAMPLE_MESSAGES))
    # Catalogues are often left with the language of their template.
    is_stale = base_code(translated) == "en" and not could_be(
        " ".join(unit.target for unit in sample), "en"
    )
    if not translated or is_stale:
        backward = bool(sample) and is_reversed(file, sample, source, target)
    else:
        backward = base_code(translated) != base_code(target) or full_code(translated) == full_code(
            source
        )
        first, second = (target, source) if backward else (source, target)
        fits = base_code(original or first) == base_code(first) and could_be(
            " ".join(u.source for u in sample), first
        )
        if base_code(translated) != base_code(second) or not fits:
            raise file.error(lacking(source, target, [original or "en", translated]))
        if not original and base_code(first) != "en":
            file.report.warn(
                f"{file.name}: its originals are taken to be {first}, though they are usually English."
            )
    return (Unit(unit.target, unit.source) if backward else unit for unit in units)


def without_accelerators(unit: Unit) -> Unit:
    """`_Open` and `~Открыть` without their marks. A name such as `file_id` is on both sides, and
    stays."""
    return Unit(_unmarked(unit.source, unit.target), _unmarked(unit.target, unit.source))


def _unmarked(text: str, other: str) -> str:
    marks = list(_ACCELERATOR.finditer(text)) if "_" in text or "~" in text or "&" in text else []
    if (
        len(marks) != 1
        or "_" in marks[0][1] + marks[0][2]
        or (marks[0][1] and marks[0][0] in other)
    ):
        return text
    return _ACCELERATOR.sub(r"\1\2", text)
