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
                found = orjson.loads(line)
            except orjson.JSONDecodeError as error:
                raise file.error(f"it is not valid JSON ({error.msg}).", number) from error
            if not isinstance(found, dict):
                raise file.error("each line must be a JSON object.", number)
            yield number, found


def texts(file: Source) -> Iterator[str]:
    names = file.options.columns
    for at, (number, record) in enumerate(objects(file)):
        names = names or tuple(name for name in TEXT_FIELDS if name in record)[:1]
        if at == 0 and not any(name in record for name in names):
            raise file.error(
                f"name the field with the text with `columns`. It has: {', '.join(record)}.", number
            )
        values = [record.get(name) for name in names]
        found = [
            text for value in values for text in (value if isinstance(value, list) else [value])
        ]
        if not any(isinstance(text, str) for text in found):
            file.skip("without text")
        for text in found:
            if isinstance(text, str):
                yield from text.split("\n\n")
