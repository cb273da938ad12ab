"""A user's own files as tables of a recipe, each in the role that its content shows."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from motjuste.catalogue.tables import RecipeTable
from shared.formats.options import Report
from shared.formats.roles import Finding, identify


def own_tables(
    paths: Sequence[Path], source: str, target: str, folder: Path, say: Callable[[str], None]
) -> list[RecipeTable]:
    """Tables for a recipe in `folder`. Each decision is said; a path of no use is an error."""
    tables = []
    for path in dict.fromkeys(paths):
        report = Report()
        for finding in identify(path, source, target, report=report):
            name = f"{path} ({finding.member})" if finding.member else str(path)
            say(f"{name}: a {finding.role}, because {finding.reason}.")
            tables.append(_table(finding, _from_folder(path, folder)))
        for warning in report.warnings:
            say(f"Warning: {warning}")
    return tables


def _table(finding: Finding, path: str) -> RecipeTable:
    names = ("language",) if finding.role == "corpus" else ("source", "target")
    keys = dict(zip(names, finding.languages, strict=True))
    keys["path"] = path
    if finding.member:
        keys["member"] = finding.member
    return RecipeTable(finding.role, f"A {finding.role}, because {finding.reason}.", keys)


def _from_folder(path: Path, folder: Path) -> str:
    """A relative path stays relative, so that the recipe can be moved along with the files."""
    if path.is_absolute():
        return str(path)
    # A link keeps its own name, since readers take hints from that.
    located = path.resolve() if path.is_dir() else path.parent.resolve() / path.name
    return os.path.relpath(located, folder.resolve())
