"""A language's lemmas and their ids: those of its corpus, commonest first, then those that only
other inputs have."""

import json
from functools import lru_cache
from pathlib import Path

import numpy as np

from shared.arrays import FloatArray, IntArray
from shared.errors import BadRequest
from shared.pack.corpus import CONTENT, REACH
from shared.pack.pack import Pack
from shared.pack.stores import Strings, load_array, open_table
from shared.text import Language, Reading, language_as_built
from shared.text.base import REMEMBERED_FORMS

UNKNOWN = -1
# Added to a pair's count and to what chance would give it: more trusts rare pairs less.
SMOOTHING = 0.5


def form_key(form: str, rules: Language) -> str:
    """Forms with the same key have the same readings."""
    if len(form) == 2 and form.isupper():
        return form  # "US" is not "us"
    folded = rules.fold(form)
    return rules.capitalise(folded) if form[0].isupper() else folded


def pack_readings(readings: tuple[Reading, ...]) -> str:
    return "\t".join(f"{lemma}\t{weight:.3g}\t{pos}" for lemma, weight, pos in readings)


def unpack_readings(packed: str) -> tuple[Reading, ...]:
    fields = packed.split("\t")
    return tuple(
        Reading(fields[at], float(fields[at + 1]), fields[at + 2])
        for at in range(0, len(fields), 3)
    )


class Vocabulary:
    """Turns a language's forms into lemmas and ids, as the pack's build did."""

    def __init__(self, folder: Path) -> None:
        facts = json.loads((folder / "vocabulary.json").read_bytes())
        self.code: str = facts["language"]  # as the pack names it, such as pt-BR
        self.language = language_as_built(self.code, facts.get("lemmatiser"))
        if derived := facts.get("function_words"):
            self.language = self.language.with_function_words(derived)
        self.words: int = facts["words"]  # in the corpus
        self.lemmas = Strings(folder / "lemmas.txt")
        # With the capitals and ё that the corpus gives them.
        self.spellings = Strings(folder / "spellings.txt")
        self.counts = load_array(folder / "counts.npy")
        self.zipf = load_array(folder / "zipf.npy")  # log10 of occurrences in a billion words
        self.flags = load_array(folder / "flags.npy")
        self._ids = open_table(folder / "ids.lmdb")
        self._forms = open_table(folder / "forms.lmdb")
        self.id = lru_cache(REMEMBERED_FORMS)(self._id)
        self.participle = lru_cache(REMEMBERED_FORMS)(self._participle)
        self.readings = lru_cache(REMEMBERED_FORMS)(self._readings)
        self.content_id = lru_cache(REMEMBERED_FORMS)(self._content_id)
        self.content_word = lru_cache(REMEMBERED_FORMS)(self._content_word)
        self.standard_spelling = lru_cache(REMEMBERED_FORMS)(self._standard_spelling)

    def __len__(self) -> int:
        return len(self.lemmas)

    def _id(self, lemma: str) -> int:
        stored = self._ids.get(lemma.encode(errors="replace"))
        return UNKNOWN if stored is None else int.from_bytes(stored, "little")

    def lemma(self, lemma_id: int) -> str:
        return self.lemmas[lemma_id]

    def _readings(self, form: str) -> tuple[Reading, ...]:
        stored = self._forms.get(form_key(form, self.language).encode(errors="replace"))
        return self.language.analyse(form) if stored is None else unpack_readings(stored.decode())

    def has_form(self, form: str) -> bool:
        """Whether any of the pack's inputs has this form."""
        return self._forms.get(form_key(form, self.language).encode(errors="replace")) is not None

    def _content_id(self, form: str) -> int:
        """The likeliest lemma of a content word; UNKNOWN for any other token."""
        return self.id(self.readings(form)[0].lemma) if self.language.is_content(form) else UNKNOWN

    def _participle(self, lemma_id: int, voice: str) -> str:
        """A verb's participle; any other word as it is. Rules overgenerate, so the pack must have
        the form."""
        lemma = self.lemma(lemma_id)
        forms = self.language.participles(lemma, voice) if voice else []
        known = (
            form
            for form in forms
            if self._forms.get(self.language.fold(form).encode()) and self._is_form_of(form, lemma)
        )
        return next(known, self.spellings[lemma_id])

    def _is_form_of(self, form: str, lemma: str) -> bool:
        return any(reading.lemma == lemma for reading in self.readings(form))

    def cited(self, form: str) -> str:
        """The lemma that someone who looks a word up means: the word itself, if the corpus has it
        as a lemma."""
        readings = self.readings(form)
        folded = self.language.fold(form)
        own = any(reading.lemma == folded for reading in readings) and self.is_attested(
            self.id(folded)
        )
        return folded if own else readings[0].lemma

    def is_attested(self, lemma_id: int) -> bool:
        return lemma_id != UNKNOWN and bool(self.counts[lemma_id])

    def look_up(self, text: str) -> list[int]:
        """The lemma id of each word of a phrase. A phrasal verb's particle counts as part of the
        verb."""
        ids: list[int] = []
        before = ""
        for token in self.language.tokenize(text):
            if not token.is_word:
                continue
            if before and (phrasal := self.phrasal(before, token.text)) != UNKNOWN:
                ids[-1:] = [phrasal, self.id(self.language.fold(token.text))]
            else:
                ids.append(self.id(self.cited(token.text)))
            before = token.text
        return ids

    def content_ids(self, text: str) -> list[int]:
        """The ids of a phrase's content words, UNKNOWN among them; of all its words if it has no
        other."""
        ids = self.look_up(text)
        if not ids:
            raise BadRequest("The text holds no word. Send a word or a phrase.", code="empty_query")
        return [word for word in ids if word == UNKNOWN or self.flags[word] & CONTENT] or ids

    def phrasal(self, verb: str, particle: str) -> int:
        if self.language.fold(particle) not in self.language.phrasal_particles:
            return UNKNOWN
        return max(
            self.id(f"{reading.lemma} {self.language.fold(particle)}")
            for reading in self.readings(verb)
        )

    def association(
        self, counts: IntArray | FloatArray, firsts: IntArray, seconds: IntArray
    ) -> FloatArray:
        """Pointwise mutual information of pairs counted within the window. Smoothed, so that one
        chance meeting of two rare words proves little, and never meeting counts against two words
        only if they are common."""
        rates = self.counts.take(firsts).astype(np.float32) * (2 * REACH / max(self.words, 1))
        expected = rates * self.counts.take(seconds).astype(np.float32)
        association: FloatArray = np.log(
            (counts.astype(np.float32) + SMOOTHING) / (expected + SMOOTHING)
        )
        return association

    def _content_word(self, lemma_id: int) -> str:
        """A lemma as the API lists it: a phrasal verb without its particle."""
        return self.spellings[lemma_id].partition(" ")[0]

    def _standard_spelling(self, lemma_id: int) -> str:
        return self.language.standard_spelling(self.lemmas[lemma_id])


def vocabulary(pack: Pack, code: str) -> Vocabulary:
    return pack.store(_open, code)


def _open(pack: Pack, code: str) -> Vocabulary:
    known = pack.manifest["lemmatisers"]
    if code not in known:
        raise BadRequest(
            f"The pack has no {code!r}. Use one of: {', '.join(known)}.", code="unknown_language"
        )
    return Vocabulary(pack.root / "vocabulary" / code)
