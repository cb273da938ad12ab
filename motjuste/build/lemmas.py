"""Which lemma each form has in the corpus, given the lemmatiser's readings and how the corpus uses
the form."""

import itertools
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from motjuste.build.forms import CueReader, FormTable, ShardWords
from shared.arrays import BoolArray, FloatArray, IntArray, merge
from shared.pack import corpus
from shared.pack.vocabulary import pack_readings, unpack_readings
from shared.text import Language, Reading
from shared.text.general import LONGEST_FUNCTION_WORD

# Cued occurrences needed before they overrule the lemmatiser.
LEAST_CUES = 5
# A form is a word of its own ("the meeting") only if this share of its cues says so; else it is
# always the verb.
NOMINAL_SHARE = 0.3
# A verb and particle become one lemma when they meet this often, and this many times more often
# than by chance.
PHRASAL_COUNT = 10
PHRASAL_LIFT = 6
# A lemma is a name when this share of its occurrences inside a sentence have a capital.
NAME_SHARE = 0.9
# However one-sided the cues, the other reading keeps this share: a query may mean it.
LEAST_SHARE = 0.1
# What an occurrence counts towards a lemma's spelling where the capital may be the sentence's.
OPENING_CAPITAL = 0.001
OPENING_LOWER_CASE = 0.1
# A short word with this share of a corpus is taken for a function word: lower finds more of them,
# and takes in the corpus's own subject. A small corpus says too little.
FUNCTION_WORD_SHARE = 0.004
LEAST_WORDS_TO_DERIVE = 10_000


def flags_of(rules: Language, lemma: str) -> int:
    if not lemma[:1].isalpha():
        return corpus.NUMBER if lemma else 0
    if lemma not in rules.stop_words:
        return corpus.CONTENT
    kinds = (
        (rules.prepositions, corpus.PREPOSITION),
        (rules.articles, corpus.ARTICLE),
        (rules.negators, corpus.NEGATOR),
        (rules.conjunctions, corpus.CONJUNCTION),
    )
    return sum(flag for listed, flag in kinds if lemma in listed)


def as_name(rules: Language, lemma: str) -> str:
    return rules.capitalise(lemma) if rules.dotless_i else lemma.title()


def derive_function_words(rules: Language, lemmas: list[str], counts: IntArray) -> list[int]:
    """For a language with no list of them: the short words that fill most of its corpus."""
    if rules.stop_words or not rules.spaced or counts.sum() < LEAST_WORDS_TO_DERIVE:
        return []
    common = (counts >= FUNCTION_WORD_SHARE * counts.sum()).nonzero()[0].tolist()
    return [
        lemma
        for lemma in common
        if lemmas[lemma][0].isalpha() and len(lemmas[lemma]) <= LONGEST_FUNCTION_WORD
    ]


class _SecondUse(NamedTuple):
    lemma: str
    is_verb: bool


class Lemmas:
    """The lemma of every form.

    A form with two uses gets a twin: a second id, with the same string and the other lemma.
    """

    def __init__(self, rules: Language, forms: FormTable) -> None:
        self._rules = rules
        self._forms = forms
        self._cue_reader = CueReader(rules, forms.strings)
        self._ids: dict[str, int] = defaultdict(itertools.count().__next__)
        self._twins: list[tuple[int, int]] = []  # the form that it doubles, and its lemma
        size = len(forms.strings)
        self._nominal = np.arange(size, dtype=np.int32)
        self._verbal = np.arange(size, dtype=np.int32)
        self._phrasal = np.zeros((size, len(self._cue_reader.particles) + 1), np.int32)

        second_uses = self._weigh_by_cues() if rules.before_nominals else {}
        likeliest = [self._ids[packed.partition("\t")[0]] for packed in forms.readings]
        self._first = np.array(likeliest, np.int32)[forms.key_of]
        verb_lemmas = self._first.copy()
        for form in np.isin(forms.key_of, list(second_uses)).nonzero()[0].tolist():
            use = second_uses[forms.key_of[form]]
            if use.is_verb:
                self._verbal[form] = self._twin(form, use.lemma)
                verb_lemmas[form] = self._ids[use.lemma]
            else:
                self._nominal[form] = self._twin(form, use.lemma)
        if self._cue_reader.particles:
            self._join_particles(verb_lemmas)
        twins = np.array(self._twins, np.int32).reshape(-1, 2)
        self.originals = np.concatenate([np.arange(size), twins[:, 0]])
        self.of_form = np.concatenate([self._first, twins[:, 1]])
        self.strings = list(self._ids)

    def choose(self, words: ShardWords) -> IntArray:
        """A shard's form ids, with each ambiguous word's twin where its neighbours call for it."""
        if not self._twins:
            return words.forms
        cues = self._cue_reader.read(words)
        chosen = words.forms.copy()
        chosen[cues.nominal] = self._nominal[words.forms[cues.nominal]]
        chosen[cues.verbal] = self._verbal[words.forms[cues.verbal]]
        followed = cues.particle.nonzero()[0]
        joined = self._phrasal[words.forms[followed], cues.particle[followed]]
        chosen[followed[joined > 0]] = joined[joined > 0]
        return chosen

    def flags(self) -> IntArray:
        """Each lemma's word class, as the bits that `shared.pack.corpus` names."""
        flags = np.fromiter((flags_of(self._rules, lemma) for lemma in self.strings), np.uint8)
        if not self._rules.capitalises_nouns:
            flags[self._capitalised & (flags == corpus.CONTENT)] |= corpus.NAME
        return flags

    def spellings(self) -> list[str]:
        """Each lemma as the corpus most often writes it."""
        forms = self._forms
        spellings = [
            as_name(self._rules, lemma) if capitalised else lemma
            for lemma, capitalised in zip(self.strings, self._capitalised, strict=True)
        ]
        lemmas = map(self.strings.__getitem__, self._first.tolist())
        cited = np.fromiter(map(str.__eq__, map(self._rules.fold, forms.strings), lemmas), bool)
        cited |= self._rules.lemmas_are_stems  # a stem is shown as its commonest form
        cited &= self._has_capital == self._capitalised[self._first]
        candidates = (cited & (forms.usage["all"] > 0)).nonzero()[0]
        spelled, _, commonest = merge(self._first[candidates], self._weights[candidates])
        for lemma, form in zip(spelled.tolist(), candidates[commonest].tolist(), strict=True):
            spellings[lemma] = forms.strings[form]
        return spellings

    @cached_property
    def _has_capital(self) -> BoolArray:
        return np.fromiter((form[:1].isupper() for form in self._forms.strings), bool)

    @cached_property
    def _weights(self) -> FloatArray:
        """How much each form says about its lemma's spelling."""
        usage = self._forms.usage
        anywhere = np.where(self._has_capital, OPENING_CAPITAL, OPENING_LOWER_CASE)
        return np.asarray(usage["inner"] + usage["all"] * anywhere)

    @cached_property
    def _capitalised(self) -> BoolArray:
        """Which lemmas have their capital inside a sentence too."""
        size = len(self.strings)
        with_capital = np.bincount(self._first, self._weights * self._has_capital, size)
        total = np.bincount(self._first, self._weights, size)
        inside = np.bincount(self._first, self._forms.usage["inner"], size)
        return np.asarray((with_capital > NAME_SHARE * total) & (inside > 0))

    def _twin(self, form: int, lemma: str) -> int:
        self._twins.append((form, self._ids[lemma]))
        return len(self._forms.strings) + len(self._twins) - 1

    def _weigh_by_cues(self) -> dict[int, _SecondUse]:
        """Reorder the readings, and return the second use of each key that has two."""
        forms = self._forms
        nominal = np.bincount(forms.key_of, forms.usage["nominal"])
        verbal = np.bincount(forms.key_of, forms.usage["verbal"])
        second_uses = {}
        for key in (nominal + verbal >= LEAST_CUES).nonzero()[0]:
            own = self._rules.fold(forms.keys[key])
            lemmas = [reading.lemma for reading in unpack_readings(forms.readings[key])]
            if own not in lemmas or len(lemmas) < 2:
                continue
            verb = next(lemma for lemma in lemmas if lemma != own)
            share = float(nominal[key] / (nominal[key] + verbal[key]))
            share = min(max(share, LEAST_SHARE), 1 - LEAST_SHARE)
            readings = [Reading(verb, 1 - share), Reading(own, share)]
            readings.sort(key=lambda reading: -reading.weight)
            forms.readings[key] = pack_readings(tuple(readings))
            if share >= NOMINAL_SHARE:
                second = readings[1].lemma
                second_uses[int(key)] = _SecondUse(second, is_verb=second == verb)
        return second_uses

    def _join_particles(self, verb_lemmas: IntArray) -> None:
        usage = self._forms.usage
        lemmas = list(self._ids)
        particles = self._cue_reader.particles
        totals = np.bincount(verb_lemmas, usage["all"], len(lemmas))
        # Only a verb has a form that is used as one and differs from its lemma by more than a
        # plural.
        is_verb = np.zeros(len(lemmas), bool)
        for form in (usage["verbal"] > np.maximum(usage["nominal"], 1)).nonzero()[0]:
            folded = self._rules.fold(self._forms.strings[form])
            if folded != lemmas[verb_lemmas[form]] and not folded.endswith("s"):
                is_verb[verb_lemmas[form]] = True
        for number, together in enumerate(usage["particles"].reshape(-1, len(particles)).T):
            counts = np.bincount(verb_lemmas, together, len(lemmas))
            chance = totals * together.sum() / max(usage["all"].sum(), 1)
            phrasal = is_verb & (counts >= PHRASAL_COUNT) & (counts >= PHRASAL_LIFT * chance)
            for form in (phrasal[verb_lemmas] & (together > 0)).nonzero()[0]:
                verb = lemmas[verb_lemmas[form]]
                if verb not in self._rules.stop_words:
                    self._phrasal[form, number + 1] = self._twin(
                        form, f"{verb} {particles[number]}"
                    )
