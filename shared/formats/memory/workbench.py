"""The text export of Trados Translator's Workbench: a field on each line, with segments in RTF."""

import re
from collections.abc import Iterator

from shared.formats import limits
from shared.formats.files.encodings import windows_code_page
from shared.formats.files.source import Source
from shared.formats.inline import CodeRole, Content, InlineCode, coded_text
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit
from shared.formats.variants import VariantChooser

# Characters in a unit. Its RTF is parsed with a stack, so this also limits the nesting.
LONGEST_RECORD = 50 * limits.LONGEST_UNIT

_FIELD = re.compile(r"\s*<(\w+)(?:\s+L=([^>]*))?>(.*)")
_TIMES = ("%d%m%Y, %H:%M:%S", "%d%m%Y, %H:%M")
# The style `tw4winInternal`, which holds the tags of the translated document.
_INTERNAL_TAG = re.compile(r"\{\\cs6(?:\\[a-z]+-?\d*)*+ ?((?:[^{}\\]|\\.)*+)\}")
_PARKED = "\ue000"
# Trados's own name for Spanish with the modern sort order.
_LANGUAGES = {"ES-EM": "es-ES"}


def read_workbench(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    chooser = VariantChooser(file, source, target)
    for fields in _records(file):
        segments = [field for field in fields if field[1] == "Seg" and field[2]]
        tags = tuple(_LANGUAGES.get(segment[2].upper(), segment[2]) for segment in segments)
        sides = chooser.choose(tags)
        if sides.source is None or sides.target is None:
            file.skip("in other languages")
            continue
        text = coded_text(
            _content(file, segments[sides.source][3], sides.source_language),
            _content(file, segments[sides.target][3], sides.target_language),
        )
        facts = {field[1]: field[3].strip() for field in fields}
        yield TranslationUnit(
            text.source,
            text.target,
            sides.source_language,
            sides.target_language,
            author=facts.get("ChU") or facts.get("CrU", ""),
            changed=timestamp(facts.get("ChD") or facts.get("CrD", ""), *_TIMES),
            uncoded=text.uncoded,
        )
    chooser.finish()
    chooser.warn_of_mislabelled()


def _records(file: Source) -> Iterator[list[re.Match[str]]]:
    lines: list[str] | None = None
    length = 0
    number = 0
    for number, line in enumerate(file.lines(), 1):
        if line.strip() == "<TrU>":
            lines = []
            length = 0
        elif lines is None or not line.strip():
            continue
        elif line.strip() == "</TrU>":
            yield list(filter(None, map(_FIELD.match, lines)))
            lines = None
        else:
            length += len(line)
            if length > LONGEST_RECORD:
                raise file.error(f"a unit is over {LONGEST_RECORD:,} characters long.", number)
            is_continued = lines and not _FIELD.match(line)
            lines.append(f"{lines.pop()} {line}" if is_continued else line)
    if lines is not None:
        raise file.error("it is cut short: its last unit has no end.", number)


def _content(file: Source, segment: str, language: str) -> Content:
    if "\\" not in segment and "{" not in segment:
        return [segment]
    from striprtf.striprtf import rtf_to_text

    # Tags are parked as a private character, so that the groups around them stay whole.
    tags = [re.sub(r"\\([{}\\])", r"\1", tag) for tag in _INTERNAL_TAG.findall(segment)]
    parked = _INTERNAL_TAG.sub(_PARKED, segment.replace(_PARKED, ""))
    group = f"{{{parked}}}"
    code_page = windows_code_page(language)
    try:
        text = rtf_to_text(group, code_page, "replace")  # type: ignore[no-untyped-call]
    except (ValueError, LookupError, OverflowError) as error:
        raise file.error(f"the RTF of {segment[:40]!r} is broken ({error}).") from error
    first, *rest = text.split(_PARKED)
    content: list[str | InlineCode] = [first]
    for tag, piece in zip(tags, rest, strict=False):
        content += [InlineCode(CodeRole.ALONE, tag, tag), piece]
    return content
