"""The default method: words and phrases, chosen for the keys that they are expected to save."""

from heapq import nlargest
from itertools import pairwise
from typing import NamedTuple

from services.completion.decoder_state import Words
from services.completion.detokeniser import Detokeniser
from services.completion.hypotheses import Hypothesis, choose, first_gain, further_gain
from services.completion.memo import Memo
from services.completion.predictor import Predictor
from services.completion.stores.ngrams import BOUNDARY
from shared.contracts.completion import KeyPress, Offer

# Phrases are grown a word at a time, and each step costs as much as predicting the first word. Past
# the usual steps only a phrase as likely as SURE grows on. Growing freely saves a point more with
# seven offers, in twice the time.
USUAL_STEPS = 1
MOST_STEPS = 10
SURE = 0.5
LEAST_TO_GROW = 0.2
LEAST_CHANCE = 0.01  # of a phrase worth listing
# Words considered at each step beyond the number of offers, and more again for the first word, of
# which some turn out to be one offer. More seldom changes the offers, and takes time.
EXTRA_WIDTH = 2
EXTRA_FIRST_WORDS = 6
# What is left of an offer's chance once the translator has typed on past it. Lower suits one who
# reads every offer.
PASSED_OVER = 0.05
# Letters of a word for which earlier offers are worked out again; each is one more search for a
# replica that missed it.
REPLAYED_LETTERS = 6
# What is left of the chance of a comma, say, when a space has been typed before it.
STRAY_SPACE = 0.02
# The chance of each further word of the memory's translation of the very same sentence.
EXACT_GOES_ON = 0.98
SCORE_DECIMALS = 4
_REST_OF_MATCH = -1  # stands for all of that translation after its first word
_TINY = 1e-12

# Offers that were passed over, each with its chance given its first word.
PassedOver = dict[Words, float]


class OfferOptions(NamedTuple):
    """The fields of a key press that say which offers are wanted."""

    limit: int
    spare: int
    min_score: float


class ChosenOffer(NamedTuple):
    """An offer, with what is needed to discount it once it is passed over."""

    offer: Offer
    words: Words
    chance_given_first: float


class Completer:
    """Completes one sentence."""

    def __init__(self, predictor: Predictor) -> None:
        self.predictor = predictor
        self.detokeniser = Detokeniser(predictor.sentence, predictor.vocabulary)
        self._chosen: Memo[tuple[str, OfferOptions, tuple[Words, ...]], list[ChosenOffer]] = Memo()

    def complete(self, request: KeyPress) -> list[Offer]:
        options = OfferOptions(request.limit, request.spare, request.min_score)
        passed = {} if request.steady else self._passed_over(request.prefix, options)
        return [chosen.offer for chosen in self._choose(request.prefix, options, passed)]

    def _passed_over(self, prefix: str, options: OfferOptions) -> PassedOver:
        """What this same request offered at each earlier letter of the word, worked out anew."""
        start = len(self.detokeniser.read(prefix).before)
        passed: PassedOver = {}
        for end in range(start, min(len(prefix), start + REPLAYED_LETTERS)):
            shown = self._choose(prefix[:end], options, passed)[: options.limit]
            if any(chosen.offer.insert == prefix[end:] for chosen in shown):
                return {}  # taken, not passed over
            passed = passed | {chosen.words: chosen.chance_given_first for chosen in shown}
        return passed

    def _choose(self, prefix: str, options: OfferOptions, passed: PassedOver) -> list[ChosenOffer]:
        key = (prefix, options, tuple(passed))
        return self._chosen.compute(key, lambda: OfferSearch(self, prefix, options, passed).run())


class OfferSearch:
    """The search for one prefix: the likeliest first words, grown into phrases best first."""

    def __init__(
        self, completer: Completer, prefix: str, options: OfferOptions, passed: PassedOver
    ) -> None:
        self._predictor = completer.predictor
        self._detokeniser = completer.detokeniser
        self._prefix = prefix
        self._options = options
        self._typed = self._detokeniser.read(prefix)
        self._passed = {
            words: chance for words, chance in passed.items() if not _extends(words[:-1], passed)
        }
        self._width = options.limit + options.spare + EXTRA_WIDTH
        self._hypotheses = self._first_words()
        self._first_likelihoods = {first.words[0]: first.likelihood for first in self._hypotheses}
        # The likelihood of all that has not been passed over.
        self._remaining = max(1 - self._lost(()), PASSED_OVER)
        for hypothesis in self._hypotheses:
            self._set_chance(hypothesis)

    def run(self) -> list[ChosenOffer]:
        self._grow()
        self._add_exact_match()
        usable = [
            hypothesis
            for hypothesis in self._hypotheses
            if hypothesis.insert and hypothesis.chance >= self._options.min_score
        ]
        count = self._options.limit + self._options.spare
        return [self._offer(hypothesis) for hypothesis in choose(usable, count)]

    def _first_words(self) -> list[Hypothesis]:
        typed = self._typed
        after_space = typed.before[-1:].isspace() and bool(typed.words)
        any_case = self._detokeniser.any_case(typed.before)
        prediction = self._predictor.predict(typed.words, typed.partial, any_case)
        by_insert: dict[str, Hypothesis] = {}
        total = 1.0
        for word, chance in prediction[: self._width + len(self._passed) + EXTRA_FIRST_WORDS]:
            if word == BOUNDARY:
                total -= chance * (1 - STRAY_SPACE) * after_space
                continue
            written = self._detokeniser.write(word, typed.before, typed.gap, typed.partial)
            if after_space and written.clings:
                total -= chance * (1 - STRAY_SPACE)
                chance *= STRAY_SPACE
            insert = written.rest if typed.partial or after_space else written.gap + written.rest
            # Spellings that differ only in the letters already typed are one offer.
            if insert not in by_insert:
                gain = first_gain(insert)
                by_insert[insert] = Hypothesis((word,), insert, written.next_gap, 0.0, gain)
            by_insert[insert].likelihood += chance
        for hypothesis in by_insert.values():
            hypothesis.likelihood /= max(total, STRAY_SPACE)
        if typed.open_ended and "" not in by_insert:
            # The letters typed may be a whole word that is unknown, or was not shortlisted.
            finished = self._detokeniser.finish(typed)
            unlisted = max(1 - sum(first.likelihood for first in by_insert.values()), _TINY)
            by_insert[""] = Hypothesis(finished.words[-1:], "", finished.gap, unlisted, 0.0)
        return list(by_insert.values())

    def _lost(self, words: Words) -> float:
        """The likelihood that longer offers, passed over, take with them from these words."""
        likelihoods = (
            self._first_likelihoods.get(longer[0], 0) * chance
            for longer, chance in self._passed.items()
            if longer[: len(words)] == words
        )
        return (1 - PASSED_OVER) * sum(likelihoods)

    def _set_chance(self, hypothesis: Hypothesis) -> None:
        kept = hypothesis.likelihood * PASSED_OVER
        if not _extends(hypothesis.words, self._passed):
            kept = max(hypothesis.likelihood - self._lost(hypothesis.words), kept)
        hypothesis.chance = min(kept / self._remaining, 1.0)

    def _grow(self) -> None:
        leaves = list(self._hypotheses)
        if self._typed.open_ended:
            finished = next(leaf for leaf in leaves if not leaf.insert)
            leaves.remove(finished)
            leaves += self._expand(finished)
        for step in range(MOST_STEPS):
            leaf = self._most_promising(leaves, LEAST_TO_GROW if step < USUAL_STEPS else SURE)
            if leaf is None:
                return
            leaves.remove(leaf)
            leaves += self._expand(leaf)

    def _most_promising(self, leaves: list[Hypothesis], least: float) -> Hypothesis | None:
        # A longer phrase must be able to beat the last of those that would be offered now.
        worths = (hypothesis.chance * hypothesis.gain for hypothesis in self._hypotheses)
        to_beat = min(nlargest(self._options.limit, worths), default=0)
        hopeful = (
            leaf
            for leaf in leaves
            if leaf.chance >= least and leaf.chance * (leaf.gain + 1) > to_beat
        )
        return max(hopeful, key=lambda leaf: leaf.chance, default=None)

    def _expand(self, parent: Hypothesis) -> list[Hypothesis]:
        any_case = self._detokeniser.any_case(self._prefix + parent.insert)
        prediction = self._predictor.predict(self._typed.words + parent.words, "", any_case)
        for word, chance in prediction[: self._width]:
            is_likely = parent.likelihood * chance >= LEAST_CHANCE * self._remaining
            if is_likely and self._may_follow(parent, word):
                self._add_child(parent, word, chance)
        return parent.children

    def _may_follow(self, parent: Hypothesis, word: int) -> bool:
        # A phrase that comes back to a pair of its own words is going round in circles.
        circles = (parent.words[-1], word) in pairwise(parent.words)
        spent = self._predictor.vocabulary.is_spent(word, self._typed.words + parent.words)
        return word != BOUNDARY and not circles and not spent

    def _add_child(self, parent: Hypothesis, word: int, chance: float) -> None:
        written = self._detokeniser.write(word, self._prefix + parent.insert, parent.next_gap)
        added = written.gap + written.rest
        child = Hypothesis(
            words=(*parent.words, word),
            insert=parent.insert + added,
            next_gap=written.next_gap,
            likelihood=parent.likelihood * chance,
            gain=further_gain(parent, added, chance),
            parent=parent,
        )
        self._set_chance(child)
        parent.children.append(child)
        self._hypotheses.append(child)

    def _add_exact_match(self) -> None:
        """While the memory's translation of this very sentence is being typed, offer the rest."""
        exact = self._predictor.exact_match
        rest = exact[len(self._prefix) :] if exact.startswith(self._prefix) else ""
        begun = [start for start in self._hypotheses if rest and rest.startswith(start.insert)]
        if not begun:
            return
        longest = max(begun, key=lambda start: (len(start.insert), start.chance))
        if longest.insert == rest:
            longest.ends_exact_match = longest.parent is not None
            return
        further_words = self._count_words(rest[len(longest.insert) :])
        goes_on = EXACT_GOES_ON**further_words
        whole = Hypothesis(
            words=(*self._first_word(longest).words, _REST_OF_MATCH),
            insert=rest,
            next_gap="",
            likelihood=longest.likelihood * goes_on,
            gain=longest.gain + further_words,
            parent=longest,
            ends_exact_match=True,
        )
        self._set_chance(whole)
        whole.chance = min(whole.chance, longest.chance * goes_on)
        longest.children.append(whole)
        self._hypotheses.append(whole)

    def _count_words(self, text: str) -> int:
        rules = self._predictor.sentence.model.target
        return len(text.split() if rules.spaced else rules.forms(text))

    def _offer(self, hypothesis: Hypothesis) -> ChosenOffer:
        offer = Offer(
            insert=hypothesis.insert,
            text=(self._typed.partial + hypothesis.insert).lstrip(),
            score=round(hypothesis.chance, SCORE_DECIMALS),
            kind=self._kind(hypothesis),
        )
        first = self._first_word(hypothesis)
        # At the next key, a word that this offer took as finished will be part of the history.
        words = hypothesis.words[1:] if first.parent else hypothesis.words
        return ChosenOffer(offer, words, hypothesis.likelihood / max(first.likelihood, _TINY))

    def _first_word(self, hypothesis: Hypothesis) -> Hypothesis:
        """Its beginning. Where no space ends a word, that passes over the one just finished."""
        first = hypothesis
        while first.parent and (first.parent.insert or not self._typed.open_ended):
            first = first.parent
        return first

    def _kind(self, hypothesis: Hypothesis) -> str:
        if hypothesis.ends_exact_match:
            return "memory"
        if hypothesis.parent and hypothesis.parent.insert:
            return "phrase"
        return "copy" if self._predictor.vocabulary.is_copy(hypothesis.words[-1]) else "word"


def _extends(words: Words, passed: PassedOver) -> bool:
    """Whether these words begin with an offer that was passed over."""
    return any(words[: len(offered)] == offered for offered in passed)
