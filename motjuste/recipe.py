"""Recipes: TOML files that say what goes into a pack."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shared.errors import FileError, MotJusteError
from shared.formats.languages import base_code
from shared.formats.options import OPTION_KEYS, ReadOptions
from shared.text import language

FORMAT_VERSION = 1

_ORIGINS = ("path", "catalogue", "url")
_COMMON = (*_ORIGINS, "sha256", "name", "licence")
# The tables of a recipe, and the keys that give each one's languages.
KINDS = {
    "corpus": ("language",),
    "dictionary": ("source", "target"),
    "memory": ("source", "target"),
    "vectors": ("language",),
    "semantics": ("language",),
}
_SETTINGS = {"format": int, "pairs": list, "ranker": str, "wordnet": bool}


@dataclass(frozen=True)
class Ingredient:
    """One table of a recipe."""

    kind: str
    languages: tuple[str, ...]
    table: Mapping[str, Any]
    line: int | None = None


@dataclass(frozen=True)
class Recipe:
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
        found = re.search(r" \(at line (\d+), column \d+\)", str(error))
        cause = str(error).removesuffix(found[0] if found else "")
        raise FileError(
            path, f"it is not valid TOML: {cause}.", int(found[1]) if found else None
        ) from error
    return _Reader(path, text).recipe(document)


class _Reader:
    def __init__(self, path: Path, text: str) -> None:
        self.path, self.lines = path, text.split("\n")

    def recipe(self, document: dict[str, Any]) -> Recipe:
        if isinstance(found := document.get("format"), int) and found > FORMAT_VERSION:
            cause = f"it has recipe format {found}, and this release reads {FORMAT_VERSION}. Upgrade Mot Juste."
            raise self.error(cause, "format")
        self.check_keys(document, [*_SETTINGS, *KINDS], 0)
        for key, kind in _SETTINGS.items():
            if not isinstance(document.get(key, kind()), kind):
                raise self.error(f"`{key}` must be a {kind.__name__}, not {document[key]!r}.", key)
        if not document.get("pairs"):
            raise self.error(
                'it names no language pair. Add a line such as pairs = ["ru-en"] at the top.',
                "pairs",
            )
        directions = list(dict.fromkeys(map(self.direction, document["pairs"])))
        ingredients = [
            each for kind in KINDS for each in self.ingredients(kind, document.get(kind, []))
        ]
        ranker = (
            self.path.parent / Path(document["ranker"]).expanduser()
            if "ranker" in document
            else None
        )
        recipe = Recipe(
            self.path.absolute(), directions, ingredients, ranker, document.get("wordnet", True)
        )
        self.check_coverage(recipe)
        return recipe

    def direction(self, pair: Any) -> tuple[str, str]:
        codes = (
            [self.code(code, "pairs", 0) for code in pair.split("-")]
            if str(pair).count("-") == 1
            else []
        )
        if len(set(codes)) != 2:
            raise self.error(
                f'a pair is two different language codes, such as "ru-en", not {pair!r}.', "pairs"
            )
        return codes[0], codes[1]

    def code(self, given: str, key: str, after: int) -> str:
        try:
            return language(base_code(given)).code
        except MotJusteError as error:
            raise self.error(error.detail, key, after) from error

    def ingredients(self, kind: str, tables: Any) -> Iterable[Ingredient]:
        if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
            raise self.error(
                f"write each {kind} as a table under [[{kind}]], with two brackets.", kind
            )
        headers = [
            n for n, line in enumerate(self.lines, 1) if re.match(rf"\s*\[\[\s*{kind}\s*\]\]", line)
        ]
        for number, table in enumerate(tables):
            yield self.ingredient(
                kind, table, headers[number] if len(headers) == len(tables) else 0
            )

    def ingredient(self, kind: str, table: dict[str, Any], line: int) -> Ingredient:
        own = [*KINDS[kind], *_COMMON, *(["exclude"] if kind == "corpus" else [])]
        self.check_keys(table, [*own, *OPTION_KEYS], line)
        for key in own:
            if not isinstance(table.get(key, ""), str):
                raise self.error(
                    f"`{key}` must be a string in quotes, not {table[key]!r}.", key, line
                )
        if missing := [key for key in KINDS[kind] if key not in table]:
            raise FileError(self.path, f"this {kind} needs `{missing[0]}`, a language code.", line)
        if sum(key in table for key in _ORIGINS) != 1:
            raise FileError(
                self.path, f"this {kind} needs exactly one of `path`, `catalogue` and `url`.", line
            )
        try:
            ReadOptions.from_table(table, self.path.parent)
        except ValueError as error:
            raise FileError(self.path, str(error), line) from error
        return Ingredient(
            kind,
            tuple(self.code(table[key], key, line) for key in KINDS[kind]),
            table,
            line or None,
        )

    def check_coverage(self, recipe: Recipe) -> None:
        served = [(code,) for code in recipe.languages] + recipe.pairs
        for each in recipe.ingredients:
            if tuple(sorted(each.languages)) not in served:
                cause = f"this {each.kind} is for {'-'.join(each.languages)}, which `pairs` does not name."
                raise FileError(self.path, cause, each.line)
        vectors = [each for each in recipe.ingredients if each.kind == "vectors"]
        for number, each in enumerate(vectors):
            if any(earlier.languages == each.languages for earlier in vectors[:number]):
                raise FileError(
                    self.path,
                    f"{each.languages[0]} already has vectors; a language takes one set.",
                    each.line,
                )
        for pair in recipe.pairs:
            if not any(tuple(sorted(each.languages)) == pair for each in recipe.ingredients):
                raise self.error(
                    f"nothing links {pair[0]} and {pair[1]}. Add a [[dictionary]] or a [[memory]].",
                    "pairs",
                )

    def check_keys(self, table: Mapping[str, Any], known: list[str], after: int) -> None:
        for key in table:
            if key not in known:
                near = difflib.get_close_matches(key, known, 1)
                remedy = f"Did you mean `{near[0]}`?" if near else f"Use {', '.join(known)}."
                raise self.error(f"there is no key `{key}`. {remedy}", key, after)

    def error(self, cause: str, key: str, after: int = 0) -> FileError:
        """An error at the first line past `after` that sets the key."""
        pattern = re.compile(rf"""\s*\[*\s*["']?{re.escape(key)}["']?\s*[=\]]""")
        lines = (n for n, line in enumerate(self.lines[after:], after + 1) if pattern.match(line))
        return FileError(self.path, cause, next(lines, after or None))
