"""A small model of the units that bear on one sentence, built as a pack's is, but in memory."""

from collections.abc import Sequence

from services.completion.build import build
from services.completion.stores.files import MemoryFiles
from services.completion.stores.model import CompletionModel
from services.completion.stores.tables import STEM_LETTERS
from services.completion.training.material import AlignedMemory, Passages
from services.completion.training.texts import Lemmatiser
from shared.alignment.hmm import AlignmentEffort
from shared.contracts.completion import RecentUnit
from shared.formats.records import Unit
from shared.text import Language, Reading, language

# The text learned from, in characters: more helps little, and holds up a sentence's first key.
MOST_CHARACTERS = 50_000
# Somebody is waiting: few rounds, and few blocks, since a small text's time goes on each block's
# overhead. A build's settings take several times as long.
QUICK = AlignmentEffort(warm_rounds=2, rounds=1, longest=100, length_ratio=2.2)


def learn(source: str, target: str, units: Sequence[RecentUnit]) -> CompletionModel:
    """The most trusted units come last."""
    source_stem = _stemmer(language(source))
    target_stem = _stemmer(language(target))
    memory = AlignedMemory.of(source, target, _affordable(units), source_stem, target_stem, QUICK)
    files = MemoryFiles()
    build(files, memory, dictionary=[], corpus=Passages.of_corpus(target, []), lemma=target_stem)

    def readings(form: str) -> list[Reading]:
        return [Reading(source_stem(form), 1.0)]

    return CompletionModel(files, language(source), language(target), readings)


def _stemmer(rules: Language) -> Lemmatiser:
    """First letters stand in for lemmas: a lemmatiser would take longer than all the rest."""
    return lambda form: rules.fold(form)[:STEM_LETTERS]


def _affordable(units: Sequence[RecentUnit]) -> list[Unit]:
    kept = []
    characters = 0
    for unit in reversed(units):
        size = len(unit.source) + len(unit.target)
        if characters + size <= MOST_CHARACTERS:
            kept.append(Unit(unit.source, unit.target))
            characters += size
    return kept[::-1]
