"""Build: TransType's word model and its lexicons of units.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from services.completion.stores.matches import Memory
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Entries, entry_keys, hashes, write_rows
from services.completion.stores.tables import UNIT_TABLES, WORD_TABLE
from services.completion.training.material import Aligned
from services.completion.training.salience import Sequences
from shared.alignment import ibm
from shared.alignment.sentences import Sentences
from shared.contracts.base import Flags
from shared.pack.stores import Strings, write_strings
from shared.text import fold, language

# The paper's pruning: a word's translations are its 20 best, where they are likelier than 0.05.
LEAST_PROBABILITY = 0.05
# Rounds of model 1 and of model 2: more hardly change the units, and lengthen the build.
WORD_ROUNDS = (3, 3)
UNIT_ROUNDS = (2, 2)
# Smaller probabilities are not stored; they would seldom reach the active vocabulary.
LEAST_STORED = 0.001

UnitPair = tuple[tuple[int, ...], tuple[int, ...], float]


def write_transtype(folder: Path, memory: Aligned) -> None:
    """Beside the stores of the default method, whose numbers for the target's forms it uses."""
    source, source_words = memory.source.text.read_as(map(fold, memory.source.text.types))
    written, stream = Strings(folder / "forms.txt").all(), Memory(folder).target
    target = Sentences(
        stream[stream != BOUNDARY], memory.target.text.sentences.offsets, len(written)
    )
    model = ibm.train(source, target, *WORD_ROUNDS, floor=LEAST_STORED)
    np.save(
        folder / "transtype.positions.npy",
        model.positions[: source.lengths.max() + 1].astype(np.float16),
    )
    np.save(folder / "transtype.empty.npy", model.empty)
    words = model.table.tocoo()
    tables = [
        Entries.add(entry_keys(WORD_TABLE, hashes(source_words)[words.row], words.col), words.data)
    ]
    sides = Sequences(source, source_words), Sequences(target, written)
    codes = memory.source.code, memory.target.code
    kept = {
        "snp": [side.noun_phrases(code) for side, code in zip(sides, codes, strict=True)],
        "dist": [side.salient() for side in sides],
    }
    pruner = Pruner(
        model, *(_content(code, side.words) for side, code in zip(sides, codes, strict=True))
    )
    targets: dict[tuple[int, ...], int] = {}
    for name, table in UNIT_TABLES.items():
        pairs = [pair for pair in unit_pairs(sides, kept[name]) if pruner.accepts(*pair[:2])]
        sources = hashes(" ".join(source_words[word] for word in unit) for unit, _, _ in pairs)
        numbers = np.array([targets.setdefault(unit, len(targets)) for _, unit, _ in pairs], int)
        tables.append(
            Entries.add(
                entry_keys(table, sources, numbers), np.array([chance for _, _, chance in pairs])
            )
        )
    write_rows(folder, "transtype", tables)
    write_strings(folder / "transtype.units.txt", (" ".join(map(str, unit)) for unit in targets))


def unit_pairs(sides: Sequence[Sequences], kept: Sequence[Sequence[Flags]]) -> Iterator[UnitPair]:
    """The likely translations of several words, by IBM model 2 over the texts cut into units."""
    (source, *source_units), (target, *target_units) = (
        side.segment(own) for side, own in zip(sides, kept, strict=True)
    )
    table = ibm.train(source, target, *UNIT_ROUNDS, floor=LEAST_PROBABILITY).table.tocoo()
    several = target_units[1][table.col] > 1
    spelt = [
        _spell(side.text, starts[numbers[several]].tolist(), lengths[numbers[several]].tolist())
        for side, (starts, lengths), numbers in zip(
            sides, (source_units, target_units), (table.row, table.col), strict=True
        )
    ]
    return zip(spelt[0], spelt[1], table.data[several].tolist(), strict=True)


def _spell(text: Sentences, starts: list[int], lengths: list[int]) -> Iterator[tuple[int, ...]]:
    return (
        tuple(text.ids[start : start + length].tolist())
        for start, length in zip(starts, lengths, strict=True)
    )


def _content(code: str, words: Sequence[str]) -> set[int]:
    stop_words = language(code).stop_words
    return {
        number
        for number, word in enumerate(words)
        if word[:1].isalnum() and fold(word) not in stop_words
    }


class Pruner:
    """Keeps a pair of units only if the word model explains the content words of each by the
    other's words."""

    def __init__(
        self, model: ibm.IbmModel, source_content: set[int], target_content: set[int]
    ) -> None:
        self.source_content, self.target_content = source_content, target_content
        # No more than 20 translations can be likelier than 0.05, so the threshold implies the
        # paper's other limit.
        sources, targets = (model.table > LEAST_PROBABILITY).nonzero()
        self.links = set(zip(sources.tolist(), targets.tolist(), strict=True))

    def accepts(self, source: Sequence[int], target: Sequence[int]) -> bool:
        links = [(one, other) for one in source for other in target if (one, other) in self.links]
        return (
            bool(links)
            and self.source_content.intersection(source) <= {one for one, _ in links}
            and self.target_content.intersection(target) <= {other for _, other in links}
        )
