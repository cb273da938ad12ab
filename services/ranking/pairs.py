"""What the ranker sees of a pair of words, one from each of two neighbouring classes."""

import math
from dataclasses import dataclass

import numpy as np

from services.ranking.features import WORD_FEATURES, Feature, stack_features
from shared.arrays import BoolArray, FloatArray, IntArray, best, shares
from shared.contracts.bigrams import ADJACENT, FORWARD, TIGHT, share
from shared.contracts.ranking import Rank
from shared.learning.network import Network
from shared.pack.vocabulary import Vocabulary

_FIT_FEATURES = ("score", "class_fit", "class_mass", "surroundings")
# What a pair has of each of its words.
MEMBER_FEATURES = (*WORD_FEATURES, *_FIT_FEATURES)
CELL_FEATURES = (
    "count",
    "seen",
    "association",
    "adjacent",
    "same_order",
    "tight",
    "tight_count",
    "shape_agreement",
    "listed",
    "remembered",
    "remembered_share",
    "lag",
)
PAIR_FEATURES = (
    *(f"stronger.{name}" for name in MEMBER_FEATURES),
    *(f"weaker.{name}" for name in MEMBER_FEATURES),
    *CELL_FEATURES,
)

# The cells of a co-occurrence matrix that the pair network scores. More is slower, and finds
# little. They are chosen by their words' scores, plus these shares of association and log count,
# plus a bonus that keeps every pair that a dictionary or the memory has.
SHORTLIST = 700
SHORTLIST_ASSOCIATION = 0.5
SHORTLIST_COUNT = 0.25
SHORTLIST_KNOWN = 20
# A share of few occurrences says little: it counts half at this many.
HALF_TRUSTED_COUNT = 1.5
# The share of adjacent occurrences that says nothing either way of a word between the two.
NEUTRAL_ADJACENCY = 0.4
_LEAST_SCORE = -99


@dataclass(frozen=True)
class Shortlist:
    """The most promising cells of one co-occurrence matrix.

    Most of a cell's features are those of its two words, and are kept once for each word.
    """

    rows: IntArray
    columns: IntArray
    words: FloatArray  # a row for each word of both classes, a column for each of MEMBER_FEATURES
    stronger: IntArray  # the row in `words` of each cell's likelier word
    weaker: IntArray
    own: FloatArray  # a row for each of CELL_FEATURES

    def feature(self, name: str) -> FloatArray:
        """One of PAIR_FEATURES, for every cell."""
        member, _, feature = name.partition(".")
        if not feature:
            values: FloatArray = self.own[CELL_FEATURES.index(name)]
            return values
        rows = self.stronger if member == "stronger" else self.weaker
        return self.words[:, MEMBER_FEATURES.index(feature)].take(rows)

    def table(self) -> FloatArray:
        """A row a cell, and a column for each of PAIR_FEATURES."""
        named = {name: self.feature(name) for name in PAIR_FEATURES}
        return stack_features(named, PAIR_FEATURES, len(self.rows)).T

    def logits(self, network: Network) -> FloatArray:
        """As of `table()`, with each word weighed once and not once a cell."""
        width = len(MEMBER_FEATURES)
        of_stronger, of_weaker, of_cell = np.split(network.inputs, [width, 2 * width])
        sums = (self.words @ of_stronger).take(self.stronger, 0)
        sums += (self.words @ of_weaker).take(self.weaker, 0)
        return network.finish(of_cell.T @ self.own + sums.T)


@dataclass
class _KnownPair:
    """What the dictionaries and the memory say of a cell as a translation of both words."""

    listed: float = 0.0
    remembered: float = 0.0
    remembered_share: float = 0.0


def pair_features(request: Rank, number: int, allowed: BoolArray, target: Vocabulary) -> Shortlist:
    """The shortlist of one of the request's pairs of classes, among its `allowed` cells."""
    matrix = request.counts.matrices[number]
    left, right = request.chosen.pairs[number]
    first = request.chosen.classes[left]
    second = request.chosen.classes[right]
    counts = matrix.counts.astype(np.float32)
    log_counts = np.log1p(counts)
    association = target.association(matrix.counts, first.ids[:, None], second.ids)
    scores = first.scores[:, None] + second.scores
    known = _known_pairs(request, left, right)

    promise = scores + SHORTLIST_ASSOCIATION * association + SHORTLIST_COUNT * log_counts
    promise.flat[list(known)] += SHORTLIST_KNOWN
    cells = allowed.ravel().nonzero()[0]
    cells = np.sort(cells.take(best(promise.take(cells), SHORTLIST)))
    rows, columns = np.divmod(cells, max(len(second.ids), 1))

    cell_scores = scores.take(cells)
    named: dict[str, Feature] = {
        "count": log_counts.take(cells),
        "association": association.take(cells),
        "lag": cell_scores.max(initial=_LEAST_SCORE) - cell_scores,
        **_shape_features(
            counts.take(cells), matrix.shapes.take(cells), joined=bool(request.words[right].joint)
        ),
        **_known_features(known, cells),
    }
    members = [
        _member_features(request, left, association, log_counts, second.scores, target),
        _member_features(request, right, association.T, log_counts.T, first.scores, target),
    ]
    first_leads = first.scores.take(rows) >= second.scores.take(columns)
    second_rows = columns + len(first.ids)
    return Shortlist(
        rows=rows,
        columns=columns,
        words=np.concatenate(members),
        stronger=np.where(first_leads, rows, second_rows),
        weaker=np.where(first_leads, second_rows, rows),
        own=stack_features(named, CELL_FEATURES, len(cells)),
    )


def _shape_features(counts: FloatArray, shapes: IntArray, joined: bool) -> dict[str, Feature]:
    """`joined` says that a function word stands between the two query words."""
    adjacent = share(shapes, ADJACENT)
    tight = share(shapes, TIGHT)
    trust = counts / (counts + HALF_TRUSTED_COUNT)
    agreement = NEUTRAL_ADJACENCY - adjacent if joined else adjacent - NEUTRAL_ADJACENCY
    return {
        "seen": counts > 0,
        "adjacent": adjacent * trust,
        "same_order": (share(shapes, FORWARD) - 0.5) * trust,
        "tight": tight * trust,
        "tight_count": np.log1p(tight * counts),
        "shape_agreement": agreement * trust,
    }


def _known_features(known: dict[int, _KnownPair], cells: IntArray) -> dict[str, Feature]:
    listed, remembered, remembered_share = np.zeros((3, len(cells)), np.float32)
    for cell, pair in known.items():
        place = cells == cell
        listed[place] = pair.listed
        remembered[place] = pair.remembered
        remembered_share[place] = pair.remembered_share
    return {"listed": listed, "remembered": remembered, "remembered_share": remembered_share}


def _member_features(
    request: Rank,
    number: int,
    association: FloatArray,
    log_counts: FloatArray,
    other_scores: FloatArray,
    target: Vocabulary,
) -> FloatArray:
    """A class's own features, then how each of its words fits the other class and the sentence."""
    own = request.chosen.classes[number]
    around = request.surroundings
    likely = shares(np.exp(other_scores))
    nearby = target.association(request.counts.surroundings[number], around.ids[:, None], own.ids)
    named = {
        "score": own.scores,
        "class_fit": association @ likely,
        "class_mass": log_counts @ likely,
        "surroundings": around.weights @ nearby,
    }
    return np.concatenate([own.features, stack_features(named, _FIT_FEATURES, len(own.ids)).T], 1)


def _known_pairs(request: Rank, left: int, right: int) -> dict[int, _KnownPair]:
    """By cell, counted row by row."""
    firsts = request.chosen.classes[left].ids.tolist()
    seconds = request.chosen.classes[right].ids.tolist()
    known: dict[int, _KnownPair] = {}
    for equivalent in request.equivalents:
        if equivalent.words != [left, right] or len(equivalent.ids) != 2:
            continue
        for first, second in (equivalent.ids, equivalent.ids[::-1]):
            if first not in firsts or second not in seconds:
                continue
            cell = firsts.index(first) * len(seconds) + seconds.index(second)
            pair = known.setdefault(cell, _KnownPair())
            if equivalent.origin == "memory":
                pair.remembered = math.log1p(equivalent.count)
                pair.remembered_share = equivalent.share
            else:
                pair.listed = max(pair.listed, math.sqrt(equivalent.share))
    return known
