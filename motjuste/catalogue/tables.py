"""A recipe's tables, as they are written for a person to read and edit."""

import json
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

from motjuste.catalogue.resources import resource
from shared.formats.languages import english_name

_LINE_LENGTH = 100


@dataclass(frozen=True)
class RecipeTable:
    """A table, and what to say above it."""

    kind: str
    about: str
    keys: dict[str, str]
    in_force: bool = True  # or else it is commented out
    megabytes: float = 0  # to download

    def text(self) -> str:
        settings = [f"{key} = {_quoted(value)}" for key, value in self.keys.items()]
        lines = [f"[[{self.kind}]]", *settings]
        if not self.in_force:
            lines = [f"# {line}" for line in lines]
        comment = textwrap.wrap(
            self.about, _LINE_LENGTH, initial_indent="# ", subsequent_indent="# "
        )
        return "\n".join(comment + lines)


def _quoted(value: str) -> str:
    """JSON's escapes are TOML's too."""
    return json.dumps(value, ensure_ascii=False)


def catalogue_table(
    kind: str, languages: dict[str, str], name: str, in_force: bool = True
) -> RecipeTable:
    named = resource(name)
    about = f"{named.title}. {named.size}. Licence: {named.licence}. {named.restriction}"
    return RecipeTable(kind, about, languages | {"catalogue": name}, in_force, named.megabytes)


def megabytes_in_force(tables: Iterable[RecipeTable]) -> float:
    return sum(table.megabytes for table in tables if table.in_force)


def recipe_text(source: str, target: str, tables: list[RecipeTable]) -> str:
    lines = [f"# {english_name(source) or source} to {english_name(target) or target}."]
    if megabytes_in_force(tables):
        lines.append("# `motjuste build` downloads what is named here, once. Sizes are estimates.")
    if not all(table.in_force for table in tables):
        lines.append("# To use a table that is commented out, remove the `# ` before its lines.")
    lines.append("format = 1")
    lines.append(
        f"pairs = [{_pair(source, target)}]  # add {_pair(target, source)} for the other direction"
    )
    return "\n\n".join(["\n".join(lines), *(table.text() for table in tables)]) + "\n"


def _pair(source: str, target: str) -> str:
    """Codes with hyphens of their own are kept apart."""
    return json.dumps([source, target] if "-" in source + target else f"{source}-{target}")
