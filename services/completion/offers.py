"""The default method: words and phrases, chosen for the keys that they are expected to save."""

from heapq import nlargest
from itertools import pairwise
from typing import NamedTuple

from services.completion.detokeniser import Detokeniser
from services.completion.phrases import Phrase, choose, first_gain, further_gain
from services.completion.predictor import Predictor, Words, remember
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
_REST = -1  # stands for all of that translation after its first word

# Offers that were passed over, each with its chance given its first word.
Passed = dict[Words, float]


class OfferOptions(NamedTuple):
    limit: int
    spare: int
    min_score: float


class Choice(NamedTuple):
    offer: Offer
    words: Words
    given_first: float


class Completer:
    """Completes one sentence."""

    def __init__(self, predictor: Predictor) -> None:
        self.predictor, self.pen = predictor, Detokeniser(predictor.sentence)
        self._chosen: dict[tuple[str, OfferOptions, tuple[Words, ...]], list[Choice]] = {}

    def complete(self, request: KeyPress) -> list[Offer]:
        wishes = OfferOptions(request.limit, request.spare, request.min_score)
        passed = {} if request.steady else self._passed_over(request.prefix, wishes)
        return [choice.offer for choice in self._choose(request.prefix, wishes, passed)]

    def _passed_over(self, prefix: str, wishes: OfferOptions) -> Passed:
        """What this same request offered at each earlier letter of the word. No state is needed to
        know it."""
        start = len(self.pen.read(prefix)[0].before)
        passed: Passed = {}
        for end in range(start, min(len(prefix), start + REPLAYED_LETTERS)):
            shown = self._choose(prefix[:end], wishes, passed)[: wishes.limit]
            if any(choice.offer.insert == prefix[end:] for choice in shown):
                return {}  # taken, not passed over
            passed = passed | {choice.words: choice.given_first for choice in shown}
        return passed

    def _choose(self, prefix: str, wishes: OfferOptions, passed: Passed) -> list[Choice]:
        key = (prefix, wishes, tuple(passed))
        known = self._chosen.get(key)
        return (
            remember(self._chosen, key, Search(self, prefix, wishes, passed).run())
            if known is None
            else known
        )


class Search:
    def __init__(
        self, completer: Completer, prefix: str, wishes: OfferOptions, passed: Passed
    ) -> None:
        self.predictor, self.pen, self.prefix, self.wishes = (
            completer.predictor,
            completer.pen,
            prefix,
            wishes,
        )
        self.typed, self.history, self.after = self.pen.read(prefix)
        self.passed = {
            words: chance for words, chance in passed.items() if not _within(words[:-1], passed)
        }
        self.width = wishes.limit + wishes.spare + 2
        self.phrases = self._first_words()
        self.firsts = {phrase.words[0]: phrase.likelihood for phrase in self.phrases}
        self.left = max(1 - self._lost(()), PASSED_OVER)
        for phrase in self.phrases:
            self._weigh(phrase)

    def run(self) -> list[Choice]:
        self._grow()
        self._add_exact_match()
        usable = [
            phrase
            for phrase in self.phrases
            if phrase.insert and phrase.chance >= self.wishes.min_score
        ]
        return [
            self._offer(phrase) for phrase in choose(usable, self.wishes.limit + self.wishes.spare)
        ]

    def _first_words(self) -> list[Phrase]:
        _, before, partial = self.typed
        spaced = before[-1:].isspace() and bool(self.history)
        ranked = self.predictor.predict(self.history, partial, self.pen.any_case(before))
        phrases: dict[str, Phrase] = {}
        total = 1.0
        for word, chance in ranked[: self.width + len(self.passed) + 6]:
            if word == BOUNDARY:
                total -= chance * (1 - STRAY_SPACE) * spaced
                continue
            gap, rest, after = self.pen.write(word, before, self.after, partial)
            if spaced and self.after and not gap:
                total, chance = total - chance * (1 - STRAY_SPACE), chance * STRAY_SPACE
            insert = rest if partial or spaced else gap + rest
            # Spellings that differ only in the letters already typed are one offer.
            phrases.setdefault(
                insert, Phrase((word,), insert, after, 0.0, first_gain(insert))
            ).likelihood += chance
        for phrase in phrases.values():
            phrase.likelihood /= max(total, STRAY_SPACE)
        return list(phrases.values())

    def _lost(self, words: Words) -> float:
        """The likelihood that longer offers, passed over, take with them from a phrase."""
        longer = (
            (other, chance) for other, chance in self.passed.items() if other[: len(words)] == words
        )
        return (1 - PASSED_OVER) * sum(
            self.firsts.get(other[0], 0) * chance for other, chance in longer
        )

    def _weigh(self, phrase: Phrase) -> None:
        least = phrase.likelihood * PASSED_OVER
        kept = (
            least
            if _within(phrase.words, self.passed)
            else max(phrase.likelihood - self._lost(phrase.words), least)
        )
        phrase.chance = min(kept / self.left, 1.0)

    def _grow(self) -> None:
        ends = list(self.phrases)
        for step in range(MOST_STEPS):
            least = LEAST_TO_GROW if step < USUAL_STEPS else SURE
            # A longer phrase must be able to beat the last of those that would be offered now.
            bar = nlargest(
                self.wishes.limit, (phrase.chance * phrase.gain for phrase in self.phrases)
            )[-1:]
            hopeful = [
                end for end in ends if end.chance >= least and end.chance * (end.gain + 1) > bar[0]
            ]
            if not hopeful:
                return
            end = max(hopeful, key=lambda phrase: phrase.chance)
            ends.remove(end)
            ranked = self.predictor.predict(
                self.history + end.words, "", self.pen.any_case(self.prefix + end.insert)
            )
            for word, chance in ranked[: self.width]:
                if end.likelihood * chance >= LEAST_CHANCE * self.left and self._may_follow(
                    end, word
                ):
                    ends.append(self._add(end, word, chance))
                    self.phrases.append(ends[-1])

    def _may_follow(self, phrase: Phrase, word: int) -> bool:
        # A phrase that comes back to a pair of its own words is going round in circles.
        circles = (phrase.words[-1], word) in pairwise(phrase.words)
        spent = self.predictor.sentence.copies.is_spent(word, self.history + phrase.words)
        return word != BOUNDARY and not circles and not spent

    def _add(self, parent: Phrase, word: int, chance: float) -> Phrase:
        gap, rest, after = self.pen.write(word, self.prefix + parent.insert, parent.after)
        gain = further_gain(parent, gap + rest, chance)
        phrase = Phrase(
            (*parent.words, word),
            parent.insert + gap + rest,
            after,
            parent.likelihood * chance,
            gain,
            parent,
        )
        parent.children.append(phrase)
        self._weigh(phrase)
        return phrase

    def _add_exact_match(self) -> None:
        """While the memory's translation of this very sentence is being typed, offer all the rest
        of it."""
        exact = self.predictor.sentence.matches.exact
        rest = exact[len(self.prefix) :] if exact.startswith(self.prefix) else ""
        begun = [phrase for phrase in self.phrases if rest and rest.startswith(phrase.insert)]
        if not begun:
            return
        longest = max(begun, key=lambda phrase: (len(phrase.insert), phrase.chance))
        if longest.insert == rest:
            longest.kind = "memory" if longest.parent else ""
            return
        words = len(rest[len(longest.insert) :].split())
        goes_on = EXACT_GOES_ON**words
        whole = Phrase(
            (longest.words[0], _REST),
            rest,
            "",
            longest.likelihood * goes_on,
            longest.gain + words,
            longest,
        )
        self._weigh(whole)
        whole.chance, whole.kind = min(whole.chance, longest.chance * goes_on), "memory"
        longest.children.append(whole)
        self.phrases.append(whole)

    def _offer(self, phrase: Phrase) -> Choice:
        sentence = self.predictor.sentence
        kind = phrase.kind or ("phrase" if phrase.parent and phrase.parent.insert else "")
        kind = kind or ("copy" if sentence.copies.is_copy(phrase.words[-1]) else "word")
        offer = Offer(
            phrase.insert,
            (self.typed.partial + phrase.insert).lstrip(),
            round(phrase.chance, 4),
            kind,
        )
        return Choice(
            offer, phrase.words, phrase.likelihood / max(self.firsts[phrase.words[0]], 1e-12)
        )


def _within(words: Words, passed: Passed) -> bool:
    """Whether these words begin with an offer that was passed over."""
    return any(words[: len(other)] == other for other in passed)
