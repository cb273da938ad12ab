"""Turns translated sentences that a pack has never seen into choices to learn from."""

from collections.abc import Iterator, Sequence

import numpy as np

from services.completion.candidates import NextWordFeatures
from services.completion.decoder_state import Progress, Tracker
from services.completion.sentence import SOURCES, Sentence, Votes
from services.completion.stores.model import Model
from services.completion.stores.ngrams import BOUNDARY
from services.completion.writing import is_forced, plain, tokenize
from shared.formats.records import Unit
from shared.learning.lists import Lists
from shared.learning.network import Network
from shared.text import fold

# How far each kind of evidence shows which source word the next word belongs to.
ORIGIN_WEIGHTS = {
    "word": 1.0,
    "word_and_next": 0.5,
    "word_and_previous": 0.5,
    "word_after_one": 1.0,
}
ORIGIN_WEIGHTS |= {"stems": 0.1, "forward": 0.3, "dictionary": 0.3, "sounds": 0.05, "copy": 0.3}
LEAST_ORIGIN = 0.001
# The share of words that give an example with no letter typed, with one, and so on. Few words need
# many letters.
SAMPLED = (0.8, 0.45, 0.2, 0.1, 0.05)


def _steps(
    model: Model, units: Sequence[Unit]
) -> Iterator[tuple[Tracker, Progress, str, int, bool]]:
    """Before each word of each translation, and at its end: the word, its id, and whether its case
    is forced."""
    for unit in units:
        tracker = Tracker(Sentence(model, unit.source))
        progress = tracker.start
        for token in tokenize(model.target, unit.target):
            any_case = is_forced(unit.target[: token.start], tracker.sentence.in_capitals)
            word = tracker.sentence.copies.find(plain(token.text), any_case)
            yield tracker, progress, plain(token.text), word, any_case
            progress = tracker.advance(progress, word)
        yield tracker, progress, "", BOUNDARY, False


def position_choices(model: Model, units: Sequence[Unit]) -> Lists:
    weights = np.array([ORIGIN_WEIGHTS.get(name, 0) for name in SOURCES])
    examples: list[Lists] = []
    for tracker, progress, _, word, _ in _steps(model, units):
        sentence = tracker.sentence
        moving, sightings = sentence.after(progress.history)
        words, cells, values = Votes.join(sentence.votes, moving)
        sources, places = np.divmod(cells[words == word], sentence.length)
        merits = np.bincount(places, values[words == word] * weights[sources], sentence.length)
        if merits.any():
            evidence = tracker.evidence(progress, sightings)
            examples.append(Lists.one(evidence.rows, merits + LEAST_ORIGIN, evidence.shared))
    return Lists.join(examples)


def word_choices(model: Model, units: Sequence[Unit], focus: Network) -> Lists:
    random = np.random.default_rng(0)
    examples: list[Lists] = []
    for tracker, progress, form, _, any_case in _steps(model, units):
        outlook = NextWordFeatures(tracker, progress, focus)
        for letters in range(len(form) + 1):
            if random.random() < SAMPLED[min(letters, len(SAMPLED) - 1)]:
                words, evidence = outlook.candidates(form[:letters], any_case)
                # The typed letters keep their own case, so only the rest must agree.
                offered = [tracker.sentence.copies.written(word) for word in words.tolist()]
                right = [
                    fold(word) == fold(form) if any_case else word[letters:] == form[letters:]
                    for word in offered
                ]
                if right:
                    merits = np.array([*right, not any(right)])
                    examples.append(Lists.one(evidence.rows, merits, evidence.shared))
    return Lists.join(examples)
