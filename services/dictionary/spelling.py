"""What spelling alone can tell: borrowed words, names, and what a misspelling may have meant."""

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA, Indel

from services.dictionary.store import Lexicon
from shared.arrays import best
from shared.contracts.query import NO_WORDS, SparseVector
from shared.pack.corpus import NAME
from shared.pack.vocabulary import UNKNOWN
from shared.text.transliteration import romanise, skeleton, sound

# How alike two words must sound, from 0 to 1, to be a candidate, and to be taken for the same name.
LEAST_LIKENESS = 0.68
SAME_NAME = 0.8
# Cognates offered for a word. Past the first few, they only sound alike by chance.
MOST_COGNATES = 12
# Among names that sound alike, how much the likeness counts against frequency on the Zipf scale.
LIKENESS_WEIGHT = 10
# A name beats the dictionary ("Trump" is a card) if it is this much commoner than the translations,
# in powers of 10.
NAME_LEAD = 0.6
# The commonest target words, which tell its script.
SCRIPT_SAMPLE = 20
# Near spellings offered. They may differ by one slip, and one more for so many letters, up to the
# most: more slips find worse misspellings, and unrelated words.
MOST_NEAR = 5
LETTERS_A_SLIP = 5
MOST_SLIPS = 3


def cognates(lexicon: Lexicon, lemma: str) -> SparseVector:
    """The target words that sound most like a source word, and how much."""
    sounded = sound(lemma)
    bucket = lexicon.sounds.get(skeleton(sounded).encode())
    if bucket is None:
        return NO_WORDS
    size = int.from_bytes(bucket[:4], "little")
    ids = np.frombuffer(bucket, np.int32, size, offset=4)
    sounds = bucket[4 + ids.nbytes :].decode().split(" ")
    likeness = process.cdist([sounded], sounds, scorer=Indel.normalized_similarity)[0]
    kept = best(likeness, MOST_COGNATES)
    kept = kept[likeness[kept] >= LEAST_LIKENESS]
    return SparseVector(ids[kept], likeness[kept])


def name_in_target(lexicon: Lexicon, lemma: str, readings: list[int]) -> int:
    """The target's spelling of a name; UNKNOWN if it has none, or the dictionaries know better."""
    target = lexicon.target
    name = target.id(lemma)
    if not target.is_attested(name):
        name = _name_that_sounds_like(lexicon, lemma)
    if name == UNKNOWN:
        return UNKNOWN
    listed = [translation for reading in readings for translation in lexicon.translations(reading)]
    leads = target.zipf[name] >= target.zipf[listed].max(initial=0) + NAME_LEAD
    return name if leads else UNKNOWN


def _name_that_sounds_like(lexicon: Lexicon, lemma: str) -> int:
    target = lexicon.target
    alike = cognates(lexicon, lemma)
    names = (target.flags[alike.ids] & NAME > 0) & (alike.weights >= SAME_NAME)
    merit = np.where(names, LIKENESS_WEIGHT * alike.weights + target.zipf[alike.ids], 0)
    return int(alike.ids[merit.argmax()]) if merit.any() else UNKNOWN


def transcribe(lexicon: Lexicon, form: str, lemma: str) -> str:
    """A name that the target corpus lacks: as it is, or romanised for a target in Latin letters."""
    commonest = " ".join(map(lexicon.target.lemma, range(min(len(lexicon.target), SCRIPT_SAMPLE))))
    if romanise(form) == form or romanise(commonest) != commonest:
        return form
    return romanise(form if form.isupper() else lemma.title())


def near_spellings(lexicon: Lexicon, form: str, lemma: str) -> list[str]:
    """Known words a few slips from the form or its guessed lemma: the nearest, then commonest."""
    slips = min(1 + len(form) // LETTERS_A_SLIP, MOST_SLIPS)
    typed = list({lexicon.source.language.fold(form), lemma})
    known = lexicon.common_words
    distances = process.cdist(typed, known, scorer=OSA.distance, score_cutoff=slips).min(0)
    nearest = best(-distances.astype(np.int16), MOST_NEAR + 1).tolist()
    near = [known[number] for number in nearest if 0 < distances[number] <= slips][:MOST_NEAR]
    return [lexicon.source.spellings[lexicon.source.id(word)] for word in near]
