"""Predicts from a pack's model and a live one together. A network weighs what the two say."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from services.completion.candidates import CHOICE_FEATURES, WORD_FEATURES, WordShortlist
from services.completion.decoder_state import Words
from services.completion.live.vocabulary import JointVocabulary, JointWord
from services.completion.memo import Memo
from services.completion.network import CHANCE_FLOOR, RATIO_FLOOR, ChoiceFeatures, logarithm
from services.completion.predictor import ModelPredictor, Prediction, rank_words
from services.completion.stores.forms import UNKNOWN
from services.completion.vocabulary import TargetWords
from shared.arrays import FloatArray, IntArray, best
from shared.learning.network import Network
from shared.learning.weights import read_networks

MIXTURE_WEIGHTS = Path(__file__).with_name("weights.json")
# Each model puts forward its likeliest words: more seldom finds the right one, and slows every key.
NOMINATED = 24

# Which of each model's own inputs the network sees too. More makes fitting and every key slower.
_PACK_WORD = (
    *("memory_count", "corpus_count", "function_word", "corpus_trigram", "memory_trigram"),
    *("next_forward", "next_dictionary", "needed_forward", "needed_dictionary", "needed_copy"),
    *("next_sounds", "match_supported_after_one", "typed_before", "other"),
)
_LIVE_WORD = tuple(
    name
    for name in WORD_FEATURES
    if not name.startswith(("corpus_", "other"))
    if not name.endswith("_dictionary")
)
_PACK_CHOICE = (
    *("last_corpus_count", "last_memory_count", "last_function_word", "last_linked", "start"),
    *("next_count", "sure_of_next", "similarity", "longest_run", "rough_mass", "letters", "begun"),
)
_LIVE_CHOICE = (
    *("last_memory_count", "last_linked", "memory_size", "seen_word", "seen_word_and_next"),
    *("seen_word_after_one", "seen_following_after_one", "next_count", "sure_of_next"),
    *("similarity", "longest_run", "memory_mass", "rough_mass"),
)
MIXTURE_INPUTS = (
    *("pack_chance", "pack_stem_chance", *(f"pack_{name}" for name in _PACK_WORD)),
    *("live_chance", "live_stem_chance", *(f"live_{name}" for name in _LIVE_WORD)),
    *("mean_chance", "pack_spells_it", "live_spells_it"),
    *("pack_ending_by_source", "pack_class_bigram", "pack_class_trigram"),
    *("pack_best_chance", "pack_other_chance", *(f"pack_{name}" for name in _PACK_CHOICE)),
    *("live_best_chance", "live_other_chance", *(f"live_{name}" for name in _LIVE_CHOICE)),
)


class _Columns(NamedTuple):
    """Where some of a model's inputs lie."""

    word: IntArray
    choice: IntArray

    @classmethod
    def of(cls, word: tuple[str, ...], choice: tuple[str, ...]) -> "_Columns":
        return cls(
            word=np.array([WORD_FEATURES.index(name) for name in word]),
            choice=np.array([CHOICE_FEATURES.index(name) for name in choice]),
        )


_PACK_COLUMNS = _Columns.of(_PACK_WORD, _PACK_CHOICE)
_LIVE_COLUMNS = _Columns.of(_LIVE_WORD, _LIVE_CHOICE)


@cache
def load_mixture(path: Path = MIXTURE_WEIGHTS) -> Network:
    return read_networks(path, required=["mixture"])["mixture"].reading(MIXTURE_INPUTS)


class _Opinion(NamedTuple):
    """One model's shortlist and its chances, the last of which is that of all other words."""

    shortlist: WordShortlist
    chances: FloatArray

    def nominees(self) -> list[int]:
        words: list[int] = self.shortlist.words[best(self.chances[:-1], NOMINATED)].tolist()
        return words

    def on(self, words: IntArray, same_stem: FloatArray, columns: _Columns) -> ChoiceFeatures:
        """What it says of these words, and of all others in a last row. Its chance comes first."""
        features = self.shortlist.features
        # Picks each word's row from the shortlist, and gives zeros for a word that is not on it.
        picks = np.zeros((len(words) + 1, len(self.chances)), np.float32)
        picks[:-1, :-1] = words[:, None] == self.shortlist.words
        picks[-1, -1] = 1
        chances = picks @ self.chances
        chances[-1] = max(1 - chances[:-1].sum(), self.chances[-1])
        by_stem = np.append(same_stem @ chances[:-1], 0)
        scaled = logarithm(np.column_stack([chances, by_stem]), CHANCE_FLOOR)
        rows = np.hstack([scaled, picks @ features.rows[:, columns.word]], dtype=np.float32)
        shared = np.append(
            [chances[:-1].max(initial=0), chances[-1]], features.shared[columns.choice]
        )
        return ChoiceFeatures(rows, shared)


class MixtureShortlists:
    """The words that either model puts forward, with the inputs of the network that mixes them."""

    def __init__(self, pack: ModelPredictor, live: ModelPredictor) -> None:
        self.pack = pack
        self.live = live
        self.vocabulary = JointVocabulary(pack.sentence, live.sentence)

    def shortlist(self, words: Words, partial: str, any_case: bool) -> WordShortlist:
        describe = self.vocabulary.describe
        history = [describe(word) for word in words]
        live_evidence = self.live.evidence(tuple(word.in_live for word in history))
        live = self._opinion(self.live, live_evidence.shortlist(partial, any_case))
        from_live = [self.vocabulary.from_live(word) for word in live.nominees()]

        # The pack's model judges the live one's nominees too, as far as it has them.
        pack_evidence = self.pack.evidence(tuple(word.in_pack for word in history))
        also = [known for word in from_live if (known := describe(word).in_pack) != UNKNOWN]
        pack = self._opinion(self.pack, pack_evidence.shortlist(partial, any_case, also))

        candidates = list(dict.fromkeys([*pack.nominees(), *from_live]))
        table = np.array([describe(word) for word in candidates], np.int64)
        joint = dict(
            zip(JointWord._fields, table.reshape(-1, len(JointWord._fields)).T, strict=True)
        )
        same_stem = (joint["stem"][:, None] == joint["stem"]).astype(np.float32)
        by_pack = pack.on(joint["in_pack"], same_stem, _PACK_COLUMNS)
        by_live = live.on(joint["in_live"], same_stem, _LIVE_COLUMNS)

        agreement = logarithm(pack_evidence.class_ratios(joint["word_class"]), RATIO_FLOOR)
        own = np.column_stack([joint["pack_spells_it"], joint["live_spells_it"], agreement.T])
        # The logarithm of the sum of the two chances, on the scale of `logarithm`.
        mean = np.logaddexp(4 * by_pack.rows[:, :1], 4 * by_live.rows[:, :1]) / 4
        rows = [by_pack.rows, by_live.rows, mean, np.vstack([own, np.zeros(own.shape[1])])]
        features = ChoiceFeatures(
            rows=np.hstack(rows, dtype=np.float32),
            shared=np.concatenate([by_pack.shared, by_live.shared], dtype=np.float32),
        )
        return WordShortlist(np.array(candidates, int), features)

    @staticmethod
    def _opinion(predictor: ModelPredictor, shortlist: WordShortlist) -> _Opinion:
        return _Opinion(shortlist, shortlist.features.chances(predictor.networks.word))


class MixturePredictor:
    """Predicts from both models. What it remembers saves time, and changes no answer."""

    def __init__(self, shortlists: MixtureShortlists, network: Network) -> None:
        self.sentence = shortlists.pack.sentence
        self.vocabulary: TargetWords = shortlists.vocabulary
        self.exact_match = shortlists.live.exact_match or shortlists.pack.exact_match
        self._shortlists = shortlists
        self._network = network
        self._predictions: Memo[tuple[Words, str, bool], Prediction] = Memo()

    def predict(self, words: Words, partial: str, any_case: bool) -> Prediction:
        def work() -> Prediction:
            shortlist = self._shortlists.shortlist(words, partial, any_case)
            return rank_words(shortlist.words, shortlist.features.chances(self._network))

        return self._predictions.compute((words, partial, any_case), work)
