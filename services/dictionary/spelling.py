"""What spelling alone can tell: borrowed words, names, and what a misspelling may have meant."""

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA, Indel

from services.dictionary.store import Lexicon
from shared.arrays import Array, best
from shared.pack.corpus import NAME
from shared.pack.vocabulary import UNKNOWN
from shared.text import fold
from shared.text.transliteration import romanise, skeleton, sound

# How alike two words must sound, from 0 to 1, to be a candidate, and to be taken for the same name.
LEAST_LIKENESS, SAME_NAME = 0.68, 0.8
MOST_COGNATES = 12
# A name beats the dictionary ("Trump" is a card) if it is this much commoner than the translations,
# in powers of 10.
NAME_LEAD = 0.6
MOST_NEAR = 5


def cognates(lexicon: Lexicon, lemma: str) -> tuple[Array, Array]:
    """The target words that sound most like a source word, and how much."""
    sounded = sound(lemma)
    bucket = lexicon.sounds.get(skeleton(sounded).encode())
    if bucket is None:
        return np.zeros(0, np.int32), np.zeros(0, np.float32)
    size = int.from_bytes(bucket[:4], "little")
    likeness = process.cdist(
        [sounded], bucket[4 * size + 4 :].decode().split(" "), scorer=Indel.normalized_similarity
    )[0]
    kept = best(likeness, MOST_COGNATES)
    kept = kept[likeness[kept] >= LEAST_LIKENESS]
    return np.frombuffer(bucket, np.int32, size, 4)[kept], likeness[kept]


def name_in_target(lexicon: Lexicon, lemma: str, readings: list[int]) -> int:
    target = lexicon.target
    ids, likeness = cognates(lexicon, lemma)
    merit = np.where(
        (target.flags[ids] & NAME > 0) & (likeness >= SAME_NAME),
        10 * likeness + target.zipf[ids],
        0,
    )
    name = target.id(lemma)
    if not target.is_attested(name):
        name = int(ids[merit.argmax()]) if merit.any() else UNKNOWN
    listed = lexicon.links.targets[lexicon.links.follow(np.array(readings, np.int32))[0]]
    return (
        name
        if name != UNKNOWN and target.zipf[name] >= target.zipf[listed].max(initial=0) + NAME_LEAD
        else UNKNOWN
    )


def transcribe(lexicon: Lexicon, form: str, lemma: str) -> str:
    """A name that the target corpus lacks: unchanged, or in Latin letters if the target is written
    in them."""
    commonest = " ".join(map(lexicon.target.lemma, range(min(len(lexicon.target), 20))))
    if romanise(form) == form or romanise(commonest) != commonest:
        return form
    return romanise(form if form.isupper() else lemma.title())


def near_spellings(lexicon: Lexicon, form: str, lemma: str) -> list[str]:
    """Known words within a few slips of the form or of its guessed lemma: the nearest, then the
    commonest."""
    slips = 1 if len(form) < 5 else 2 if len(form) < 10 else 3
    typed = list({fold(form), lemma})
    distances = process.cdist(
        typed, lexicon.common_words, scorer=OSA.distance, score_cutoff=slips
    ).min(0)
    nearest = best(-distances.astype(np.int16), MOST_NEAR + 1).tolist()
    near = [lexicon.common_words[n] for n in nearest if 0 < distances[n] <= slips][:MOST_NEAR]
    return [lexicon.source.spellings[lexicon.source.id(word)] for word in near]
