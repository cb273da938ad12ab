"""Build: TransType's word model and its lexicons of units.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from services.completion.stores.files import DiskFiles
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import TableEntries, entry_keys, hashes, write_rows
from services.completion.stores.tables import UNIT_TABLES, WORD_TABLE
from services.completion.training.material import AlignedMemory
from services.completion.training.salience import RepeatedSequences, SegmentedText
from shared.alignment import ibm
from shared.alignment.sentences import Sentences
from shared.text import Language

# The paper's pruning: a word's translations are its 20 best, where they are likelier than 0.05.
LEAST_PROBABILITY = 0.05
# Rounds of model 1 and of model 2: more hardly change the units, and lengthen the build.
WORD_ROUNDS = (3, 3)
UNIT_ROUNDS = (2, 2)
# Smaller probabilities are not stored; they would seldom reach the active vocabulary.
LEAST_STORED = 0.001


class UnitPair(NamedTuple):
    """A sequence of source words, and a likely translation of it."""

    source: tuple[int, ...]
    target: tuple[int, ...]
    chance: float


def write_transtype(folder: Path, memory: AlignedMemory) -> None:
    """Beside the stores of the default method, whose ids for the target's forms it uses."""
    files = DiskFiles(folder)
    folded = map(memory.source.rules.fold, memory.source.text.types)
    source = RepeatedSequences(*memory.source.text.read_as(folded))
    target = _target_sequences(files, memory)

    model = ibm.train(source.text, target.text, *WORD_ROUNDS, floor=LEAST_STORED)
    positions = model.positions[: source.text.lengths.max() + 1]
    files.put_array("transtype.positions", positions.astype(np.float16))
    files.put_array("transtype.empty", model.empty)
    words = model.table.tocoo()
    keys = entry_keys(WORD_TABLE, hashes(source.words)[words.row], words.col)
    tables = [TableEntries.add(keys, words.data)]

    pruner = Pruner(
        model,
        source_content=_content_words(memory.source.rules, source.words),
        target_content=_content_words(memory.target.rules, target.words),
    )
    lexicons = {
        "snp": (source.noun_phrases(memory.source.code), target.noun_phrases(memory.target.code)),
        "dist": (source.salient(), target.salient()),
    }
    unit_ids: dict[tuple[int, ...], int] = {}
    for name, table in UNIT_TABLES.items():
        source_units, target_units = lexicons[name]
        likely = unit_pairs(source.segment(source_units), target.segment(target_units))
        pairs = [pair for pair in likely if pruner.accepts(pair.source, pair.target)]
        sources = hashes(" ".join(source.words[word] for word in pair.source) for pair in pairs)
        targets = np.array([unit_ids.setdefault(pair.target, len(unit_ids)) for pair in pairs], int)
        chances = np.array([pair.chance for pair in pairs])
        tables.append(TableEntries.add(entry_keys(table, sources, targets), chances))
    write_rows(files, "transtype", tables)
    files.put_strings("transtype.units", (" ".join(map(str, unit)) for unit in unit_ids))


def _target_sequences(files: DiskFiles, memory: AlignedMemory) -> RepeatedSequences:
    table = files.strings("forms")
    forms = [table[number] for number in range(len(table))]
    stream = files.array("memory.target")
    text = Sentences(stream[stream != BOUNDARY], memory.target.text.sentences.offsets, len(forms))
    return RepeatedSequences(text, forms)


def unit_pairs(source: SegmentedText, target: SegmentedText) -> Iterator[UnitPair]:
    """The likely translations of several words, by IBM model 2 over the texts cut into units."""
    model = ibm.train(source.sentences, target.sentences, *UNIT_ROUNDS, floor=LEAST_PROBABILITY)
    table = model.table.tocoo()
    for entry in np.flatnonzero(target.lengths[table.col] > 1).tolist():
        yield UnitPair(
            source=source.words(table.row[entry]),
            target=target.words(table.col[entry]),
            chance=float(table.data[entry]),
        )


def _content_words(rules: Language, words: Sequence[str]) -> set[int]:
    return {
        number
        for number, word in enumerate(words)
        if word[:1].isalnum() and rules.fold(word) not in rules.stop_words
    }


class Pruner:
    """Keeps a pair of units only if each one's content words are explained by the other's words."""

    def __init__(
        self, model: ibm.IbmModel, source_content: set[int], target_content: set[int]
    ) -> None:
        self._source_content = source_content
        self._target_content = target_content
        # No more than 20 translations can be likelier than 0.05, so the threshold implies the
        # paper's other limit.
        sources, targets = (model.table > LEAST_PROBABILITY).nonzero()
        self._links = set(zip(sources.tolist(), targets.tolist(), strict=True))

    def accepts(self, source: Sequence[int], target: Sequence[int]) -> bool:
        links = [(one, other) for one in source for other in target if (one, other) in self._links]
        return (
            bool(links)
            and self._source_content.intersection(source) <= {one for one, _ in links}
            and self._target_content.intersection(target) <= {other for _, other in links}
        )
