"""Count how a corpus uses each lemma: the tables of `shared.pack.usage`."""

import json
from pathlib import Path

import numpy as np

from shared.arrays import BoolArray, FloatArray, IntArray, blocks, ranges, starts_of
from shared.contracts.syntax import WordClass
from shared.grammar import grammar_for
from shared.grammar.base import Grammar
from shared.pack import usage
from shared.pack.corpus import ARTICLE, CITED, CONTENT, PHRASAL, PUNCTUATED, Corpus
from shared.pack.stores import read_piece, write_strings
from shared.pack.vocabulary import Vocabulary

# Lemmas that get forms and profiles, and occurrences read of each. More of either costs build time,
# and tells only of words or habits too rare to matter.
PROFILED_LEMMAS = 60_000
SAMPLE = 1000
FORMS_KEPT = 12
# A rarer lemma's word class is taken from its cited form alone.
LEAST_COUNT = 5
# Uses of a noun from which its plural share counts, and cases seen after a word from which they do.
LEAST_FOR_PLURAL = 20
LEAST_FOR_CASE = 2
LEAST_NOUN_SHARE = 0.05
SURE_NUMBER = 0.9
# Only the commonest forms are asked for their case: each costs a call to the morphology.
CASED_FORMS = 60_000
# Articles and adjectives that may stand between a preposition and its noun.
MOST_SKIPPED = 2
_POSITIONS_A_BLOCK = 1_000_000
_FORMS_A_PIECE = 8_000_000


def build_usage(folder: Path, corpus: Corpus, words: Vocabulary) -> None:
    grammar = grammar_for(words, usage.Usage.empty())
    size = min(len(corpus.flags), PROFILED_LEMMAS)
    form_counts = _count_forms(corpus)
    paradigms = _paradigms(corpus, form_counts, size)
    classes = _classes(grammar, paradigms)
    profiles = _Profiles(grammar, corpus, classes, form_counts, size)
    starts = starts_of(np.minimum(corpus.counts[:size], SAMPLE))
    for low, high in blocks(starts, _POSITIONS_A_BLOCK, size):
        profiles.count(low, high)

    folded = [_folded(grammar, paradigm) for paradigm in paradigms]
    lines = ("\t".join(f"{form}\t{count}" for form, count in forms.items()) for forms in folded)
    write_strings(folder / "paradigms.txt", lines)
    np.save(folder / "classes.npy", _as_bytes(classes))
    np.save(folder / "verb_kinds.npy", _verb_kinds(grammar, classes))
    np.save(folder / "plural_shares.npy", _plural_shares(grammar, folded, classes))
    profiles.write(folder)
    facts = {"format": usage.FORMAT_VERSION, "links": grammar.links}
    (folder / usage.FACTS).write_text(json.dumps(facts))


def _count_forms(corpus: Corpus) -> IntArray:
    counts = np.zeros(len(corpus.form_lemmas), np.int64)
    for low in range(0, len(corpus.forms), _FORMS_A_PIECE):
        piece = read_piece(corpus.folder / "forms.npy", low, low + _FORMS_A_PIECE)
        counts += np.bincount(piece, minlength=len(counts))
    return counts


def _paradigms(corpus: Corpus, form_counts: IntArray, size: int) -> list[dict[str, int]]:
    """By lemma, its commonest forms as they are spelled, with their counts."""
    paradigms: list[dict[str, int]] = [{} for _ in range(size)]
    forms = ((corpus.form_lemmas < size) & (corpus.form_lemmas > 0) & (form_counts > 0)).nonzero()[
        0
    ]
    forms = forms[np.argsort(-form_counts[forms], stable=True)]
    lemmas = corpus.form_lemmas[forms].tolist()
    for form, lemma, count in zip(forms.tolist(), lemmas, form_counts[forms].tolist(), strict=True):
        if len(paradigms[lemma]) < FORMS_KEPT:
            paradigms[lemma].setdefault(corpus.form_strings[form], count)
    return paradigms


def _folded(grammar: Grammar, paradigm: dict[str, int]) -> dict[str, int]:
    counts: dict[str, int] = {}
    for form, count in paradigm.items():
        folded = grammar.language.fold(form)
        counts[folded] = counts.get(folded, 0) + count
    return counts


def _classes(grammar: Grammar, paradigms: list[dict[str, int]]) -> FloatArray:
    words = grammar.words
    totals = np.zeros((len(words), len(WordClass)), np.float32)
    # Words that only a dictionary lists have no count. Those seen once are mostly misprints.
    wanted = (words.counts != 1) | (np.arange(len(words)) < len(paradigms))
    for lemma in (wanted & (words.flags & CONTENT > 0)).nonzero()[0].tolist():
        spelling = words.spellings[lemma]
        is_common = lemma < len(paradigms) and words.counts[lemma] >= LEAST_COUNT
        if " " in spelling:
            totals[lemma, WordClass.VERB] = 1
        elif is_common and paradigms[lemma]:
            for form, count in paradigms[lemma].items():
                shares = grammar.form_classes(form, words.lemma(lemma))
                totals[lemma] += [count * share for share in shares]
        else:
            totals[lemma] = grammar.form_classes(spelling, words.lemma(lemma))
    return _row_shares(totals)


def _verb_kinds(grammar: Grammar, classes: FloatArray) -> IntArray:
    kinds = np.zeros(len(classes), np.uint8)
    for lemma in (classes[:, WordClass.VERB] > 0.5).nonzero()[0].tolist():
        kinds[lemma] = grammar.verb_kind(grammar.words.lemma(lemma))
    return kinds


def _plural_shares(
    grammar: Grammar, paradigms: list[dict[str, int]], classes: FloatArray
) -> FloatArray:
    shares = np.full(len(paradigms) + 1, np.nan, np.float32)
    is_noun = (classes[: len(paradigms), WordClass.NOUN] > LEAST_NOUN_SHARE) & grammar.inflects
    for lemma in is_noun.nonzero()[0].tolist():
        cited = grammar.words.lemma(lemma)
        chances = {form: grammar.plural_chance(form, cited) for form in paradigms[lemma]}
        # A form that may be either number, as a Russian genitive often is, does not count.
        plural = sum(n for form, n in paradigms[lemma].items() if chances[form] > SURE_NUMBER)
        singular = sum(n for form, n in paradigms[lemma].items() if chances[form] < 1 - SURE_NUMBER)
        if plural + singular >= LEAST_FOR_PLURAL:
            shares[lemma] = plural / (plural + singular)
    return shares


class _Profiles:
    """Counts of each lemma's neighbours, in a sample of its occurrences."""

    def __init__(
        self,
        grammar: Grammar,
        corpus: Corpus,
        classes: FloatArray,
        form_counts: IntArray,
        size: int,
    ) -> None:
        self._grammar = grammar
        self._corpus = corpus
        self._sampled = np.ones(size + 1, np.float32)
        self._before = np.zeros((size + 1, usage.PROFILE_WIDTH), np.float32)
        self._after = np.zeros_like(self._before)
        self._cited = np.ones(size + 1, np.float32)
        self._cues = np.zeros((size + 1, len(grammar.cues)), np.float32)
        self._cases = np.zeros((size + 1, len(grammar.case_links), len(grammar.cases)), np.float32)
        self._is_adjective = classes[:, WordClass.ADJECTIVE] > 0.5
        self._columns = self._columns_by_lemma(classes)
        self._form_cues = np.full(len(form_counts), -1, np.int8)
        self._form_cases = np.zeros((len(form_counts), len(grammar.cases)), np.float32)
        for form in np.argsort(-form_counts, stable=True)[:CASED_FORMS].tolist():
            self._describe_form(form)

    def _columns_by_lemma(self, classes: FloatArray) -> IntArray:
        """The column of a profile that each lemma counts in, or -1."""
        flags = self._grammar.words.flags
        links = self._grammar.link_numbers[: len(flags)]
        columns = np.where(flags & CONTENT > 0, classes.argmax(1), -1)
        columns[flags & ARTICLE > 0] = usage.ARTICLE_COLUMN
        return np.where(links > 0, usage.FIRST_LINK_COLUMN + links - 1, columns)

    def _describe_form(self, form: int) -> None:
        folded = self._grammar.language.fold(self._corpus.form_strings[form])
        if folded:
            self._form_cases[form] = self._grammar.case_chances(folded)
            cues = (number for number, cue in enumerate(self._grammar.cues) if folded in cue)
            self._form_cues[form] = next(cues, -1)

    def count(self, low: int, high: int) -> None:
        """Take in the lemmas from `low` to before `high`."""
        corpus = self._corpus
        totals = corpus.counts[low:high].astype(np.int64)
        sizes = np.minimum(totals, SAMPLE) * (corpus.flags[low:high] & CONTENT > 0)
        lemmas = np.arange(low, high).repeat(sizes)
        steps = ranges(np.zeros_like(sizes), sizes) * totals.repeat(sizes) // sizes.repeat(sizes)
        positions = corpus.postings[corpus.posting_starts[lemmas] + steps].astype(np.int64)
        self._sampled[low:high] = np.maximum(sizes, 1)
        self._count_after(lemmas, positions)
        self._count_before(lemmas, positions)

    def _count_after(self, lemmas: IntArray, positions: IntArray) -> None:
        # A phrasal verb's particle is part of it.
        positions = positions + (
            self._corpus.form_traits[self._corpus.forms[positions]] & PHRASAL > 0
        )
        following = self._lemmas_at(positions + 1)
        joined = self._is_joined(positions + 1)
        self._add(self._after, lemmas, self._columns[following], joined)
        for number, link in enumerate(self._grammar.case_links):
            opening = positions + 1 + bool(link)
            wanted = joined & self._is_joined(opening)
            if link:
                wanted &= self._grammar.canonical[following] == self._grammar.words.id(link)
            chances = self._form_cases[self._corpus.forms[opening[wanted]]]
            np.add.at(self._cases[:, number], lemmas[wanted], chances)

    def _count_before(self, lemmas: IntArray, positions: IntArray) -> None:
        """A link counts even if articles and adjectives come between; any other word, if not."""
        joined = self._is_joined(positions)
        columns = self._columns[self._lemmas_at(positions - 1)]
        self._add(self._before, lemmas, columns, joined & (columns < usage.FIRST_LINK_COLUMN))
        cited = self._corpus.form_traits[self._corpus.forms[positions]] & CITED > 0
        np.add.at(self._cited, lemmas[cited], 1)
        for distance in range(1, MOST_SKIPPED + 2):
            previous = self._lemmas_at(positions - distance)
            columns = self._columns[previous]
            self._add(self._before, lemmas, columns, joined & (columns >= usage.FIRST_LINK_COLUMN))
            cues = self._form_cues[self._corpus.forms[positions - distance]]
            self._add(self._cues, lemmas, cues, joined & cited)
            skipped = self._grammar.transparent[previous] | self._is_adjective[previous]
            joined = joined & skipped & self._is_joined(positions - distance)

    def _lemmas_at(self, positions: IntArray) -> IntArray:
        lemmas: IntArray = self._corpus.form_lemmas[self._corpus.forms[positions]]
        return lemmas

    def _is_joined(self, positions: IntArray) -> BoolArray:
        """Whether no punctuation comes before the word."""
        joined: BoolArray = self._corpus.places[positions] < PUNCTUATED
        return joined

    @staticmethod
    def _add(table: FloatArray, lemmas: IntArray, columns: IntArray, wanted: BoolArray) -> None:
        wanted = wanted & (columns >= 0)
        cells = lemmas[wanted] * table.shape[1] + columns[wanted]
        table += np.bincount(cells, minlength=table.size).reshape(table.shape)

    def write(self, folder: Path) -> None:
        for name, counts in (("before", self._before), ("after", self._after)):
            profiles = counts / self._sampled[:, None]
            profiles[-1] = counts.sum(0) / self._sampled.sum()
            np.save(folder / f"{name}.npy", profiles.astype(np.float16))
        np.save(folder / "cues.npy", self._cues / self._cited[:, None])
        self._cases[self._cases.sum(-1) < LEAST_FOR_CASE] = 0
        np.save(folder / "cases.npy", _as_bytes(_row_shares(self._cases)))


def _row_shares(counts: FloatArray) -> FloatArray:
    shares: FloatArray = counts / np.maximum(counts.sum(-1, keepdims=True), 1e-9)
    return shares


def _as_bytes(shares: FloatArray) -> IntArray:
    return np.round(shares * usage.WHOLE).astype(np.uint8)
