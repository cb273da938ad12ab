"""The language in a resource's path, as in `values-pt-rBR/strings.xml` or `Menu.de.resx`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.formats.files.source import Source
from shared.formats.languages import named_language
from shared.languages import base_language, canonical


class ResourceName(NamedTuple):
    """A path cut round its language. Translations of one resource have the same two ends."""

    before: str
    after: str
    language: str  # empty in the file that a program falls back on


def resource_name(file: Source) -> ResourceName:
    folder, slash, filename = file.name.rpartition("/")
    outer, outer_slash, inner = folder.rpartition("/")
    above = outer + outer_slash
    below = slash + filename
    if android := re.fullmatch(r"values(?:-(.+))?", inner):
        label = re.sub(r"^b\+|(?<=-)r(?=[A-Z]{2}$)", "", android[1] or "").replace("+", "-")
        language = named_language(label, file.languages)
        if language or not label:
            return ResourceName(f"{above}values", below, language or "")
    if inner.endswith(".lproj"):
        language = named_language(inner.removesuffix(".lproj"), file.languages)
        return ResourceName(above, f".lproj{below}", language or "")
    stem, dot, suffix = filename.rpartition(".") if "." in filename else (filename, "", "")
    by_folder = named_language(inner, file.languages)
    # `de/cat.json` is German, and `it/messages_de.properties` too.
    for cut in re.finditer(r"[._-]" if by_folder else r"^|[._-]", stem):
        if language := named_language(stem[cut.end() :], file.languages):
            return ResourceName(folder + slash + stem[: cut.start()], dot + suffix, language)
    if by_folder:
        return ResourceName(above, below, by_folder)
    return ResourceName(folder + slash + stem, dot + suffix, "")


def translation_beside(file: Source, language: str) -> Source | None:
    """The same resource in a language, or with none in its name if `language` is empty."""
    own = resource_name(file)
    folder = file.name[: file.name.rfind("/") + 1]
    for label in _labels(language):
        path = own.before + label + own.after
        if path.startswith(folder) and "/" not in path.removeprefix(folder):
            other = file.beside(path.removeprefix(folder))
        else:
            other = file.beside("/".join(["..", *path.split("/")[-2:]]))
        if other and path != file.name:
            return other
    return None


def _labels(language: str) -> Iterator[str]:
    if not language:
        yield from ("", "Base")
        return
    tag = canonical(language)
    for spelling in (tag, tag.replace("-", "_"), tag.replace("-", "-r"), base_language(tag)):
        yield from (separator + spelling for separator in ("", ".", "_", "-"))
