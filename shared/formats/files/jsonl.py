"""JSON Lines: an object on each line."""

from collections.abc import Iterator
from typing import Any

import orjson

from shared.formats.files.source import Source

# Where corpora usually keep their text, the likeliest first.
TEXT_FIELDS = ("text", "content", "body", "sentence", "article", "document", "paragraph", "текст")


def objects(file: Source) -> Iterator[tuple[int, dict[str, Any]]]:
    """Each object with its line's number."""
    for number, line in enumerate(file.lines(lenient=True), 1):
        if line.strip():
            try:
                record = orjson.loads(line)
            except orjson.JSONDecodeError as error:
                raise file.error(f"it is not valid JSON ({error.msg}).", number) from error
            if not isinstance(record, dict):
                raise file.error("each line must be a JSON object.", number)
            yield number, record


def texts(file: Source) -> Iterator[str]:
    """The paragraphs in the fields that the options name, or in the usual field for text."""
    fields = file.options.columns
    for index, (number, record) in enumerate(objects(file)):
        fields = fields or tuple(name for name in TEXT_FIELDS if name in record)[:1]
        if index == 0 and not any(name in record for name in fields):
            cause = f"name the field with the text with `columns`. It has: {', '.join(record)}."
            raise file.error(cause, number)
        strings = [text for name in fields for text in _strings(record.get(name))]
        if not strings:
            file.skip("without text")
        for text in strings:
            yield from text.split("\n\n")


def _strings(value: object) -> list[str]:
    items = value if isinstance(value, list) else [value]
    return [item for item in items if isinstance(item, str)]
