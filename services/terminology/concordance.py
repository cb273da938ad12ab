"""The bilingual concordance: units that hold a phrase, with the words that translate it."""

from collections import Counter, defaultdict

import numpy as np

from services.terminology.memory import Half, Memory
from shared.arrays import Array, find, run_starts
from shared.contracts.base import Span
from shared.contracts.terminology import Parallel, Parallels, Rendering
from shared.errors import BadRequest
from shared.text import Token, fold

# Other tokens that may stand among a phrase's words in a loose match: more finds more, and more by
# accident.
SLACK = 3
# Translations are counted in this many units, spread evenly, and this many are listed.
SAMPLE = 150
MOST_TRANSLATIONS = 10
# Highlighted words join up across this many function words.
BRIDGE = 2
# A reading less likely than this is not searched for.
LEAST_READING = 0.05


def concord(memory: Memory, text: str, limit: int, offset: int) -> Parallels:
    tokens = memory.source.vocabulary.language.tokenize_segment(text)
    if not any(token.is_word for token in tokens):
        raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
    units, hits = _search(memory.source, tokens)
    page = zip(
        units[offset : offset + limit].tolist(), hits[offset : offset + limit].tolist(), strict=True
    )
    step = -(-len(units) // SAMPLE) or 1
    sample = zip(units[::step].tolist(), hits[::step].tolist(), strict=True)
    translations = _translations(memory, [_marked(memory, *hit) for hit in sample])
    return Parallels(len(units), translations, [_marked(memory, *hit) for hit in page])


def _search(half: Half, tokens: list[Token]) -> tuple[Array, Array]:
    """Each unit found, and a row of its matching tokens. Those with the words in the order given
    come first."""
    places = [_occurrences(half, token.text) for token in tokens]
    content = [
        found
        for token, found in zip(tokens, places, strict=True)
        if half.vocabulary.language.is_content(token.text)
    ]
    hits = _in_order(places)
    if content and len(tokens) > 1 and (len(content) > 1 or not len(hits)):
        loose = _near(content)
        hits = np.vstack([hits, np.pad(loose, ((0, 0), (0, len(places) - len(content))), "edge")])
    units = half.unit_starts.searchsorted(hits[:, 0], "right") - 1
    inside = np.flatnonzero(hits[:, -1] < half.unit_starts[units + 1])
    order = inside[np.argsort(units[inside], stable=True)]
    firsts = np.sort(order[run_starts(units[order])])
    return units[firsts], hits[firsts]


def _occurrences(half: Half, form: str) -> Array:
    # A lemma can depend on the capital, which a query may lack.
    forms = dict.fromkeys((form, form.capitalize()))
    lemmas = {
        each.lemma
        for spelt in forms
        for each in half.vocabulary.readings(spelt)
        if each.weight >= LEAST_READING
    }
    found = [half.tokens(lemma) for lemma in sorted(lemmas | {fold(form)})]
    return np.sort(np.concatenate(found), stable=True)


def _in_order(places: list[Array]) -> Array:
    rarest = min(range(len(places)), key=lambda word: len(places[word]))
    starts = places[rarest] - rarest
    for word, found in enumerate(places):
        starts = starts[find(found, starts + word)[1]]
    return np.asarray(starts[:, None] + np.arange(len(places)))


def _near(places: list[Array]) -> Array:
    """Rows of one token for each word, close together in any order."""
    places = sorted(places, key=len)
    rows = places[0][:, None]
    for found in places[1:] if len(rows) else ():
        after = found.searchsorted(rows[:, 0], "right")
        choices = found[np.clip(after[:, None] + np.arange(-2, 2), 0, len(found) - 1)]
        distances = np.abs(choices - rows[:, :1]).astype(float)
        distances[(choices[:, :, None] == rows[:, None]).any(axis=2)] = np.inf
        rows = np.hstack(
            [rows, np.take_along_axis(choices, distances.argmin(axis=1)[:, None], axis=1)]
        )
    rows = np.sort(rows, axis=1).reshape(-1, len(places))
    close = (rows[:, -1] - rows[:, 0] < len(places) + SLACK) & (np.diff(rows, axis=1) > 0).all(
        axis=1
    )
    return np.asarray(rows[close])


def _marked(memory: Memory, unit: int, tokens: list[int]) -> Parallel:
    bounds = np.array([tokens[0], tokens[-1] + 1], memory.linked_sources.dtype)
    low, high = memory.linked_sources.searchsorted(bounds).tolist()
    links = zip(
        memory.linked_sources[low:high].tolist(),
        memory.linked_targets[low:high].tolist(),
        strict=True,
    )
    targets = [target for source, target in links if source in tokens]
    if memory.source.is_content[tokens].any() and not memory.target.is_content[targets].any():
        # A word that was left out is often linked to the "of" that stands in its place.
        targets = []
    source, target = memory.source.texts[unit], memory.target.texts[unit]
    return Parallel(
        source,
        target,
        _spans(memory.source, source, tokens),
        _spans(memory.target, target, targets),
    )


def _spans(half: Half, text: str, tokens: list[int]) -> list[Span]:
    spans: list[Span] = []
    last = 0
    for token in sorted(set(tokens)):
        start, end = half.spans[token].tolist()
        joined = (
            spans and token - last <= BRIDGE + 1 and not half.is_content[last + 1 : token].any()
        )
        if joined and (
            token == last + 1
            or text[spans[-1][1] : start].replace(" ", "").replace("'", "").isalpha()
        ):
            start = spans.pop()[0]
        spans.append((start, end))
        last = token
    return spans


def _translations(memory: Memory, units: list[Parallel]) -> list[Rendering]:
    """The highlights, with inflections of the same words counted together under the commonest."""
    words = memory.target.vocabulary
    groups: dict[tuple[str, ...], Counter[str]] = defaultdict(Counter)
    for text, count in Counter(
        " … ".join(unit.target[a:b] for a, b in unit.target_spans) for unit in units
    ).items():
        forms = words.language.pattern.findall(text)
        content = [form for form in forms if words.language.is_content(form)] or forms
        if content:
            groups[tuple(words.readings(form)[0].lemma for form in content)][text] = count
    ranked = sorted(groups.values(), key=lambda group: -group.total())[:MOST_TRANSLATIONS]
    return [Rendering(group.most_common(1)[0][0], group.total()) for group in ranked]
