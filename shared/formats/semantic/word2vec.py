"""Word vectors: word2vec's text and binary formats, GloVe's and fastText's text, and Navec's
quantised archives."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shared.errors import FileError
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source
from shared.formats.outcome import counted

# Published vectors have up to 1,024 dimensions.
MOST_DIMENSIONS = 10_000

_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?\d{1,10} (\d{1,5}) ?\r?\n")
# As in RusVectōrēs: `ответ_NOUN`.
_POS_SUFFIX = re.compile(r"(?<=.)_[A-Z]{1,5}$")

Float32Array = NDArray[np.float32]


class Vectors(NamedTuple):
    """Words with their vectors."""

    words: list[str]  # as the file spells them, the most frequent first; often forms, not lemmas
    matrix: Float32Array  # a row a word


def read_vectors(
    path: Location,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
    limit: int | None = None,
) -> Vectors:
    """The vectors of the first `limit` words."""
    report = report or Report()
    with sources(path, options, report) as files:
        named = {file.filename: file for file in files}
        if {"vocab.bin", "pq.bin"} <= set(named):
            vectors = _navec(named["vocab.bin"], named["pq.bin"], limit)
            report.read += len(vectors.words)
            return vectors
        models = [file for file in files if file.suffix != ".json"]
        if "model.bin" in named:
            # The archives of the NLPL repository have the same vectors twice.
            models = models[:1]
        if len(models) != 1:
            raise FileError(
                display_name(path), f"it holds {', '.join(named)}. Name the vectors with `member`."
            )
        read = _binary if _is_binary(models[0]) else _text
        rows = list(counted(islice(read(models[0]), limit), models[0].name, report, "vectors"))
    matrix = np.stack([row for _, row in rows])
    if not np.isfinite(matrix).all():
        raise models[0].error("some of its numbers are infinite or undefined.")
    return Vectors([_POS_SUFFIX.sub("", word) for word, _ in rows], matrix)


def _is_binary(file: Source) -> bool:
    header = _HEADER.match(file.head)
    return header is not None and not re.match(
        rb"\s*\S+( [-+.\de]+)+ ?\r?(\n|$)", file.head[header.end() :], re.I
    )


def _text(file: Source) -> Iterator[tuple[str, Float32Array]]:
    width = 0
    for number, line in enumerate(file.lines(lenient=True), 1):
        cells = line.rstrip().replace("\t", " ").split(" ")
        if number == 1 and len(cells) == 2 and all(map(str.isdecimal, cells)):
            width = int(cells[1])
        elif line.strip():
            width = width or len(cells) - 1
            if not 0 < width < len(cells):
                raise file.error(
                    f"expected a word and {width or 'its'} numbers, found {len(cells) - 1}.", number
                )
            try:
                yield " ".join(cells[:-width]), np.array(cells[-width:], dtype=np.float32)
            except ValueError as error:
                raise file.error(
                    f"expected a word and {width} numbers ({error}).", number
                ) from error


def _binary(file: Source) -> Iterator[tuple[str, Float32Array]]:
    with file.open() as stream:
        count, width = map(int, stream.readline().lstrip(b"\xef\xbb\xbf").split())
        if not 0 < width <= MOST_DIMENSIONS:
            raise file.error(f"it states {width} dimensions.", 1)
        for number in range(count):
            word = b"".join(iter(lambda: stream.read(1).strip(b" "), b""))
            row = stream.read(4 * width)
            if len(row) < 4 * width:
                raise file.error(f"it is cut short: it has {number:,} of its {count:,} vectors.")
            yield word.decode("utf-8", "replace").strip(), np.frombuffer(row, "<f4")


def _navec(vocabulary: Source, quantised: Source, limit: int | None) -> Vectors:
    """Each vector is cut into parts, and each part is stored as the number of its nearest
    centroid."""
    listed = vocabulary.data()
    data = quantised.data()
    try:
        count, width, parts, centroids = map(int, np.frombuffer(data, "<u4", 4))
        frequencies = np.frombuffer(listed, "<u4", count, 4)
        words = listed[4 + 4 * count :].decode().split("\n")
        nearest = np.frombuffer(data, np.uint8, count * parts, 16).reshape(count, parts)
        codes = np.frombuffer(data, "<f4", offset=16 + count * parts).reshape(
            parts, centroids, width // parts
        )
        order = np.argsort(-frequencies.astype(np.int64), kind="stable")[:limit]
        matrix = codes[np.arange(parts), nearest[order]].reshape(len(order), width)
        return Vectors([words[at] for at in order], matrix)
    except (ValueError, IndexError, ZeroDivisionError, OverflowError) as error:
        raise quantised.damaged(error) from error
