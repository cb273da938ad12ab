"""Moore (2001), "Towards a simple and accurate statistical approach to learning translation
relationships among words". The paper's content lemmas come from a parser, and these from the
lemmatiser."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import Row, wording
from services.terminology.learning.likelihood import associations
from services.terminology.learning.side import Side
from services.terminology.learning.wordings import WORDING_SAMPLE, fingerprints
from shared.alignment.grid import Grid
from shared.alignment.hmm import LONGEST
from shared.alignment.sentences import Sentences
from shared.arrays import Array, run_starts

# The least association that links two lemmas when compounds are sought. The paper leaves its value
# open. Lower finds rarer compounds, and ties stray words to true pairs.
LEAST_LINK = 30.0
# The words of a compound are shown as written when at most this many function words stand between
# them.
LONGEST_GAP = 2


@dataclass(frozen=True)
class _Items:
    """Each sentence as a set of items, which are lemmas or compounds."""

    sentences: Sentences
    tokens: Array  # the memory's tokens, those of an item together
    bounds: Array  # where each item's tokens start, then where the last one's end


def learn_lexicon(bitext: Bitext) -> list[Row]:
    source, target = _lemmas(bitext.source), _lemmas(bitext.target)  # step 1
    grid, scores = _associate(source, target)  # step 2
    source_groups, target_groups = _components(*_strongest(grid, scores, LEAST_LINK))  # step 3
    source, target = _compound(source, source_groups), _compound(target, target_groups)
    grid, scores = _associate(source, target)  # step 4

    forward, backward = _strongest(grid, scores, 0)  # step 5
    mutual = np.flatnonzero(forward >= 0)
    mutual = mutual[backward[forward[mutual]] == mutual]
    pairs = grid.pairs.find(source.sentences.ids[mutual], target.sentences.ids[forward[mutual]])
    together = np.bincount(pairs, minlength=len(grid.pairs))
    scores = associations(grid.pairs, together, source.sentences, target.sentences)[:-1]
    ranked = np.argsort(-scores, stable=True)[: np.count_nonzero(scores)]

    sources, targets = grid.pairs.sources[ranked], grid.pairs.targets[ranked]
    ones, others = (
        _describe(bitext.source, source, sources),
        _describe(bitext.target, target, targets),
    )
    return [
        Row(
            one[0],
            other[0],
            score,
            count,
            one[1],
            other[1],
            "compound" if one[2] or other[2] else "word",
        )
        for one, other, score, count in zip(
            ones, others, scores[ranked].tolist(), together[ranked].tolist(), strict=True
        )
    ]


def _lemmas(side: Side) -> _Items:
    content = np.flatnonzero(side.is_content)
    _, firsts = np.unique(
        side.owners[content].astype(np.int64) * side.lemmas.size + side.lemmas.ids[content],
        return_index=True,
    )
    tokens = content[firsts]
    sentences = Sentences.gather(
        side.owners[tokens], side.lemmas.ids[tokens], len(side.texts), side.lemmas.size
    )
    return _Items(sentences, tokens, np.arange(len(tokens) + 1))


def _associate(source: _Items, target: _Items) -> tuple[Grid, Array]:
    grid = Grid(source.sentences, target.sentences, LONGEST)
    return grid, associations(grid.pairs, grid.pairs.together, source.sentences, target.sentences)


def _strongest(grid: Grid, scores: Array, least: float) -> tuple[Array, Array]:
    """For each item of either side, the one item across from it that it is most strongly associated
    with, or -1."""
    found = np.full(len(grid.source.ids), -1), np.full(len(grid.target.ids), -1)
    for block in grid.blocks:
        cells = scores.take(block.cells)
        for chosen, own, other, table in (
            (found[0], block.source, block.target, cells),
            (found[1], block.target, block.source, cells.transpose(1, 0, 2)),
        ):
            top = table.max(axis=1)
            places, sentences = (
                (top > 0) & (top >= least) & ((table == top[:, None]).sum(axis=1) == 1)
            ).nonzero()
            chosen[own.starts[sentences] + places] = (
                other.starts[sentences] + table.argmax(axis=1)[places, sentences]
            )
    return found


def _components(forward: Array, backward: Array) -> tuple[Array, Array]:
    """The connected subgraph that each item of either side is in."""
    ends = np.concatenate([np.where(forward >= 0, forward + len(forward), -1), backward])
    starts = np.flatnonzero(ends >= 0)
    graph = coo_array((np.ones(len(starts), bool), (starts, ends[starts])), (len(ends), len(ends)))
    labels = connected_components(graph, directed=False)[1]
    return labels[: len(forward)], labels[len(forward) :]


def _compound(lemmas: _Items, groups: Array) -> _Items:
    """Make one item of the lemmas of each subgraph, wherever they stand. The same set is always the
    same item."""
    owners = lemmas.sentences.owners()
    order = np.lexsort((lemmas.sentences.ids, groups, owners))
    bounds = np.append(run_starts(groups[order]), len(order))
    kinds, ids = np.unique(
        fingerprints(lemmas.sentences.ids[order], bounds[:-1], bounds[1:]), return_inverse=True
    )
    sentences = Sentences.gather(owners[order[bounds[:-1]]], ids, len(lemmas.sentences), len(kinds))
    return _Items(sentences, lemmas.tokens[order], bounds)


def _describe(side: Side, items: _Items, wanted: Array) -> Iterator[tuple[str, int, bool]]:
    """Each item's text, its number of sentences, and whether it is a compound."""
    order = np.argsort(items.sentences.ids, stable=True)
    starts = np.searchsorted(items.sentences.ids[order], np.arange(items.sentences.size + 1))
    described: dict[int, tuple[str, int, bool]] = {}
    for item in wanted.tolist():
        if item not in described:
            places = order[starts[item] : starts[item + 1]]
            seen = [
                sorted(items.tokens[items.bounds[at] : items.bounds[at + 1]].tolist())
                for at in places[:WORDING_SAMPLE]
            ]
            if len(seen[0]) == 1:
                described[item] = side.spellings[side.lemmas.ids[seen[0][0]]], len(places), False
            else:
                described[item] = (
                    Counter(_worded(side, each) for each in seen).most_common(1)[0][0],
                    len(places),
                    True,
                )
        yield described[item]


def _worded(side: Side, tokens: list[int]) -> str:
    """As in "mot de passe" and "roll … back"."""
    runs = [[tokens[0], tokens[0]]]
    for before, after in pairwise(tokens):
        between = slice(before + 1, after)
        if (
            after - before > LONGEST_GAP + 1
            or side.is_content[between].any()
            or not side.is_word[between].all()
        ):
            runs.append([after, after])
        runs[-1][1] = after
    return " … ".join(wording(side, first, last + 1) for first, last in runs)
