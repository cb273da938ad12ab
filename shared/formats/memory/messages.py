"""gettext message catalogues: PO, and its compiled form MO."""

import re
import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

from shared.formats.direction import are_keys, could_be, is_reversed
from shared.formats.files.source import Source
from shared.formats.languages import lacking, leading_language, named_language
from shared.formats.memory.plurals import PluralForms, counts_alike, plural_forms
from shared.formats.options import is_encoding
from shared.formats.records import TranslationUnit
from shared.formats.variants import ChosenSides, VariantChooser, oriented
from shared.languages import same_language

# Messages that the direction is judged by.
SAMPLE_MESSAGES = 200

# polib would take these for line ends.
_SEPARATORS = re.compile("[\x0b\x0c\x1c-\x1e\x85\u2028\u2029]")


class _Message(NamedTuple):
    context: str
    originals: list[str]  # the singular, and the plural if there is one
    translations: list[str]
    doubt: str = ""


def read_po(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    catalogue = _parse_po(file)
    messages = []
    for entry in catalogue:
        if entry.obsolete:
            file.skip("obsolete")
            continue
        originals = [entry.msgid, entry.msgid_plural] if entry.msgid_plural else [entry.msgid]
        forms = [entry.msgstr_plural[number] for number in sorted(entry.msgstr_plural)]
        doubt = "fuzzy" if entry.fuzzy else ""
        messages.append(_Message(entry.msgctxt or "", originals, forms or [entry.msgstr], doubt))
    return _units(file, messages, catalogue.metadata, source, target)


def _parse_po(file: Source) -> Any:
    import polib

    text = _SEPARATORS.sub(" ", file.text())
    try:
        # A closing comment keeps polib from taking the text for a path, and from losing an entry
        # before `#~|`.
        return polib.pofile(text + "\n#\n", encoding="utf-8")
    except (OSError, ValueError, LookupError) as error:
        place = re.search(r"\(line (\d+)\):? ?(.*)", str(error))
        detail = f" ({place[2]})" if place and place[2] else ""
        line = int(place[1]) if place else None
        raise file.error(f"this is not valid PO syntax{detail}.", line) from error


def read_mo(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    strings = _mo_strings(file)
    header = dict(re.findall(r"([\w-]+): *(.*)", strings.pop(b"", b"").decode("latin-1")))
    declared = header.get("Content-Type", "").partition("charset=")[2].strip()
    encoding = file.options.encoding or (declared if is_encoding(declared) else "utf-8")
    messages = []
    for original, translation in strings.items():
        try:
            # A context stands before an EOT, and plural forms are parted by zeros.
            context, _, originals = original.decode(encoding).rpartition("\x04")
            forms = translation.decode(encoding).split("\0")
        except UnicodeError:
            file.skip("with bad bytes", cause=file.bad_bytes(encoding))
        else:
            messages.append(_Message(context, originals.split("\0"), forms))
    return _units(file, messages, header, source, target)


def _mo_strings(file: Source) -> dict[bytes, bytes]:
    data = file.data()
    order = "<" if data[:1] == b"\xde" else ">"

    def spans(table: int, count: int) -> list[slice]:
        pairs = (struct.unpack_from(f"{order}2I", data, table + 8 * row) for row in range(count))
        return [slice(start, start + length) for length, start in pairs]

    try:
        count, original_table, translation_table = struct.unpack_from(f"{order}3I", data, 8)
        originals = spans(original_table, count)
        translations = spans(translation_table, count)
    except struct.error as error:
        raise file.damaged(error) from error
    if any(span.stop > len(data) for span in originals + translations):
        raise file.error("it is damaged or cut short (a message lies past its end).")
    if sum(span.stop - span.start for span in originals + translations) > file.allowance:
        raise file.too_expansive()
    return {data[one]: data[other] for one, other in zip(originals, translations, strict=True)}


def _units(
    file: Source, messages: list[_Message], header: dict[str, str], source: str, target: str
) -> Iterator[TranslationUnit]:
    team = header.get("X-Poedit-Language") or header.get("Language-Team", "").partition("<")[0]
    team_language = named_language(team) or leading_language(team) or ""
    translated = header.get("Language", "").strip() or team_language
    forms = plural_forms(translated or target, header.get("Plural-Forms", ""))
    units = [unit for message in messages for unit in _forms(file, message, forms)]
    original = header.get("X-Source-Language", "").strip()
    return directed_messages(file, units, original, translated, source, target)


def _forms(file: Source, message: _Message, forms: PluralForms) -> Iterator[TranslationUnit]:
    def unit(original: str, place: int) -> TranslationUnit:
        translation = message.translations[place if 0 <= place < len(message.translations) else -1]
        return TranslationUnit(original, translation, context=message.context, doubt=message.doubt)

    if len(message.originals) == 1:
        yield unit(message.originals[0], 0)
        return
    singular = unit(message.originals[0], forms.singular)
    if counts_alike(singular.source, singular.target):
        yield singular
    else:
        file.skip("singulars with no form of their own")
    yield unit(message.originals[1], forms.plural)


def directed_messages(
    file: Source,
    units: list[TranslationUnit],
    original: str,
    translated: str,
    source: str,
    target: str,
) -> Iterator[TranslationUnit]:
    """A catalogue's units from source to target, given the languages that it states, if any.

    The originals are English as a rule, so catalogues seldom state their language.
    """
    sample = [unit.words for unit in units if unit.target and not unit.doubt][:SAMPLE_MESSAGES]
    if are_keys([unit.source for unit in sample]):
        raise file.other_format(
            f"its originals are keys, such as {sample[0].source[:40]!r}, and not text. "
            "Export it with both languages, as XLIFF or TMX."
        )
    # Catalogues are often left with the language of their template.
    translations = " ".join(unit.target for unit in sample)
    is_stale = same_language(translated, "en") and not could_be(translations, "en")
    if not translated or is_stale:
        backward = bool(sample) and is_reversed(file, sample, source, target)
        sides = ChosenSides(1, 0, "", "") if backward else ChosenSides(0, 1, "", "")
        return (oriented(unit, sides) for unit in units)
    chooser = VariantChooser(file, source, target)
    sides = chooser.choose_stated(original, translated, len(units))
    assumed = target if sides.source == 1 else source
    if not sides.is_pair or not could_be(" ".join(unit.source for unit in sample), assumed):
        raise file.other_languages(lacking(source, target, [original or "en", translated]))
    chooser.finish()
    if not original and not same_language(assumed, "en"):
        file.warn(f"its originals are taken to be {assumed}, though they are usually English.")
    return (oriented(unit, sides) for unit in units)
