"""Find or fetch what a recipe names, and take its checksum."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from motjuste import catalogue
from motjuste.build.forbidden import Prohibition, prohibitions_in
from motjuste.build.reading import Input
from motjuste.catalogue.public import is_public_address
from motjuste.recipe import Ingredient, Recipe
from services.ranking.model import read_weights
from shared.errors import FileError, MotJusteError
from shared.formats.corpora import corpus_files, read_corpus
from shared.formats.glossaries import read_glossary
from shared.formats.options import ReadOptions
from shared.languages import base_language

# Dictionaries of several files: the others change the result as much as the one that the recipe
# names.
_COMPANIONS = re.compile(r"(\.(index|ifo|idx|dict|syn)(\.(dz|gz))?)$")
_TITLE = re.compile(r"""^\s*([A-Z][\d.]*):\s+title: *["']?(.*?)["']?\s*$""", re.M)


@dataclass(frozen=True)
class GatheredInput:
    """An input, and what the manifest says of it."""

    kind: str
    name: str
    licence: str
    input: Input
    excluded: tuple[str, ...]

    def describe(self) -> dict[str, Any]:
        named = {"kind": self.kind, "name": self.name, "languages": self.input.languages}
        return named | {"sha256": self.input.sha256, "licence": self.licence}


def gather(recipe: Recipe, warn: Callable[[str], None], copies: Path) -> list[GatheredInput]:
    """Live memories are copied into the folder `copies`."""
    items = _with_prohibitions(_gather_available(recipe, warn, copies))
    english = [code for code in recipe.languages if base_language(code) == "en"]
    if recipe.wordnet and not any(map(is_wordnet, items)):
        table = {"catalogue": "wordnet", "format": "wordnet"}
        try:
            for code in english:
                items.append(
                    _gather(recipe, Ingredient("semantics", (code,), ("en",), table), copies)
                )
        except MotJusteError as error:
            warn(f"Building without WordNet, so fewer opposites are known. {error.detail}")
    return items


def _gather_available(
    recipe: Recipe, warn: Callable[[str], None], copies: Path
) -> list[GatheredInput]:
    """A missing optional source is done without, as long as something still links every pair."""
    items = []
    failures: dict[frozenset[str], FileError] = {}
    for ingredient in recipe.ingredients:
        try:
            items.append(_gather(recipe, ingredient, copies))
        except FileError as error:
            is_missing = isinstance(error.__cause__, catalogue.SourceMissing)
            if not (is_missing and _is_optional(ingredient)):
                raise
            warn(f"Building without this {ingredient.kind}. {error.detail}")
            failures[frozenset(ingredient.languages)] = error
    linked = {frozenset(item.input.languages) for item in items}
    for first, second in recipe.pairs:
        pair = frozenset((first, second))
        if pair not in linked:
            cause = f"nothing that links {first} and {second} could be fetched."
            raise FileError(recipe.path, cause) from failures[pair]
    return items


def _is_optional(ingredient: Ingredient) -> bool:
    table = ingredient.table
    is_public = "catalogue" in table or is_public_address(table.get("url", ""))
    return bool(table.get("optional", is_public))


def _with_prohibitions(items: list[GatheredInput]) -> list[GatheredInput]:
    """Give each dictionary and memory what the glossaries of its pair forbid."""
    by_pair: dict[frozenset[str], list[Prohibition]] = {}
    for glossary in (item.input for item in items if item.kind == "glossary"):
        source, target = glossary.tags
        terms = read_glossary(glossary.path, source, target, glossary.options)
        prohibitions = by_pair.setdefault(frozenset(glossary.languages), [])
        prohibitions += prohibitions_in(terms, glossary.languages[1])
    informed = []
    for item in items:
        own = tuple(by_pair.get(frozenset(item.input.languages), ()))
        informed.append(replace(item, input=replace(item.input, prohibitions=own)))
    return informed


def is_wordnet(item: GatheredInput) -> bool:
    wordnet = item.input.options.format == "wordnet" or (item.input.path / "data.noun").exists()
    return item.kind == "semantics" and wordnet


def ranker_weights(recipe: Recipe) -> str | None:
    if recipe.ranker is None:
        return None
    return read_weights(recipe.ranker).dumps()


def usas_titles(lexicons: list[GatheredInput]) -> dict[str, str]:
    """The titles of the tags, from the mapper that is published with the lexicons."""
    mappers = [
        path
        for item in lexicons
        if (path := item.input.path.with_name("usas_mapper.yaml")).is_file()
    ]
    return dict(_TITLE.findall(mappers[0].read_text("utf-8-sig", "replace"))) if mappers else {}


def _word_list(path: Path, code: str) -> tuple[str, ...]:
    lines = (
        passage.text for passage in read_corpus(path, ReadOptions(format="lines"), language=code)
    )
    return tuple(line for line in lines if not line.startswith("#"))


def _gather(recipe: Recipe, ingredient: Ingredient, copies: Path) -> GatheredInput:
    table = ingredient.table
    licence = ""
    defaults = None
    try:
        if "catalogue" in table:
            fetched = catalogue.fetch(table["catalogue"])
            path = fetched.path
            licence = fetched.licence
            defaults = fetched.options
        elif "live" in table:
            from motjuste.build.live import copy_live_memory  # few builds need the memory service

            path = copy_live_memory(recipe, table, copies)
        elif "path" in table:
            path = recipe.locate(table["path"])
        else:
            path = catalogue.fetch_url(table["url"], table.get("sha256"))
        options = ReadOptions.from_table(table, recipe.path.parent, defaults)
        digest = _sha256(
            corpus_files(path) + ([options.second_file] if options.second_file else [])
        )
        excluded = (
            _word_list(recipe.locate(table["exclude"]), ingredient.languages[0])
            if "exclude" in table
            else ()
        )
    except MotJusteError as error:
        raise FileError(recipe.path, error.detail, ingredient.line) from error
    except OSError as error:
        raise FileError(
            recipe.path, f"{error.filename} cannot be read ({error.strerror}).", ingredient.line
        ) from error
    if "path" in table and table.get("sha256", digest).lower() != digest:
        raise FileError(
            recipe.path, f"{path} has the SHA-256 {digest}, not {table['sha256']}.", ingredient.line
        )
    name = table.get("name") or table.get("catalogue") or table.get("live")
    name = name or _name(table.get("path") or table["url"])
    given = Input(
        path.absolute(), path.name, digest, ingredient.languages, ingredient.tags, options
    )
    return GatheredInput(ingredient.kind, name, table.get("licence", licence), given, excluded)


def _name(location: str) -> str:
    """`en-news` for `corpora/en-news.txt.xz`, and the folder's name for a glob."""
    parts = [part for part in Path(location).parts if not re.search(r"[*?\[]", part)]
    if not parts:
        return "text"
    return parts[-1].partition(".")[0] or parts[-1]


def _sha256(files: list[Path]) -> str:
    if len(files) == 1 and _COMPANIONS.search(files[0].name):
        stem = _COMPANIONS.sub("", files[0].name)
        files = sorted(
            file
            for file in files[0].parent.iterdir()
            if _COMPANIONS.sub("", file.name) == stem and file.is_file()
        )
    digests = []
    for file in files:
        with file.open("rb") as stream:
            digests.append(hashlib.file_digest(stream, "sha256").hexdigest())
    return (
        digests[0] if len(digests) == 1 else hashlib.sha256(" ".join(digests).encode()).hexdigest()
    )
