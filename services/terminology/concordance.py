"""The bilingual concordance: units that hold a phrase, with the words that translate it."""

import math
from collections import Counter, defaultdict
from itertools import islice
from typing import NamedTuple

import numpy as np

from services.terminology.memory import MemorySide, PackMemory
from shared.arrays import IntArray, find, run_starts
from shared.contracts.base import Span
from shared.contracts.terminology import Parallel, Parallels, Rendering
from shared.errors import BadRequest
from shared.text import Token

# Other tokens that may stand among a phrase's words in a loose match: more finds more, and more by
# accident.
SLACK = 3
# Translations are counted in this many units, spread evenly: more is surer, and slower.
SAMPLE = 150
MOST_TRANSLATIONS = 10
# Highlighted words join up across this many function words.
LONGEST_GAP = 2
# A reading less likely than this is not searched for.
LEAST_READING = 0.05
# Places where unspaced text is found letter for letter: more is thorough, and slow.
MOST_LITERAL_HITS = 3_000


class _UnitHits(NamedTuple):
    units: IntArray
    tokens: IntArray  # a row for each unit: the tokens that match, in ascending order


def concord(memory: PackMemory, text: str, limit: int, offset: int) -> Parallels:
    tokens = memory.source.vocabulary.language.tokenize_segment(text)
    if not any(token.is_word for token in tokens):
        raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
    hits = _search(memory.source, text, tokens)

    def marked(rows: slice) -> list[Parallel]:
        chosen = zip(hits.units[rows].tolist(), hits.tokens[rows].tolist(), strict=True)
        return [_marked(memory, unit, matching) for unit, matching in chosen]

    step = max(math.ceil(len(hits.units) / SAMPLE), 1)
    return Parallels(
        total=len(hits.units),
        translations=_translations(memory, marked(slice(None, None, step))),
        units=marked(slice(offset, offset + limit)),
    )


def _search(side: MemorySide, text: str, tokens: list[Token]) -> _UnitHits:
    """The units with the words in the order given come first."""
    places = [_occurrences(side, token.text) for token in tokens]
    content = [
        occurrences
        for token, occurrences in zip(tokens, places, strict=True)
        if side.vocabulary.language.is_content(token.text)
    ]
    rows = _in_order(places)
    rules = side.vocabulary.language
    if not rules.spaced:
        rows = _stacked(rows, _as_written(side, text.strip()))
    # Characters that are no words mean nothing in another order.
    has_words = rules.spaced or rules.segmented
    if has_words and content and len(tokens) > 1 and (len(content) > 1 or not len(rows)):
        rows = _stacked(rows, _near(content))
    units = side.unit_starts.searchsorted(rows[:, 0], "right") - 1
    inside = np.flatnonzero(rows[:, -1] < side.unit_starts[units + 1])
    order = inside[np.argsort(units[inside], stable=True)]
    firsts = np.sort(order[run_starts(units[order])])
    return _UnitHits(units[firsts], rows[firsts])


def _stacked(first: IntArray, second: IntArray) -> IntArray:
    """The rows of both, the narrower ones filled out with their last token."""
    width = max(first.shape[1], second.shape[1])
    padded = [
        np.pad(rows, ((0, 0), (0, width - rows.shape[1])), "edge") for rows in (first, second)
    ]
    return np.vstack(padded)


def _as_written(side: MemorySide, text: str) -> IntArray:
    """Rows of the tokens that hold the text, wherever the segmenter cut: 汽车 is in 电动汽车."""
    ends = []
    for unit, start in islice(side.texts.occurrences(text), MOST_LITERAL_HITS):
        low, high = side.unit_starts[unit : unit + 2].tolist()
        spans = side.spans[low:high]
        covered = np.flatnonzero((spans[:, 1] > start) & (spans[:, 0] < start + len(text)))
        if len(covered):
            ends.append(low + covered[[0, -1]])
    first, last = np.array(ends, np.int64).reshape(-1, 2).T
    steps = np.arange((last - first).max(initial=0) + 1)
    return np.asarray(np.minimum(first[:, None] + steps, last[:, None]))


def _occurrences(side: MemorySide, form: str) -> IntArray:
    rules = side.vocabulary.language
    # A lemma can depend on the capital, which a query may lack.
    spellings = {form, rules.capitalise(form.lower())}
    lemmas = {rules.fold(form)}
    for spelling in spellings:
        readings = side.vocabulary.readings(spelling)
        lemmas |= {reading.lemma for reading in readings if reading.weight >= LEAST_READING}
    return np.sort(np.concatenate([side.tokens(lemma) for lemma in lemmas]), stable=True)


def _in_order(places: list[IntArray]) -> IntArray:
    """Rows of one token for each word, one after another."""
    rarest = min(range(len(places)), key=lambda word: len(places[word]))
    starts = places[rarest] - rarest
    for word, occurrences in enumerate(places):
        _, is_there = find(occurrences, starts + word)
        starts = starts[is_there]
    return np.asarray(starts[:, None] + np.arange(len(places)))


def _near(places: list[IntArray]) -> IntArray:
    """Rows of one token for each word, close together in any order."""
    rarest, *others = sorted(places, key=len)
    if not len(rarest):
        return np.zeros((0, len(places)), rarest.dtype)
    rows = rarest[:, None]
    for occurrences in others:
        # Two on each side of the rarest word, since the nearest may be taken already.
        nearby = occurrences.searchsorted(rarest, "right")[:, None] + np.arange(-2, 2)
        choices = occurrences.take(nearby, mode="clip")
        distances = np.abs(choices - rows[:, :1]).astype(float)
        distances[(choices[:, :, None] == rows[:, None]).any(axis=2)] = np.inf
        nearest = np.take_along_axis(choices, distances.argmin(axis=1)[:, None], axis=1)
        rows = np.hstack([rows, nearest])
    rows = np.sort(rows, axis=1)
    are_close = rows[:, -1] - rows[:, 0] < len(places) + SLACK
    are_distinct = (np.diff(rows, axis=1) > 0).all(axis=1)
    return np.asarray(rows[are_close & are_distinct])


def _marked(memory: PackMemory, unit: int, tokens: list[int]) -> Parallel:
    bounds = np.array([tokens[0], tokens[-1] + 1], memory.linked_sources.dtype)
    links = slice(*memory.linked_sources.searchsorted(bounds).tolist())
    pairs = zip(
        memory.linked_sources[links].tolist(), memory.linked_targets[links].tolist(), strict=True
    )
    targets = [target for source, target in pairs if source in tokens]
    if memory.source.is_content[tokens].any() and not memory.target.is_content[targets].any():
        # A word that was left out is often linked to the "of" that stands in its place.
        targets = []
    source = memory.source.texts[unit]
    target = memory.target.texts[unit]
    return Parallel(
        source=source,
        target=target,
        source_spans=_spans(memory.source, source, tokens),
        target_spans=_spans(memory.target, target, targets),
    )


def _spans(side: MemorySide, text: str, tokens: list[int]) -> list[Span]:
    spans: list[Span] = []
    last = 0
    for token in sorted(set(tokens)):
        start, end = side.spans[token].tolist()
        gap = side.is_content[last + 1 : token]
        if spans and len(gap) <= LONGEST_GAP and not gap.any():
            between = text[spans[-1][1] : start]
            if not len(gap) or between.replace(" ", "").replace("'", "").isalpha():
                start, _ = spans.pop()
        spans.append((start, end))
        last = token
    return spans


def _translations(memory: PackMemory, units: list[Parallel]) -> list[Rendering]:
    """The highlights, with inflections of the same words counted together under the commonest."""
    words = memory.target.vocabulary
    highlights = Counter(
        " … ".join(unit.target[start:end] for start, end in unit.target_spans) for unit in units
    )
    groups: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for text, count in highlights.items():
        forms = words.language.forms(text)
        content = [form for form in forms if words.language.is_content(form)] or forms
        if content:
            groups[tuple(words.readings(form)[0].lemma for form in content)][text] = count
    ranked = sorted(groups.values(), key=lambda group: -group.total())[:MOST_TRANSLATIONS]
    return [Rendering(group.most_common(1)[0][0], group.total()) for group in ranked]
