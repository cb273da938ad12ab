"""The team's own translation of this very sentence comes first, whatever a pack has learned."""

from services.completion.decoder_state import Words
from services.completion.detokeniser import Detokeniser
from services.completion.predictor import Prediction, Predictor
from services.completion.stores.forms import UNKNOWN

# While that translation is being followed, this share of the probability goes to its next word.
# Lower leaves more room for other offers, and cuts the whole translation short more often.
EXACT_SHARE = 0.8


class ExactMatchFirst:
    """Another predictor, leaning towards its exact match."""

    def __init__(self, predictor: Predictor) -> None:
        self.sentence = predictor.sentence
        self.vocabulary = predictor.vocabulary
        self.exact_match = predictor.exact_match
        self._predictor = predictor
        self._words = Detokeniser(self.sentence, self.vocabulary).read_whole(self.exact_match)

    def predict(self, words: Words, partial: str, any_case: bool) -> Prediction:
        prediction = self._predictor.predict(words, partial, any_case)
        expected = self._expected(words, partial)
        if expected == UNKNOWN:
            return prediction
        chances = {word: (1 - EXACT_SHARE) * chance for word, chance in prediction}
        chance = EXACT_SHARE + chances.pop(expected, 0)
        return [(expected, chance), *chances.items()]

    def _expected(self, words: Words, partial: str) -> int:
        if len(words) >= len(self._words) or words != self._words[: len(words)]:
            return UNKNOWN
        word = self._words[len(words)]
        fold = self.sentence.model.target.fold
        return word if fold(self.vocabulary.written(word)).startswith(fold(partial)) else UNKNOWN
