"""Xcode's string catalogues, which keep every language in one file of JSON."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from shared.formats import limits
from shared.formats.files.source import Source
from shared.formats.languages import lacking
from shared.formats.memory.statuses import read_status
from shared.formats.records import TranslationUnit
from shared.formats.resources.nested import parse_json
from shared.formats.resources.pairing import keyed_units, prose
from shared.formats.variants import choose_for_file
from shared.languages import closest

# Wordings of one string in one language. Six plural forms on each of seven devices make 42.
MOST_WORDINGS = 100

# A key such as `menu.open` is a name; any other stands for the original where that is not given.
_NAME = re.compile(r"\w+([._]\w+)+")


class _Wording(NamedTuple):
    text: str
    state: str


def read_xcstrings(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    catalogue = _StringCatalogue(file)
    sides = choose_for_file(file, catalogue.languages, source, target)
    for key in catalogue.entries:
        originals = catalogue.wordings(key, catalogue.languages[sides.source or 0])
        translations = catalogue.wordings(key, catalogue.languages[sides.target or 0])
        general = f"{key}.plural.other"
        # One language may have plural forms where the other has a single wording.
        if key in originals and general in translations:
            translations[key] = translations[general]
        if general in originals and key in translations:
            translations[general] = translations[key]
        for unit in keyed_units(file, _texts(originals), _texts(translations)):
            wordings = (originals[unit.context], translations.get(unit.context))
            doubts = (read_status(wording.state).doubt for wording in wordings if wording)
            yield replace(
                unit,
                source_language=sides.source_language,
                target_language=sides.target_language,
                doubt=next(filter(None, doubts), ""),
            )


def xcstrings_texts(file: Source) -> Iterator[str]:
    """The sound strings of the language asked for, as a corpus."""
    catalogue = _StringCatalogue(file)
    wanted = file.languages[0] if file.languages else catalogue.languages[0]
    language = closest(wanted, catalogue.languages)
    if language is None:
        raise file.other_languages(lacking(wanted, None, catalogue.languages))
    for key in catalogue.entries:
        wordings = catalogue.wordings(key, language)
        sound = {path: one for path, one in wordings.items() if not read_status(one.state).doubt}
        yield from prose(file, _texts(sound))


def _texts(wordings: dict[str, _Wording]) -> dict[str, str]:
    return {path: wording.text for path, wording in wordings.items()}


class _StringCatalogue:
    def __init__(self, file: Source) -> None:
        tree = parse_json(file)
        if not _object(tree, "strings") or not isinstance(tree.get("sourceLanguage"), str):
            raise file.other_format("it lacks the `sourceLanguage` or `strings` of a catalogue.")
        self._file = file
        self.entries: dict[str, dict[str, Any]] = {}
        for key in tree["strings"]:
            entry = _object(tree["strings"], key)
            if entry.get("extractionState") == "stale":
                file.skip("obsolete")
            elif entry.get("shouldTranslate") is False:
                file.skip("marked as not to be translated")
            else:
                self.entries[key] = _object(entry, "localizations")
        translated = (tag for localizations in self.entries.values() for tag in localizations)
        # The original's language comes first.
        self.languages: list[str] = list(dict.fromkeys([tree["sourceLanguage"], *translated]))

    def wordings(self, key: str, language: str) -> dict[str, _Wording]:
        """By the key, followed by any plural form or device."""
        variations = self._variations(_object(self.entries[key], language), key, 0)
        wordings = dict(islice(variations, MOST_WORDINGS))
        if language != self.languages[0]:
            return wordings
        if not wordings and not _NAME.fullmatch(key):
            return {key: _Wording(key, "")}
        # An original stays `new` until someone edits it.
        return {path: wording._replace(state="") for path, wording in wordings.items()}

    def _variations(self, node: object, path: str, depth: int) -> Iterator[tuple[str, _Wording]]:
        if depth > limits.DEEPEST_STRUCTURE:
            raise self._file.too_deep()
        unit = _object(node, "stringUnit")
        if isinstance(unit.get("value"), str):
            yield path, _Wording(unit["value"], str(unit.get("state", "")))
        variations = _object(node, "variations")
        for kind in variations:
            for name, inner in _object(variations, kind).items():
                yield from self._variations(inner, f"{path}.{kind}.{name}", depth + 1)


def _object(node: object, key: str) -> dict[str, Any]:
    value = node.get(key) if isinstance(node, dict) else None
    return value if isinstance(value, dict) else {}
