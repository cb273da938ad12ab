"""Which words of the targets translate a phrase, told from the units that hold it.

A live memory has no word alignment. A run of target words is taken for the translation if it is in
the units with the phrase and seldom elsewhere, by Dice's coefficient, as in Smadja, McKeown and
Hatzivassiloglou's Champollion (1996).
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from services.memory.search.phrases import PhraseUse, SoughtPhrase, holding_all
from services.memory.store import StoredMemory
from services.memory.words import IndexedWord
from shared.contracts.base import Span
from shared.contracts.memory import LiveRendering

# Content words that a translation may have beyond the phrase's, and function words between two of
# them. More finds paraphrases, and more runs that only happen to recur.
EXTRA_WORDS = 1
LONGEST_GAP = 2
# The runs in most units are looked up in the whole memory: more finds rarer translations, slowly.
MOST_RUNS = 40
# Lower marks more translations, and more words that merely go with the phrase.
LEAST_DICE = 0.25
# A run loses this share of its score for each content word more or fewer than the phrase has.
LENGTH_PENALTY = 0.1
# Two runs apart whose scores are nearer than this ratio leave the translation in doubt.
CLEAR_LEAD = 1.05

Terms = tuple[int, ...]  # of a run's content words


class MemorySample(NamedTuple):
    """Some uses of a phrase in one memory."""

    memory: StoredMemory
    phrase: SoughtPhrase
    uses: list[PhraseUse]
    estimate: float  # of all the uses in the memory


class _Run(NamedTuple):
    terms: Terms
    span: Span


class _Evidence(NamedTuple):
    use: PhraseUse
    span: Span

    @property
    def text(self) -> str:
        return self.use.unit.target[slice(*self.span)]


class Agreement:
    """What the uses of one phrase agree on. `candidates` need only one unit to confirm them."""

    def __init__(self, samples: Sequence[MemorySample], candidates: Sequence[str]) -> None:
        self._samples = [sample for sample in samples if sample.uses]
        self._uses = [use for sample in self._samples for use in sample.uses]
        self._candidates: dict[Terms, list[str]] = defaultdict(list)
        self._scores: dict[Terms, float] = {}
        if not self._samples:
            return
        self._analyser = self._samples[0].memory.analysers.target
        self._length = len(self._samples[0].phrase.content)
        source_spaced = self._samples[0].memory.analysers.source.rules.spaced
        # A length in words says little about one in characters.
        self._lengths_compare = source_spaced and self._analyser.rules.spaced
        for candidate in candidates:
            self._candidates[_content_terms(self._analyser.words(candidate))].append(candidate)
        self._score_runs()

    def span_in(self, use: PhraseUse) -> Span | None:
        """Where a unit's target translates the phrase, if that is clear."""
        run = self._best_run(use)
        return run.span if run else None

    def renderings(self, examples: int) -> list[LiveRendering]:
        """Those of units that are the phrase itself, then the others by their number of units."""
        groups: dict[Terms, list[_Evidence]] = defaultdict(list)
        for use in sorted(self._uses, key=_trust, reverse=True):
            if run := self._best_run(use):
                groups[run.terms].append(_Evidence(use, run.span))
        renderings = [self._rendering(terms, group, examples) for terms, group in groups.items()]
        return sorted(renderings, key=lambda rendering: -rendering.confidence)

    def _rendering(self, terms: Terms, group: list[_Evidence], examples: int) -> LiveRendering:
        first = group[0]
        is_unit = first.use.whole
        text = first.text if is_unit else self._usual_wording(group)
        rules = self._analyser.rules
        forms = [token.text for token in rules.tokenize_segment(text)]
        # One unit more is counted against it, so that a lone example is not a certainty.
        share = len(group) / (len(self._uses) + 1)
        return LiveRendering(
            text=text,
            lemmas=[rules.lemma(form) for form in forms if rules.is_content(form)],
            count=len(group),
            confidence=1.0 if is_unit and not first.use.variant else round(share, 4),
            equals=self._candidates.get(terms, []),
            examples=[use.marked(span) for use, span in group[:examples]],
        )

    def _usual_wording(self, group: list[_Evidence]) -> str:
        """The commonest, and if possible one that owes no capital to the start of a sentence."""
        inside = [item for item in group if item.span[0] > item.use.target_words[0].start]
        return Counter(item.text for item in inside or group).most_common(1)[0][0]

    def _score_runs(self) -> None:
        counts: Counter[Terms] = Counter()
        for use in self._uses:
            counts.update(dict.fromkeys((run.terms for run in self._runs(use)), 1))
        known = {_content_terms(use.target_words) for use in self._uses if use.whole}
        known |= self._candidates.keys()
        recurring = [terms for terms, count in counts.most_common(MOST_RUNS) if count > 1]
        with_phrase = sum(sample.estimate for sample in self._samples)
        for terms in {*recurring, *(known & counts.keys())}:
            together = counts[terms] * with_phrase / len(self._uses)
            words = [[term] for term in terms]
            with_run = sum(len(holding_all(sample.memory, words)) for sample in self._samples)
            dice = 2 * together / (with_phrase + max(with_run, together))
            if dice >= LEAST_DICE:
                # What is known to be a translation beats what only goes with the phrase.
                self._scores[terms] = dice * self._length_fit(terms) * (1 + (terms in known))

    def _length_fit(self, terms: Terms) -> float:
        if not self._lengths_compare:
            return 1.0
        return (1 - LENGTH_PENALTY) ** abs(len(terms) - self._length)

    def _best_run(self, use: PhraseUse) -> _Run | None:
        words = use.target_words
        if use.whole and words:
            return _Run(_content_terms(words), (words[0].start, words[-1].end))
        if not self._scores:
            return None
        runs = [run for run in self._runs(use) if run.terms in self._scores]
        if not runs:
            return None
        best = max(runs, key=lambda run: (self._scores[run.terms], len(run.terms)))
        for rival in runs:
            inside = best.span[0] <= rival.span[0] and rival.span[1] <= best.span[1]
            around = rival.span[0] <= best.span[0] and best.span[1] <= rival.span[1]
            as_good = self._scores[rival.terms] * CLEAR_LEAD > self._scores[best.terms]
            if as_good and not (inside or around or set(rival.terms) <= set(best.terms)):
                return None
        return best

    def _runs(self, use: PhraseUse) -> Iterator[_Run]:
        """The runs of a target that begin and end with a content word, and cross no punctuation."""
        words = use.target_words
        longest = self._length + EXTRA_WORDS if self._analyser.rules.spaced else 4 * self._length
        content = [place for place, word in enumerate(words) if word.is_content]
        for number, first in enumerate(content):
            terms: Terms = ()
            last = first
            for place in content[number : number + longest]:
                if place - last > LONGEST_GAP + 1 or _is_broken(use, last, place):
                    break
                terms += (words[place].term,)
                last = place
                yield _Run(terms, (words[first].start, words[last].end))


def _is_broken(use: PhraseUse, first: int, last: int) -> bool:
    words = use.target_words
    gaps = (use.unit.target[words[n].end : words[n + 1].start] for n in range(first, last))
    return any(gap.strip() for gap in gaps)


def _content_terms(words: Sequence[IndexedWord]) -> Terms:
    content = [word for word in words if word.is_content] or words
    return tuple(word.term for word in content)


def _trust(use: PhraseUse) -> tuple[bool, bool, bool, str, int]:
    return not use.variant, use.whole, bool(use.unit.approved), use.unit.time, use.serial
