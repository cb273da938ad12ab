"""Signs that a phrase is ill made, for the last ranker to weigh."""

import numpy as np

from services.ranking.features import Feature
from shared.arrays import FloatArray
from shared.contracts.query import PhraseEquivalent
from shared.contracts.ranking import RankPhrases
from shared.languages import script
from shared.pack.vocabulary import Vocabulary

# Two words that open with this many of the same letters are taken to be of one family, as in
# "raise funds funding". Fewer would join unrelated words.
FAMILY_LETTERS = 4


def flaws(request: RankPhrases, target: Vocabulary) -> dict[str, Feature]:
    """Each is 0 for a phrase without the flaw."""
    whole = [
        option.ready
        for option in request.choices.options
        if option.ready and len(option.ready.words) == len(request.classes)
    ]
    listed = [ready for ready in whole if ready.origin in ("dictionary", "example") and ready.exact]
    remembered = [ready for ready in whole if ready.origin == "memory"]
    lemmas = [
        [target.lemma(lemma) for lemma in phrase.ids if lemma > 0] for phrase in request.phrases
    ]
    phrases = [set(phrase.ids) for phrase in request.phrases]
    has_own_script = script(target.code) != "Latn"
    return {
        "inside_entry": _inside(phrases, listed),
        "inside_memory": _inside(phrases, remembered),
        "same_stem": np.array(list(map(_repeats_family, lemmas))),
        "other_script": np.array([has_own_script and any(map(str.isascii, own)) for own in lemmas]),
    }


def _inside(phrases: list[set[int]], translations: list[PhraseEquivalent]) -> FloatArray:
    """How sure it is that each phrase is only a part of a translation: "raw" of "raw material"."""
    shares = np.zeros(len(phrases))
    for ready in translations:
        words = set(ready.ids)
        shares[[phrase < words for phrase in phrases]] += ready.share
    sureness: FloatArray = np.minimum(shares, 1) ** 0.25
    return sureness


def _repeats_family(lemmas: list[str]) -> bool:
    return len({lemma[:FAMILY_LETTERS] for lemma in lemmas}) < len(lemmas)
