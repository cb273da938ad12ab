"""Moore (2001), "Towards a simple and accurate statistical approach to learning translation
relationships among words". The paper's content lemmas come from a parser, and these from the
lemmatiser."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.cooccurrence import pruned_associations
from services.terminology.learning.lexicon import LexiconRow, wording
from services.terminology.learning.side import BitextSide
from services.terminology.learning.wordings import WORDING_SAMPLE, fingerprints
from shared.alignment.grid import Grid, PaddedSentences
from shared.alignment.hmm import LONGEST
from shared.alignment.sentences import Sentences
from shared.arrays import FloatArray, IntArray, run_starts

# The least association that links two lemmas when compounds are sought. The paper leaves its value
# open. Lower finds rarer compounds, and ties stray words to true pairs.
LEAST_LINK = 30.0
# The words of a compound are shown as written when at most this many function words stand between
# them.
LONGEST_GAP = 2


@dataclass(frozen=True)
class _ItemSets:
    """Each sentence as a set of items, which are lemmas or compounds."""

    sentences: Sentences
    tokens: IntArray  # the memory's tokens, those of an item together
    bounds: IntArray  # where each item's tokens start, then where the last one's end


class _Strongest(NamedTuple):
    """For each item, the one across from it that it is most strongly associated with, or -1."""

    forward: IntArray  # by source item
    backward: IntArray


class _ItemDescription(NamedTuple):
    text: str
    sentences: int
    is_compound: bool


def learn_lexicon(bitext: Bitext) -> list[LexiconRow]:
    # Step 1: content lemmas.
    source = _lemmas(bitext.source)
    target = _lemmas(bitext.target)

    # Steps 2 and 3: associations, and the compounds that they suggest.
    grid = Grid(source.sentences, target.sentences, LONGEST)
    subgraphs = _subgraphs(_strongest(grid, LEAST_LINK))
    source = _compound(source, subgraphs[: len(grid.source.ids)])
    target = _compound(target, subgraphs[len(grid.source.ids) :])

    # Steps 4 and 5: associations again, then a count of the mutually strongest pairs alone.
    grid = Grid(source.sentences, target.sentences, LONGEST)
    forward, backward = _strongest(grid, 0)
    mutual = np.flatnonzero(forward >= 0)
    mutual = mutual[backward[forward[mutual]] == mutual]
    pairs = grid.pairs.find(source.sentences.ids[mutual], target.sentences.ids[forward[mutual]])
    together = np.bincount(pairs, minlength=len(grid.pairs))
    scores = pruned_associations(grid.pairs, together, source.sentences, target.sentences)[:-1]

    ranked = np.argsort(-scores, stable=True)[: np.count_nonzero(scores)]
    sources = _describe(bitext.source, source, grid.pairs.sources[ranked])
    targets = _describe(bitext.target, target, grid.pairs.targets[ranked])
    return [
        LexiconRow(
            source=source_item.text,
            target=target_item.text,
            score=float(scores[pair]),
            together=int(together[pair]),
            source_count=source_item.sentences,
            target_count=target_item.sentences,
            kind="compound" if source_item.is_compound or target_item.is_compound else "word",
        )
        for pair, source_item, target_item in zip(ranked, sources, targets, strict=True)
    ]


def _lemmas(side: BitextSide) -> _ItemSets:
    content = np.flatnonzero(side.is_content)
    keys = side.owners[content].astype(np.int64) * side.lemmas.size + side.lemmas.ids[content]
    _, firsts = np.unique(keys, return_index=True)
    tokens = content[firsts]
    sentences = Sentences.gather(
        side.owners[tokens], side.lemmas.ids[tokens], len(side.texts), side.lemmas.size
    )
    return _ItemSets(sentences, tokens, np.arange(len(tokens) + 1))


def _strongest(grid: Grid, least: float) -> _Strongest:
    scores = pruned_associations(grid.pairs, grid.pairs.together, grid.source, grid.target)
    forward = np.full(len(grid.source.ids), -1)
    backward = np.full(len(grid.target.ids), -1)
    for block in grid.blocks:
        cells = scores.take(block.cells)
        _choose(forward, block.source, block.target, cells, least)
        _choose(backward, block.target, block.source, cells.transpose(1, 0, 2), least)
    return _Strongest(forward, backward)


def _choose(
    chosen: IntArray, own: PaddedSentences, other: PaddedSentences, cells: FloatArray, least: float
) -> None:
    """Write a block's strongest associations into `chosen`. A tie chooses nothing."""
    top = cells.max(axis=1)
    is_alone = (cells == top[:, None]).sum(axis=1) == 1
    places, sentences = ((top > 0) & (top >= least) & is_alone).nonzero()
    partners = cells.argmax(axis=1)[places, sentences]
    chosen[own.starts[sentences] + places] = other.starts[sentences] + partners


def _subgraphs(strongest: _Strongest) -> IntArray:
    """The connected subgraph that each item is in: the source's items, then the target's."""
    forward = np.where(strongest.forward >= 0, strongest.forward + len(strongest.forward), -1)
    ends = np.concatenate([forward, strongest.backward])
    starts = np.flatnonzero(ends >= 0)
    graph = coo_array((np.ones(len(starts), bool), (starts, ends[starts])), (len(ends), len(ends)))
    _, labels = connected_components(graph, directed=False)
    return np.asarray(labels)


def _compound(lemmas: _ItemSets, subgraphs: IntArray) -> _ItemSets:
    """Make one item of the lemmas of each subgraph, wherever they stand. The same set is always the
    same item."""
    owners = lemmas.sentences.owners()
    order = np.lexsort((lemmas.sentences.ids, subgraphs, owners))
    bounds = np.append(run_starts(subgraphs[order]), len(order))
    keys = fingerprints(lemmas.sentences.ids[order], bounds[:-1], bounds[1:])
    kinds, ids = np.unique(keys, return_inverse=True)
    sentences = Sentences.gather(owners[order[bounds[:-1]]], ids, len(lemmas.sentences), len(kinds))
    return _ItemSets(sentences, lemmas.tokens[order], bounds)


def _describe(side: BitextSide, items: _ItemSets, wanted: IntArray) -> list[_ItemDescription]:
    order = np.argsort(items.sentences.ids, stable=True)
    starts = np.searchsorted(items.sentences.ids[order], np.arange(items.sentences.size + 1))
    described = {}
    for item in set(wanted.tolist()):
        places = order[starts[item] : starts[item + 1]]
        occurrences = [
            sorted(items.tokens[items.bounds[place] : items.bounds[place + 1]].tolist())
            for place in places[:WORDING_SAMPLE]
        ]
        is_compound = len(occurrences[0]) > 1
        text = side.spellings[side.lemmas.ids[occurrences[0][0]]]
        if is_compound:
            wordings = Counter(_worded(side, tokens) for tokens in occurrences)
            [(text, _)] = wordings.most_common(1)
        described[item] = _ItemDescription(text, len(places), is_compound)
    return [described[item] for item in wanted.tolist()]


def _worded(side: BitextSide, tokens: list[int]) -> str:
    """As in "mot de passe" and "roll … back"."""
    runs = [[tokens[0]]]
    for before, after in pairwise(tokens):
        gap = slice(before + 1, after)
        function_words = side.is_word[gap] & ~side.is_content[gap]
        if len(function_words) > LONGEST_GAP or not function_words.all():
            runs.append([])
        runs[-1].append(after)
    return " … ".join(wording(side, run[0], run[-1] + 1) for run in runs)
