"""Units from a resource and its translation, paired by key and never by line."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from shared.formats import limits
from shared.formats.corpus.pages import html_blocks
from shared.formats.detect import detect
from shared.formats.direction import identified_language, likelier_language
from shared.formats.files.archives import on_disk
from shared.formats.files.source import Source
from shared.formats.memory.messages import directed_messages
from shared.formats.memory.plurals import counts_alike
from shared.formats.records import TranslationUnit
from shared.formats.resources import flat, nested
from shared.formats.resources.flat import ResourceString
from shared.formats.resources.names import resource_name, translation_beside
from shared.formats.variants import choose_for_file, oriented
from shared.languages import base_language, same_language

# Strings that a file's language is judged by.
SAMPLE_STRINGS = 200
# The share of keys with a space in them from which the keys are the original text.
WORDED_KEYS = 0.5

_READERS: dict[str, Callable[[Source], Iterator[ResourceString]]] = {
    "android": flat.android_strings,
    "resx": flat.resx_strings,
    "strings": flat.apple_strings,
    "properties": flat.java_properties,
    "json": nested.json_strings,
    "yaml": nested.yaml_strings,
}
_PLURAL_KEY = re.compile(r"(.*[._])(one|other)")
# A message of ICU's, or of Xcode's, that holds several wordings to choose among.
_CHOICE = re.compile(r"\{\s*\w+\s*,\s*(plural|select|selectordinal|choice)\s*,|%(\d+\$)?#@\w+@")
# What is left of a reference to a string that the file lacks.
_REFERENCE = "$t("


def resource_strings(file: Source) -> dict[str, str]:
    """Each key's text. Of two strings with one key, programs take the later."""
    format = detect(file)
    if format not in _READERS:
        raise file.other_format("it is not a file of software strings, and its other half is.")
    strings = {}
    length = 0
    for key, text in _READERS[format](file):
        strings[key] = text
        length += len(text)
        if len(strings) > limits.MOST_STRINGS:
            raise file.error(f"it has more than {limits.MOST_STRINGS:,} strings.")
        if length > limits.LARGEST_RESOURCE:
            raise file.too_large(limits.LARGEST_RESOURCE)
    return strings


def resource_texts(file: Source) -> Iterator[str]:
    """A resource as a corpus."""
    return prose(file, resource_strings(file))


def prose(file: Source, strings: dict[str, str]) -> Iterator[str]:
    """The strings without their tags."""
    for text in strings.values():
        if _CHOICE.search(text):
            file.skip("messages that choose among wordings")
        elif _REFERENCE in text:
            file.skip("that refer to a missing string")
        else:
            yield " ".join(html_blocks(text)) if "</" in text or "<br" in text else text


def keyed_units(
    file: Source, originals: dict[str, str], translations: dict[str, str]
) -> Iterator[TranslationUnit]:
    """A plural form goes with the form of the same name."""
    for key, original in originals.items():
        translation = translations.get(key, "")
        plural = _PLURAL_KEY.fullmatch(key)
        if plural and plural[2] == "other":
            # Russian and Polish need `other` only for fractions, and often lack it.
            translation = translation or translations.get(f"{plural[1]}many", "")
        if _CHOICE.search(original) or _CHOICE.search(translation):
            file.skip("messages that choose among wordings")
        elif _REFERENCE in original + translation:
            file.skip("that refer to a missing string")
        elif plural and plural[2] == "one" and not counts_alike(original, translation):
            file.skip("singulars with no form of their own")
        else:
            yield TranslationUnit(original, translation, context=key)


def find_groups(files: list[Source], source: str, target: str, alone: bool) -> list[list[Source]]:
    """The resources by what they are a translation of. One that is `alone` looks beside itself."""
    if alone and files:
        file = files[0]
        if file.options.second_file:
            return [[file, on_disk(file.options.second_file, file)]]
        return [[file, *_beside(file, source, target)]]
    groups: dict[tuple[str, str], list[Source]] = {}
    for file in files:
        name = resource_name(file)
        groups.setdefault((name.before, name.after), []).append(file)
    return list(groups.values())


def _beside(file: Source, source: str, target: str) -> list[Source]:
    own = resource_name(file).language
    missing = [code for code in (source, target) if not same_language(code, own)]
    others = [translation_beside(file, code) for code in missing or (source, target)]
    if own and None in others:
        others.append(translation_beside(file, ""))
    return [other for other in others if other]


def read_resources(group: list[Source], source: str, target: str) -> Iterator[TranslationUnit]:
    if len(group) == 1:
        yield from _from_worded_keys(group[0], source, target)
        return
    tags = [resource_name(file).language for file in group]
    if group[0].options.second_file and not any(tags):
        units = list(keyed_units(group[0], *map(resource_strings, group)))
        yield from directed_messages(group[0], units, "", "", source, target)
        return
    if "" in tags:
        fallback = tags.index("")
        tags[fallback] = _fallback_language(group[fallback], tags, source, target)
    sides = choose_for_file(group[0], tags, source, target)
    originals = resource_strings(group[sides.source or 0])
    translations = resource_strings(group[sides.target or 0])
    if originals and translations and originals.keys().isdisjoint(translations):
        other = group[sides.target or 0].name
        raise group[sides.source or 0].error(f"it has no key in common with {other}.")
    forward = sides._replace(source=0, target=1)
    yield from (oriented(unit, forward) for unit in keyed_units(group[0], originals, translations))


def _fallback_language(file: Source, tags: list[str], source: str, target: str) -> str:
    """The file with no language in its name is English, unless its text shows otherwise."""
    asked = map(base_language, (source, target))
    missing = [code for code in asked if not any(same_language(code, tag) for tag in tags)]
    if not missing:
        return ""
    if any(same_language(code, "en") for code in missing):
        return "en"
    if file.options.second_file:
        return missing[0]
    text = " ".join(islice(resource_strings(file).values(), SAMPLE_STRINGS))
    return likelier_language(text, missing[0], "en") or identified_language(text) or ""


def _from_worded_keys(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    strings = resource_strings(file)
    if sum(" " in key.strip() for key in strings) <= WORDED_KEYS * len(strings):
        raise file.other_format(
            "it has software strings in one language. Give the folder that has its translation "
            "too, or name that with `second_file`. If it is a table, set `delimiter`."
        )
    units = list(keyed_units(file, {key: key for key in strings}, strings))
    return directed_messages(file, units, "", resource_name(file).language, source, target)
