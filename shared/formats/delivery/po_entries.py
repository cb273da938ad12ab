"""The entries of a PO file with their places in its text. polib would wrap them all anew."""

import re
from dataclasses import dataclass, field

from shared.formats.files.source import Source

_LINE = re.compile(r"[^\r\n]+")
_STRING_LINE = re.compile(
    r"""\s*(?P<keyword>msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)?
        \s*"(?P<text>(?:[^"\\]|\\.)*+)"\s*""",
    re.VERBOSE,
)
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r", "a": "\a", "b": "\b", "f": "\f", "v": "\v"}
_ESCAPED = str.maketrans(
    {"\\": "\\\\", '"': '\\"', "\0": ""} | {plain: f"\\{code}" for code, plain in _ESCAPES.items()}
)


@dataclass
class PoLines:
    """A comment, or a keyword's string, from its first character to the end of its last line."""

    text: str
    start: int
    end: int


@dataclass
class PoEntry:
    """A message with its comments. Its strings are by keyword: `msgid`, `msgstr[0]`."""

    comments: list[PoLines] = field(default_factory=list)
    strings: dict[str, PoLines] = field(default_factory=dict)

    def get(self, keyword: str) -> str:
        return self.strings[keyword].text if keyword in self.strings else ""

    def comments_marked(self, *marks: str) -> list[PoLines]:
        return [comment for comment in self.comments if comment.text.startswith(marks)]

    @property
    def translations(self) -> list[PoLines]:
        return [lines for keyword, lines in self.strings.items() if keyword.startswith("msgstr")]

    @property
    def flags(self) -> list[str]:
        listed = ",".join(comment.text[2:] for comment in self.comments_marked("#,"))
        return [flag.strip() for flag in listed.split(",") if flag.strip()]


def read_entries(file: Source, text: str) -> list[PoEntry]:
    """Without the obsolete ones."""

    def refuse(cause: str, offset: int) -> Exception:
        return file.error(
            f"this is not valid PO syntax ({cause}).", text.count("\n", 0, offset) + 1
        )

    entries = [PoEntry()]
    for line in _LINE.finditer(text):
        content = line[0].strip(" \t\x1a")
        if not content:
            continue
        string = _STRING_LINE.fullmatch(content)
        keyword = string["keyword"] if string else None
        if entries[-1].translations and (not string or keyword in ("msgctxt", "msgid")):
            entries.append(PoEntry())
        entry = entries[-1]
        if content.startswith("#~"):
            entry.comments.clear()
        elif content.startswith("#"):
            entry.comments.append(PoLines(content, *line.span()))
        elif not string:
            raise refuse("a string must be in quotes, with any quote in it escaped", line.start())
        elif keyword in entry.strings:
            raise refuse(f"a message has {keyword} twice", line.start())
        elif keyword:
            entry.strings[keyword] = PoLines(_unescaped(string["text"]), *line.span())
        elif entry.strings:
            continued = next(reversed(entry.strings.values()))
            continued.text += _unescaped(string["text"])
            continued.end = line.end()
        else:
            raise refuse("a string has no keyword before it", line.start())
    messages = [entry for entry in entries if entry.strings]
    for entry in messages:
        if "msgid" not in entry.strings or not entry.translations:
            first = next(iter(entry.strings.values()))
            raise refuse("a message needs both msgid and msgstr", first.start)
    return messages


def string_lines(keyword: str, text: str, line_end: str) -> str:
    """As gettext writes it with `--no-wrap`: a text of several lines has one for each."""
    lines = [f'"{line.translate(_ESCAPED)}"' for line in re.findall(r"[^\n]*\n|[^\n]+", text)]
    if len(lines) != 1:
        lines.insert(0, '""')
    return f"{keyword} {line_end.join(lines)}"


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), text)
