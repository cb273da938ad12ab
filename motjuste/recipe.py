"""Recipes: TOML files that say what goes into a pack."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from motjuste.variants import assign, split_pair
from shared.errors import FileError
from shared.formats.languages import named_language
from shared.formats.options import OPTION_KEYS, ReadOptions
from shared.languages import Fit, base_language, canonical, fit, is_language

FORMAT_VERSION = 1

_ORIGINS = ("path", "catalogue", "url")
_COMMON = (*_ORIGINS, "sha256", "name", "licence")
_LIVE_KEYS = ("live", "data", "owner", "server", "key_file")  # of a memory that is a live one
# The tables of a recipe, and the keys that give each one's languages.
KINDS = {
    "corpus": ("language",),
    "dictionary": ("source", "target"),
    "glossary": ("source", "target"),
    "memory": ("source", "target"),
    "vectors": ("language",),
    "semantics": ("language",),
}
_SETTINGS = {"format": int, "pairs": list, "ranker": str, "wordnet": bool}


@dataclass(frozen=True)
class Ingredient:
    """One table of a recipe, as it serves one language or one pair of the pack."""

    kind: str
    languages: tuple[str, ...]  # as the pack names them
    tags: tuple[str, ...]  # as the file is asked for them: pt-BR, in a pack that has only pt
    table: Mapping[str, Any]
    line: int | None = None


@dataclass(frozen=True)
class Recipe:
    """What goes into a pack, checked for all that can be told without reading the inputs."""

    path: Path
    directions: list[tuple[str, str]]
    ingredients: list[Ingredient]
    ranker: Path | None  # weights from `motjuste tune`
    wordnet: bool  # whether to fetch WordNet for its opposites and fields

    @property
    def languages(self) -> list[str]:
        return sorted({code for direction in self.directions for code in direction})

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The directions, each with its codes in alphabetical order and only once."""
        return sorted({(min(direction), max(direction)) for direction in self.directions})

    def locate(self, path: str) -> Path:
        return self.path.parent / Path(path).expanduser()


def read_recipe(path: Path) -> Recipe:
    try:
        content = path.read_bytes()
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
        document = tomllib.loads(text)
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise FileError(path, "it is not UTF-8. Save it as UTF-8.", line) from error
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", str(error))
        cause = str(error).removesuffix(place[0] if place else "")
        line_number = int(place[1]) if place else None
        raise FileError(path, f"it is not valid TOML: {cause}.", line_number) from error
    return _RecipeReader(path, text).recipe(document)


class _RecipeReader:
    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self.lines = text.split("\n")

    def recipe(self, document: dict[str, Any]) -> Recipe:
        version = document.get("format")
        if isinstance(version, int) and version > FORMAT_VERSION:
            cause = f"it has recipe format {version}, and this release reads {FORMAT_VERSION}."
            raise self.error(f"{cause} Upgrade Mot Juste.", "format")
        self.check_keys(document, [*_SETTINGS, *KINDS], 0)
        for key, expected in _SETTINGS.items():
            if not isinstance(document.get(key, expected()), expected):
                cause = f"`{key}` must be a {expected.__name__}, not {document[key]!r}."
                raise self.error(cause, key)
        if not document.get("pairs"):
            raise self.error(
                'it names no language pair. Add a line such as pairs = ["ru-en"] at the top.',
                "pairs",
            )
        directions = list(dict.fromkeys(map(self.direction, document["pairs"])))
        ranker = None
        if "ranker" in document:
            ranker = self.path.parent / Path(document["ranker"]).expanduser()
        recipe = Recipe(self.path.absolute(), directions, [], ranker, document.get("wordnet", True))
        for kind in KINDS:
            listed = list(self.ingredients(kind, document.get(kind, [])))
            recipe.ingredients.extend(self.shared_out(recipe, kind, listed))
        self.check_coverage(recipe)
        return recipe

    def direction(self, pair: Any) -> tuple[str, str]:
        readings = []
        if isinstance(pair, list) and len(pair) == 2:
            readings = [(str(pair[0]), str(pair[1]))]
        elif isinstance(pair, str) and pair.count("-") == 1:
            source, _, target = pair.partition("-")
            readings = [(source, target)]
        elif isinstance(pair, str):
            readings = split_pair(pair)
        if len(readings) > 1:
            listed = " or ".join(f'["{source}", "{target}"]' for source, target in readings)
            raise self.error(f"the pair {pair!r} can be read in two ways. Write {listed}.", "pairs")
        codes = [self.tag(side, "pairs", 0) for reading in readings for side in reading]
        if not codes or fit(*codes) is Fit.EXACT:
            examples = '"ru-en" or "en-pt-BR"'
            cause = f"a pair is two different language codes, such as {examples}, not {pair!r}."
            raise self.error(cause, "pairs")
        return codes[0], codes[1]

    def tag(self, given: str, key: str, after: int) -> str:
        """A language may also go by its name. A region that the registry lacks is ignored."""
        for spelling in (given, named_language(given) or "", base_language(given)):
            if is_language(spelling):
                return canonical(spelling)
        cause = f"{given!r} is no language code. Give one such as de, pt-BR or zh-Hant."
        raise self.error(cause, key, after)

    def shared_out(self, recipe: Recipe, kind: str, listed: list[Ingredient]) -> list[Ingredient]:
        """Each table once for every language, or pair, of the pack that it serves."""
        languages = [(code,) for code in recipe.languages]
        served = languages if len(KINDS[kind]) == 1 else recipe.pairs
        uses = assign([ingredient.tags for ingredient in listed], served)
        for number, ingredient in enumerate(listed):
            if not any(use.number == number for use in uses):
                tags = " and ".join(ingredient.tags)
                cause = f"this {kind} is for {tags}, which `pairs` does not name."
                raise FileError(self.path, cause, ingredient.line)
        return [replace(listed[use.number], languages=use.codes, tags=use.tags) for use in uses]

    def ingredients(self, kind: str, tables: Any) -> Iterable[Ingredient]:
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self.error(
                f"write each {kind} as a table under [[{kind}]], with two brackets.", kind
            )
        header = re.compile(rf"\s*\[\[\s*{kind}\s*\]\]")
        headers = [number for number, line in enumerate(self.lines, 1) if header.match(line)]
        for number, table in enumerate(tables):
            yield self.ingredient(
                kind, table, headers[number] if len(headers) == len(tables) else 0
            )

    def ingredient(self, kind: str, table: dict[str, Any], line: int) -> Ingredient:
        own = [*KINDS[kind], *_COMMON, *(["exclude"] if kind == "corpus" else [])]
        if kind == "memory" and "live" in table:
            self.check_live(table, line)
            own += _LIVE_KEYS
        else:
            self.check_keys(table, [*own, "optional", *OPTION_KEYS], line)
        for key in own:
            if not isinstance(table.get(key, ""), str):
                raise self.error(
                    f"`{key}` must be a string in quotes, not {table[key]!r}.", key, line
                )
        if not isinstance(table.get("optional", False), bool):
            raise self.error("`optional` must be true or false.", "optional", line)
        if "optional" in table and "path" in table:
            raise self.error("`optional` is for `url` and `catalogue`.", "optional", line)
        if missing := [key for key in KINDS[kind] if key not in table]:
            raise FileError(self.path, f"this {kind} needs `{missing[0]}`, a language code.", line)
        if sum(key in table for key in (*_ORIGINS, "live")) != 1:
            raise FileError(
                self.path, f"this {kind} needs exactly one of `path`, `catalogue` and `url`.", line
            )
        try:
            ReadOptions.from_table(table, self.path.parent)
        except ValueError as error:
            raise FileError(self.path, str(error), line) from error
        tags = tuple(self.tag(table[key], key, line) for key in KINDS[kind])
        return Ingredient(kind, tags, tags, table, line or None)

    def check_live(self, table: Mapping[str, Any], line: int) -> None:
        self.check_keys(table, [*KINDS["memory"], *_LIVE_KEYS, "approved", "name", "licence"], line)
        if not isinstance(table.get("approved", False), bool):
            raise self.error("`approved` must be true or false.", "approved", line)
        if "server" in table and ("data" in table or "owner" in table):
            cause = (
                "with `server`, the API key decides whose memory it is. Remove `data` and `owner`."
            )
            raise self.error(cause, "server", line)
        if "key_file" in table and "server" not in table:
            raise self.error("`key_file` needs `server`, the address to ask.", "key_file", line)

    def check_coverage(self, recipe: Recipe) -> None:
        with_vectors = set()
        for ingredient in recipe.ingredients:
            if ingredient.kind != "vectors":
                continue
            code = ingredient.languages[0]
            if code in with_vectors:
                cause = f"{code} already has vectors; a language takes one set."
                raise FileError(self.path, cause, ingredient.line)
            with_vectors.add(code)
        linked = {tuple(sorted(ingredient.languages)) for ingredient in recipe.ingredients}
        for first, second in recipe.pairs:
            if (first, second) not in linked:
                cause = f"nothing links {first} and {second}."
                remedy = "Add a [[dictionary]] or a [[memory]], or at least a [[glossary]]."
                raise self.error(f"{cause} {remedy}", "pairs")

    def check_keys(self, table: Mapping[str, Any], known: list[str], after: int) -> None:
        for key in table:
            if key not in known:
                near = difflib.get_close_matches(key, known, 1)
                remedy = f"Did you mean `{near[0]}`?" if near else f"Use {', '.join(known)}."
                raise self.error(f"there is no key `{key}`. {remedy}", key, after)

    def error(self, cause: str, key: str, after: int = 0) -> FileError:
        """An error at the first line past `after` that sets the key."""
        pattern = re.compile(rf"""\s*\[*\s*["']?{re.escape(key)}["']?\s*[=\]]""")
        numbered = enumerate(self.lines[after:], after + 1)
        lines = (number for number, line in numbered if pattern.match(line))
        return FileError(self.path, cause, next(lines, after or None))
