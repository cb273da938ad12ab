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
CHARACTERS_A_WORD = 4  # at most, in a script without spaces
# The runs in most units are looked up in the whole memory: more finds rarer translations, slowly.
MOST_RUNS = 40
# Lower marks more translations, and more words that merely go with the phrase.
LEAST_DICE = 0.25
# A run loses this share of its score for each content word more or fewer than the phrase has.
LENGTH_PENALTY = 0.2
# A longer run that is in this many units gains a little instead, since its words belong together.
# With fewer, it may be a piece of one repeated sentence.
FIXED_EXPRESSION = 5
FIXED_EXPRESSION_FACTOR = 1.1
# The weight of a run that is known as a translation, against one that only goes with the phrase.
KNOWN_FACTOR = 2
# Two runs in one unit whose scores are nearer than this ratio leave the translation in doubt.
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
        self._translations: list[Terms] = []
        if not self._samples:
            return
        analysers = self._samples[0].memory.analysers
        self._rules = analysers.target.rules
        self._phrase = self._samples[0].phrase
        # A length in words says little about one in characters.
        self._lengths_compare = analysers.source.rules.spaced and self._rules.spaced
        for candidate in candidates:
            self._candidates[_content_terms(analysers.target.words(candidate))].append(candidate)
        if self._phrase.has_content:
            self._translations = self._choose_translations()

    def span_in(self, use: PhraseUse) -> Span | None:
        """Where a unit's target translates the phrase, if that is clear."""
        run = self._translation_in(use)
        return run.span if run else None

    def renderings(self, examples: int) -> list[LiveRendering]:
        """Those of units that are the phrase itself, then the others by their number of units."""
        groups: dict[Terms, list[_Evidence]] = defaultdict(list)
        for use in sorted(self._uses, key=_trust, reverse=True):
            if run := self._translation_in(use):
                groups[run.terms].append(_Evidence(use, run.span))
        renderings = [self._rendering(terms, group, examples) for terms, group in groups.items()]
        return sorted(renderings, key=lambda rendering: -rendering.confidence)

    def _rendering(self, terms: Terms, group: list[_Evidence], examples: int) -> LiveRendering:
        first = group[0]
        is_unit = first.use.whole
        text = first.text if is_unit else self._usual_wording(group)
        # One unit more is counted against it, so that a lone example is not a certainty.
        share = len(group) / (len(self._uses) + 1)
        return LiveRendering(
            text=text,
            lemmas=[self._rules.lemma(form) for form in self._content_forms(text)],
            count=len(group),
            confidence=1.0 if is_unit and not first.use.variant else round(share, 4),
            equals=self._candidates.get(terms, []),
            examples=[use.marked(span) for use, span in group[:examples]],
        )

    def _usual_wording(self, group: list[_Evidence]) -> str:
        """The nearest to a citation form, and of those the commonest."""
        inside = {item.text for item in group if item.span[0] > item.use.target_words[0].start}
        counts = Counter(item.text for item in group)

        def merit(text: str) -> tuple[int, bool, int]:
            forms = self._content_forms(text)
            uninflected = sum(self._rules.fold(form) == self._rules.lemma(form) for form in forms)
            return uninflected, text in inside, counts[text]

        wording = max(counts, key=merit)
        # Its capital may be only that of a sentence.
        lower_case = self._rules.fold(wording[0])
        if wording not in inside and any(text[0] == lower_case for text in inside):
            return lower_case + wording[1:]
        return wording

    def _content_forms(self, text: str) -> list[str]:
        forms = [token.text for token in self._rules.tokenize_segment(text)]
        return list(filter(self._rules.is_content, forms))

    def _choose_translations(self) -> list[Terms]:
        """The best run, then the best in the units that lack it, and so on."""
        holders: dict[Terms, set[int]] = defaultdict(set)
        for number, use in enumerate(self._uses):
            for run in self._runs(use):
                holders[run.terms].add(number)
        known = {_content_terms(use.target_words) for use in self._uses if use.whole}
        known |= self._candidates.keys()
        commonest = sorted(holders, key=lambda terms: -len(holders[terms]))[:MOST_RUNS]
        totals = {
            terms: self._units_with(terms)
            for terms in [*commonest, *sorted(known & holders.keys())]
            # Most runs would fail even if no other unit had them, and need no look-up.
            if self._score(terms, len(holders[terms]), total=0, is_known=terms in known)
        }
        translations: list[Terms] = []
        while True:
            scores = {
                terms: self._score(terms, len(holders[terms]), total, terms in known)
                for terms, total in totals.items()
            }
            best = max(scores, key=lambda terms: (scores[terms], len(terms)), default=None)
            if best is None or not scores[best]:
                return translations
            explained = set(holders[best])
            rivals = [terms for terms in scores if scores[terms] * CLEAR_LEAD > scores[best]]
            if not any(holders[rival] & explained and _differ(rival, best) for rival in rivals):
                translations.append(best)
            for terms in totals:
                holders[terms] -= explained

    def _units_with(self, terms: Terms) -> int:
        words = [[term] for term in terms]
        return sum(len(holding_all(sample.memory, words)) for sample in self._samples)

    def _score(self, terms: Terms, count: int, total: int, is_known: bool) -> float:
        """For a run that is in `count` of the uses, and in `total` units of the memories."""
        with_phrase = sum(sample.estimate for sample in self._samples)
        together = count * with_phrase / len(self._uses)
        dice = 2 * together / (with_phrase + max(total, together))
        if dice < LEAST_DICE or count < (1 if is_known else 2):
            return 0.0
        extra = len(terms) - len(self._phrase.content) if self._lengths_compare else 0
        is_fixed = extra > 0 and count >= FIXED_EXPRESSION
        length_factor = FIXED_EXPRESSION_FACTOR if is_fixed else (1 - LENGTH_PENALTY) ** abs(extra)
        return dice * length_factor * (KNOWN_FACTOR if is_known else 1)

    def _translation_in(self, use: PhraseUse) -> _Run | None:
        words = use.target_words
        if use.whole and words:
            return _Run(_content_terms(words), (words[0].start, words[-1].end))
        present = {word.term for word in words}
        possible = [terms for terms in self._translations if present.issuperset(terms)]
        runs = [run for run in self._runs(use) if run.terms in possible] if possible else []
        return min(runs, key=lambda run: possible.index(run.terms), default=None)

    def _runs(self, use: PhraseUse) -> Iterator[_Run]:
        """The runs of a target that begin and end with a content word, and cross no punctuation."""
        words = use.target_words
        length = len(self._phrase.content)
        longest = length + EXTRA_WORDS if self._rules.spaced else length * CHARACTERS_A_WORD
        open_runs: list[_Run] = []
        gap = 0
        end = 0
        for word in words:
            if gap > LONGEST_GAP or use.unit.target[end : word.start].strip():
                open_runs = []
            end = word.end
            gap = 0 if word.is_content else gap + 1
            if word.is_content:
                shorter = [*open_runs, _Run((), (word.start, end))][-longest:]
                open_runs = [_Run((*run.terms, word.term), (run.span[0], end)) for run in shorter]
                yield from open_runs


def _differ(first: Terms, second: Terms) -> bool:
    """Whether neither run is a part of the other."""
    return not (set(first) <= set(second) or set(second) <= set(first))


def _content_terms(words: Sequence[IndexedWord]) -> Terms:
    content = [word for word in words if word.is_content] or words
    return tuple(word.term for word in content)


def _trust(use: PhraseUse) -> tuple[bool, bool, bool, str, int]:
    return not use.variant, use.whole, bool(use.unit.approved), use.unit.time, use.serial
