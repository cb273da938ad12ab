"""A tree of ways to go on, and the choice of those that are expected to save most keys."""

from dataclasses import dataclass, field
from math import log

from services.completion.predictor import Words

# Keys saved by an offer, against waiting for the next one. A first word saves one, and a little
# more if it is long.
LENGTH_GAIN = 0.15
# A further word saves one more, and a little more if it would have been hard to predict.
SURPRISE_GAIN = 0.1
# Accepting one last character saves nothing, but it is better than silence.
LAST_CHARACTER_GAIN = 0.1
_FINAL = frozenset(".?!")


@dataclass(eq=False, slots=True)
class Phrase:
    words: Words
    insert: str
    after: str  # the gap that its last word wants
    likelihood: float  # by the model alone
    gain: float
    parent: "Phrase | None" = None
    children: list["Phrase"] = field(default_factory=list)
    chance: float = 0.0  # the likelihood, given the offers that were passed over
    kind: str = ""


def first_gain(insert: str) -> float:
    if not insert:
        return 0.0
    return LAST_CHARACTER_GAIN if insert in _FINAL else 1 + LENGTH_GAIN * log(len(insert))


def further_gain(parent: Phrase, added: str, chance: float) -> float:
    return parent.gain + 1 - SURPRISE_GAIN * log(chance) if parent.insert else first_gain(added)


def choose(phrases: list[Phrase], count: int) -> list[Phrase]:
    """Pick greedily for a typist who takes the longest right offer: each is worth what it adds to
    those before it."""
    # The cases in which no longer offer is right.
    shares = {phrase: phrase.chance for phrase in phrases}
    floors = dict.fromkeys(phrases, 0.0)  # what a shorter offer saves in those cases
    chosen: list[Phrase] = []
    while shares and len(chosen) < count:
        best = max(shares, key=lambda phrase: shares[phrase] * (phrase.gain - floors[phrase]))
        chosen.append(best)
        share, shorter, longer = shares.pop(best), best.parent, list(best.children)
        while shorter and shorter not in chosen:
            if shorter in shares:
                shares[shorter] -= share
            shorter = shorter.parent
        while longer:
            phrase = longer.pop()
            floors[phrase] = max(floors.get(phrase, 0), best.gain)
            longer += phrase.children
    return chosen
