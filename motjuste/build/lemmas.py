"""Which lemma each form has in the corpus, given the lemmatiser's readings and how the corpus uses
the form."""

import itertools
from collections import defaultdict

import numpy as np

from motjuste.build.forms import Cues, Forms, Run
from shared.arrays import Array, merge
from shared.pack import corpus
from shared.pack.vocabulary import pack_readings, unpack_readings
from shared.text import Language, Reading, fold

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


class Lemmas:
    """A form with two uses gets a second id, with the same string and the other lemma."""

    def __init__(self, rules: Language, forms: Forms) -> None:
        self._rules, self._forms = rules, forms
        self._cues = Cues(rules.code, forms.strings)
        self._ids: dict[str, int] = defaultdict(itertools.count().__next__)
        self._twins: list[tuple[int, int]] = []  # the form that it doubles, and its lemma
        size = len(forms.strings)
        self._nominal, self._verbal = (
            np.arange(size, dtype=np.int32),
            np.arange(size, dtype=np.int32),
        )
        self._phrasal = np.zeros((size, len(self._cues.particles) + 1), np.int32)

        other_lemmas = self._weigh_by_cues() if rules.before_nominals else {}
        first = np.array(
            [self._ids[packed.partition("\t")[0]] for packed in forms.readings], np.int32
        )
        self._first = first[forms.key_of]
        verb_lemmas = self._first.copy()
        for form in np.isin(forms.key_of, list(other_lemmas)).nonzero()[0].tolist():
            lemma, is_verb = other_lemmas[forms.key_of[form]]
            (self._verbal if is_verb else self._nominal)[form] = self._twin(form, lemma)
            verb_lemmas[form] = self._ids[lemma] if is_verb else verb_lemmas[form]
        if self._cues.particles:
            self._join_particles(verb_lemmas)
        twins = np.array(self._twins, np.int32).reshape(-1, 2)
        self.originals = np.concatenate([np.arange(size), twins[:, 0]])
        self.of_form = np.concatenate([self._first, twins[:, 1]])
        self.strings = list(self._ids)

    def choose(self, run: Run) -> Array:
        """The form ids of a run, with each ambiguous word's twin where its neighbours call for
        it."""
        if not self._twins:
            return run.forms
        nominal, verbal, particle = self._cues.read(run)
        chosen = run.forms.copy()
        chosen[nominal] = self._nominal[run.forms[nominal]]
        chosen[verbal] = self._verbal[run.forms[verbal]]
        followed = particle.nonzero()[0]
        joined = self._phrasal[run.forms[followed], particle[followed]]
        chosen[followed[joined > 0]] = joined[joined > 0]
        return chosen

    def _twin(self, form: int, lemma: str) -> int:
        self._twins.append((form, self._ids[lemma]))
        return len(self._forms.strings) + len(self._twins) - 1

    def _weigh_by_cues(self) -> dict[int, tuple[str, bool]]:
        """Reorder the readings; return each two-faced key's second lemma, and whether that is the
        verb."""
        forms = self._forms
        nominal, verbal = (
            np.bincount(forms.key_of, forms.usage[name]) for name in ("nominal", "verbal")
        )
        others = {}
        for key in (nominal + verbal >= LEAST_CUES).nonzero()[0]:
            own = fold(forms.keys[key])
            lemmas = [reading.lemma for reading in unpack_readings(forms.readings[key])]
            if own not in lemmas or len(lemmas) < 2:
                continue
            verb = next(lemma for lemma in lemmas if lemma != own)
            share = float(np.clip(nominal[key] / (nominal[key] + verbal[key]), 0.1, 0.9))
            readings = sorted(
                [Reading(verb, 1 - share), Reading(own, share)], key=lambda each: -each.weight
            )
            forms.readings[key] = pack_readings(tuple(readings))
            if share >= NOMINAL_SHARE:
                others[int(key)] = (readings[1].lemma, readings[1].lemma == verb)
        return others

    def _join_particles(self, verb_lemmas: Array) -> None:
        usage, lemmas = self._forms.usage, list(self._ids)
        totals = np.bincount(verb_lemmas, usage["all"], len(lemmas))
        # Only a verb has a form that is used as one and differs from its lemma by more than a
        # plural.
        is_verb = np.zeros(len(lemmas), bool)
        for form in (usage["verbal"] > np.maximum(usage["nominal"], 1)).nonzero()[0]:
            string = fold(self._forms.strings[form])
            is_verb[verb_lemmas[form]] |= string != lemmas[
                verb_lemmas[form]
            ] and not string.endswith("s")
        for number, together in enumerate(
            usage["particles"].reshape(-1, len(self._cues.particles)).T
        ):
            counts = np.bincount(verb_lemmas, together, len(lemmas))
            chance = totals * together.sum() / max(usage["all"].sum(), 1)
            phrasal = is_verb & (counts >= PHRASAL_COUNT) & (counts >= PHRASAL_LIFT * chance)
            for form in (phrasal[verb_lemmas] & (together > 0)).nonzero()[0]:
                if (verb := lemmas[verb_lemmas[form]]) not in self._rules.stop_words:
                    self._phrasal[form, number + 1] = self._twin(
                        form, f"{verb} {self._cues.particles[number]}"
                    )

    def describe(self) -> tuple[Array, list[str]]:
        """Each lemma's flags, and its usual spelling."""
        forms, size = self._forms, len(self.strings)
        capital = np.fromiter((form[:1].isupper() for form in forms.strings), bool)
        weights = forms.usage["inner"] + 1e-3 * forms.usage["all"] * np.where(capital, 1, 100)
        capitalised = np.bincount(self._first, weights * capital, size) > NAME_SHARE * np.bincount(
            self._first, weights, size
        )
        capitalised &= np.bincount(self._first, forms.usage["inner"], size) > 0
        flags = np.fromiter((flags_of(self._rules, lemma) for lemma in self.strings), np.uint8)
        if not self._rules.capitalises_nouns:
            flags[capitalised & (flags == corpus.CONTENT)] |= corpus.NAME

        spellings = [
            lemma.title() if upper else lemma
            for lemma, upper in zip(self.strings, capitalised, strict=True)
        ]
        cited = (capital == capitalised[self._first]) & (forms.usage["all"] > 0)
        cited &= np.fromiter(
            (
                fold(f) == self.strings[n]
                for f, n in zip(forms.strings, self._first.tolist(), strict=True)
            ),
            bool,
        )
        candidates = cited.nonzero()[0]
        lemmas, _, commonest = merge(self._first[candidates], weights[candidates])
        for lemma, form in zip(lemmas.tolist(), candidates[commonest].tolist(), strict=True):
            spellings[lemma] = forms.strings[form]
        return flags, spellings
