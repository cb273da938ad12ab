"""Choose the stretches of a segment that a translator may want help with."""

import numpy as np

from shared.contracts.ranking import REASONS, Expression, Select

# A collocation occurs this often in the source corpus, and with this mutual information, in nats.
# Lower marks more of each sentence, most of it plain.
LEAST_COUNT, LEAST_ASSOCIATION = 5, 2.5
# A usual phrase whose literal translation is this much rarer is a trap, even if it is not very
# fixed.
RARE_LITERAL, RARE_LEAST_ASSOCIATION = 0.1, 1.0
# What an entry in a dictionary, and each word of it, adds to a stretch's claim on the words that it
# shares.
LISTED_MERIT = 1.5


def select(request: Select) -> list[Expression]:
    spotted, weighed = request.spotted, request.weighed
    usual = weighed.counts >= LEAST_COUNT
    tests = [
        spotted.listed > 0,
        usual
        & (weighed.association >= RARE_LEAST_ASSOCIATION)
        & (weighed.literal_ratio <= RARE_LITERAL),
        usual & (weighed.association >= LEAST_ASSOCIATION),
    ]
    reasons = np.select(tests, range(len(REASONS)), -1)
    merits = (
        weighed.association
        + LISTED_MERIT * spotted.listed
        - np.log(np.clip(weighed.literal_ratio, 0.01, 1)) / 2
    )
    chosen: dict[int, list[Expression]] = {}
    for row in np.argsort(-merits, kind="stable").tolist():
        segment, (start, end) = int(spotted.segments[row]), spotted.spans[row].tolist()
        taken = chosen.setdefault(segment, [])
        if (
            reasons[row] >= 0
            and len(taken) < request.most
            and all(end <= e.start or e.end <= start for e in taken)
        ):
            taken.append(Expression(segment, start, end, REASONS[reasons[row]]))
    return sorted(
        (each for taken in chosen.values() for each in taken),
        key=lambda each: (each.segment, each.start),
    )
