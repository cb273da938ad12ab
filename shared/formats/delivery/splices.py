"""Changing parts of a file's text, and writing it in the encoding that it came in."""

import codecs
from typing import NamedTuple

from shared.formats.options import is_encoding

_BYTE_ORDER_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-8": codecs.BOM_UTF8,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}


class Splice(NamedTuple):
    """New text for the characters from `start` to `end`."""

    start: int
    end: int
    text: str


class Encoding(NamedTuple):
    """How a file's text is turned into its bytes."""

    name: str
    byte_order_mark: bytes = b""

    def encode(self, text: str, errors: str = "strict") -> bytes:
        return self.byte_order_mark + text.encode(self.name, errors)

    def holds(self, text: str) -> bool:
        try:
            self.encode(text)
        except UnicodeEncodeError:
            return False
        return True


UTF8 = Encoding("utf-8")


def spliced(text: str, splices: list[Splice], start: int = 0, end: int | None = None) -> str:
    """The text from `start` to `end` with these changes, which must not overlap."""
    parts = []
    reached = start
    for splice in sorted(splices, key=lambda splice: (splice.start, splice.end)):
        parts += [text[reached : splice.start], splice.text]
        reached = splice.end
    return "".join([*parts, text[reached:end]])


def encoding_of(data: bytes, text: str, stated: str | None) -> Encoding | None:
    """The encoding that gives these bytes: the stated one, or one of Unicode's.

    None for a code page that was only guessed, which is no ground to write in it.
    """
    candidates = [Encoding(name, mark) for name, mark in _BYTE_ORDER_MARKS.items()]
    if stated and is_encoding(stated):
        candidates.append(Encoding(stated))
    candidates += map(Encoding, _BYTE_ORDER_MARKS)
    for encoding in candidates:
        if data.startswith(encoding.byte_order_mark) and encoding.encode(text, "replace") == data:
            return encoding
    return None


def line_end(text: str) -> str:
    """The one that the text's first line has."""
    first_line = text[: text.find("\n") + 1]
    if not first_line:
        return "\r" if "\r" in text else "\n"
    return "\r\n" if first_line.endswith("\r\n") else "\n"
