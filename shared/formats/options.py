"""What goes in and out of every reader besides the file: options that settle ambiguity, and a
report."""

import codecs
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from shared.errors import BadRequest, FileError

MEMORY_FORMATS = (
    *("tmx", "xliff", "sdltm", "wordfast", "workbench"),
    *("po", "mo", "qt", "xcstrings", "parallel"),
)
# Software strings with one language in a file.
RESOURCE_FORMATS = ("android", "resx", "strings", "properties", "json", "yaml")
TABLE_FORMATS = ("tsv", "csv", "xlsx", "xls", "ods")
TERMBASE_FORMATS = ("tbx", "multiterm")
DICTIONARY_FORMATS = (
    *("stardict", "dsl", "dictd", "ding", "tei", "wiktionary"),
    *("cedict", "edict", "hunalign"),
)
CORPUS_FORMATS = (
    *("text", "lines", "html", "docx", "odt", "pptx", "epub", "pdf", "subtitles"),
    *("jsonl", "leipzig", "conllu", "vertical", "wordnet", "fortune"),
)
FORMATS = (
    *MEMORY_FORMATS,
    *RESOURCE_FORMATS,
    *TABLE_FORMATS,
    *TERMBASE_FORMATS,
    *DICTIONARY_FORMATS,
    *CORPUS_FORMATS,
    *("word2vec", "navec"),
)
# Warnings kept for one reading: enough to see a pattern, too few to bury the counts.
MOST_WARNINGS = 20

_SWITCHES = ("header", "strict")
_DELIMITERS = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";"}


class BadOption(BadRequest, ValueError):
    """A reader's option with a value that it cannot have."""

    code = "bad_option"


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a recipe key and, with dashes, a flag. What is left out is worked out from the
    file."""

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    # names, or numbers from 1: source then target, or those with a corpus's text.
    columns: tuple[str, ...] = ()
    header: bool | None = None
    sheet: str | None = None
    member: str | None = None  # a glob for the files to read in an archive or folder
    second_file: Path | None = None  # the translation of a line-parallel or resource file
    strict: bool = False  # whether one damaged file among several stops the reading

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            raise BadOption(
                f"There is no format {self.format!r}. Use one of: {', '.join(FORMATS)}."
            )
        if self.encoding is not None and not is_encoding(self.encoding):
            raise BadOption(
                f"There is no encoding {self.encoding!r}. "
                "Use a name such as utf-8, cp1251 or cp1252."
            )
        if self.delimiter is not None:
            delimiter = _DELIMITERS.get(self.delimiter, self.delimiter)
            if len(delimiter) != 1 or delimiter in '"\r\n':
                raise BadOption(
                    "The delimiter must be one character, tab, comma or semicolon, "
                    f"not {delimiter!r}."
                )
            object.__setattr__(self, "delimiter", delimiter)

    @classmethod
    def from_table(
        cls, table: Mapping[str, Any], folder: Path, defaults: "ReadOptions | None" = None
    ) -> "ReadOptions":
        """The options among a recipe table's keys, over `defaults`. Paths are relative to
        `folder`."""
        given = {key: table[key] for key in OPTION_KEYS if table.get(key) is not None}
        for key, value in given.items():
            if key == "columns":
                listed = value if isinstance(value, list | tuple) else str(value).split(",")
                given[key] = tuple(str(column).strip() for column in listed)
            elif key in _SWITCHES and not isinstance(value, bool):
                raise BadOption(f"`{key}` must be true or false, not {value!r}.")
            elif key not in _SWITCHES and not isinstance(value, str | Path):
                raise BadOption(f"`{key}` must be a string, not {value!r}.")
        if "second_file" in given:
            given["second_file"] = folder / Path(given["second_file"]).expanduser()
        return replace(defaults or cls(), **given)


OPTION_KEYS = tuple(option.name for option in fields(ReadOptions))
DEFAULTS = ReadOptions()


def is_encoding(name: str) -> bool:
    try:
        # str.encode refuses the codecs that are not text encodings, such as zlib.
        return bool("a".encode(name)) and codecs.lookup(name).incrementaldecoder is not None
    except (LookupError, ValueError):
        return False


@dataclass
class Report:
    """What a reader took, what it left and why. Complete once the reader is exhausted."""

    read: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)
    # Why the first file that was passed over could not be read.
    first_failure: FileError | None = None
    # For each language asked for, the records that were read in each of the files' variants.
    variant_counts: dict[str, Counter[str]] = field(default_factory=dict)

    @property
    def variants(self) -> dict[str, str]:
        """The commonest variant of each language asked for, where the files state one."""
        counted = self.variant_counts.items()
        return {wanted: counts.most_common(1)[0][0] for wanted, counts in counted}

    def count_variant(self, wanted: str, variant: str, count: int) -> None:
        self.variant_counts.setdefault(wanted, Counter())[variant] += count

    def skip(self, reason: str, warning: str = "") -> None:
        self.skipped[reason] += 1
        if warning:
            self.warn(warning)

    def warn(self, warning: str) -> None:
        if len(self.warnings) < MOST_WARNINGS and warning not in self.warnings:
            self.warnings.append(warning)

    def reasons(self) -> str:
        return ", ".join(f"{count:,} {reason}" for reason, count in self.skipped.most_common())

    def lines(self, unit: str = "") -> list[str]:
        """`unit` names the records that were read."""
        amount = f"{self.read:,} {unit}".strip()
        skipped = f"; skipped {self.reasons()}" if self.skipped else ""
        return [
            *(f"Warning: {warning}" for warning in self.warnings),
            f"Read {amount}{skipped}.",
        ]
