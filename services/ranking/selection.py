"""Choose the stretches of a segment that a translator may want help with."""

import numpy as np

from shared.contracts.ranking import Expression, Select

# A collocation occurs this often in the source corpus, and with this mutual information, in nats.
# Lower marks more of each sentence, most of it plain.
LEAST_COUNT = 5
LEAST_ASSOCIATION = 2.5
# A usual phrase whose literal translation is this much rarer is a trap, even if it is not very
# fixed.
RARE_LITERAL = 0.1
RARE_LEAST_ASSOCIATION = 1.0
# What an entry in a dictionary, and each word of it, adds to a stretch's claim on the words that it
# shares.
LISTED_MERIT = 1.5
# A rare literal translation adds to that claim too, down to this ratio: below it is chance.
LEAST_LITERAL_RATIO = 0.01


def select(request: Select) -> list[Expression]:
    spotted = request.spotted
    weighed = request.weighed
    usual = weighed.counts >= LEAST_COUNT
    rare = (weighed.association >= RARE_LEAST_ASSOCIATION) & (weighed.literal_ratio <= RARE_LITERAL)
    tests = {
        "idiom": spotted.listed > 0,
        "rare_literal": usual & rare,
        "collocation": usual & (weighed.association >= LEAST_ASSOCIATION),
    }
    reasons = np.select(list(tests.values()), list(tests), "").tolist()
    rarity = -np.log(np.clip(weighed.literal_ratio, LEAST_LITERAL_RATIO, 1)) / 2
    merits = weighed.association + LISTED_MERIT * spotted.listed + rarity
    by_segment: dict[int, list[Expression]] = {}
    for row in np.argsort(-merits, kind="stable").tolist():
        segment = spotted.segments.item(row)
        start, end = spotted.spans[row].tolist()
        taken = by_segment.setdefault(segment, [])
        overlaps = any(start < other.end and other.start < end for other in taken)
        if reasons[row] and len(taken) < request.most and not overlaps:
            taken.append(Expression(segment, start, end, reasons[row]))
    chosen = [expression for taken in by_segment.values() for expression in taken]
    return sorted(chosen, key=lambda expression: (expression.segment, expression.start))
