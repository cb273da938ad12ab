"""A tree of ways to go on, and the choice of those that are expected to save most keys."""

from dataclasses import dataclass, field
from math import log

from services.completion.decoder_state import Words

# Keys saved by an offer, against waiting for the next one. A first word saves one, and a little
# more if it is long.
LENGTH_GAIN = 0.15
# A further word saves one more, and a little more if it would have been hard to predict.
SURPRISE_GAIN = 0.1
# Accepting one last character saves nothing, but it is better than silence.
LAST_CHARACTER_GAIN = 0.1
_FINAL = frozenset(".?!。？！")


@dataclass(eq=False, slots=True)
class Hypothesis:
    """One or more words that may follow the prefix. Its parent is a word shorter."""

    words: Words
    insert: str
    next_gap: str  # what its last word wants after it
    likelihood: float  # by the model alone
    gain: float  # the keys that it saves if it is right
    parent: "Hypothesis | None" = None
    children: list["Hypothesis"] = field(default_factory=list)
    chance: float = 0.0  # the likelihood, given the offers that were passed over
    ends_exact_match: bool = False


def first_gain(insert: str) -> float:
    if not insert:
        return 0.0
    return LAST_CHARACTER_GAIN if insert in _FINAL else 1 + LENGTH_GAIN * log(len(insert))


def further_gain(parent: Hypothesis, added: str, chance: float) -> float:
    return parent.gain + 1 - SURPRISE_GAIN * log(chance) if parent.insert else first_gain(added)


def choose(hypotheses: list[Hypothesis], count: int) -> list[Hypothesis]:
    """Pick greedily for a typist who takes the longest right offer.

    A hypothesis is worth what it adds to those picked before it.
    """
    # The cases in which no longer offer is right, and what a shorter offer saves in those cases.
    shares = {hypothesis: hypothesis.chance for hypothesis in hypotheses}
    floors = dict.fromkeys(hypotheses, 0.0)

    def worth(hypothesis: Hypothesis) -> float:
        return shares[hypothesis] * (hypothesis.gain - floors[hypothesis])

    chosen: list[Hypothesis] = []
    while shares and len(chosen) < count:
        best = max(shares, key=worth)
        chosen.append(best)
        share = shares.pop(best)
        shorter = best.parent
        while shorter and shorter not in chosen:
            if shorter in shares:
                shares[shorter] -= share
            shorter = shorter.parent
        descendants = list(best.children)
        while descendants:
            longer = descendants.pop()
            floors[longer] = max(floors.get(longer, 0), best.gain)
            descendants += longer.children
    return chosen
