"""What the memory knows of a query's words."""

import numpy as np

from services.terminology.interpolation import NO_LINKS, WordLinks, interpolate
from services.terminology.memory import PackMemory
from services.terminology.phrase_table import PhraseTable
from shared.contracts.query import PhraseEquivalent, Stretch
from shared.contracts.terminology import MemoryLookup, PhraseTableEntry, Recall
from shared.pack.vocabulary import UNKNOWN

# Translations given for a part of the query, and the least share of one. The whole query gets all
# that the table has. More reaches rarer ones, most of them misaligned, and costs time to parse.
MOST_FOR_PART = 3
LEAST_PART_SHARE = 0.04
LEAST_WHOLE_SHARE = 0.004


def recall(memory: PackMemory | None, table: PhraseTable | None, request: Recall) -> MemoryLookup:
    recalled = [
        interpolate(
            word.seeds,
            own=[_links(memory, lemma) for lemma in word.lemmas],
            family=[_links(memory, lemma) for lemma in word.relative_lemmas],
        )
        for word in request.words
    ]
    if memory is None or table is None:
        return MemoryLookup(recalled, phrases=[], links={})
    phrases = [
        entry
        for stretch in request.stretches
        for entry in _entries(memory, table, stretch, len(stretch.words) == len(request.words))
    ]
    source = memory.source.vocabulary
    links = {link: table.link_translations(source.id(link)) for link in request.links}
    return MemoryLookup(recalled, phrases, links)


def _links(memory: PackMemory | None, lemma: str) -> WordLinks:
    if memory is None or (sense := memory.source.sense(lemma)) is None:
        return NO_LINKS
    rows = memory.links[memory.link_starts[sense] : memory.link_starts[sense + 1]]
    ids = memory.target.vocabulary_ids[rows["target"]]
    links = rows["links"].copy()
    backward = rows["backward"].copy()
    distinct = set(ids.tolist())
    if len(distinct) < len(ids) or UNKNOWN in distinct:
        # Two senses that are one lemma to the vocabulary.
        merged, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
        sums = np.bincount(places, links).astype(np.float32)
        order = np.argsort(-sums, stable=True)
        order = order[merged[order] != UNKNOWN]
        ids = merged[order]
        links = sums[order]
        backward = backward[firsts[order]]
    count = int(memory.source.sense_counts[sense])
    return WordLinks(count, ids, links, forward=np.minimum(links / count, 1), backward=backward)


def _entries(
    memory: PackMemory, table: PhraseTable, stretch: Stretch, is_whole: bool
) -> list[PhraseTableEntry]:
    words = memory.target.vocabulary
    rows = table.rows(stretch.lemmas)
    entries = []
    for count, source_count, reverse, linked, unit, start, end in rows.tolist():
        # One more than were seen, so that a single occurrence is no certainty.
        share = count / (source_count + 1)
        if share < (LEAST_WHOLE_SHARE if is_whole else LEAST_PART_SHARE):
            break
        sentence = memory.target.texts[unit]
        text = sentence[start:end]
        forms = words.language.forms(text)
        if len(forms) == len(stretch.words) == len(stretch.lemmas) == 1:
            continue  # the word's own links have it
        ids = map(words.content_id, forms)
        equivalent = PhraseEquivalent(
            words=stretch.words,
            text=text,
            ids=[lemma for lemma in ids if lemma != UNKNOWN],
            share=share,
            origin="memory",
            via=f"{stretch.text} → {text}: memory ({count}×)",
            count=count,
            exact=True,
            opens=stretch.opens,
            closes=stretch.closes,
            reverse_share=reverse,
            linked_share=linked,
        )
        entries.append(PhraseTableEntry(equivalent, sentence, (start, end)))
    return entries if is_whole else entries[:MOST_FOR_PART]
