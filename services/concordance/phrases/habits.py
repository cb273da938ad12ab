"""What a phrase's own occurrences settle: its articles, its capitals, a noun's number, a case."""

from collections import Counter
from itertools import compress

import numpy as np

from services.concordance.index import PositionalIndex
from services.concordance.phrases.occurrences import PhraseOccurrences
from shared.contracts.syntax import NO_HEAD, Number, WordClass, WordSlot
from shared.grammar.base import ONE_NUMBER, Grammar
from shared.grammar.phrases import SkeletonWord, phrase_starts
from shared.pack.corpus import BOUNDARY, CAPITALISED, CITED, PUNCTUATED

# Occurrences that are asked, and the fewest that may overrule the query or the grammar.
VOTERS = 24
LEAST_VOTES = 3
# The share of them that makes a habit: of capitals, of an opening preposition, of a number.
CAPITAL_SHARE = 0.75
OPENING_SHARE = 0.5
ALWAYS = 0.92
SET_NUMBER = 0.88
# Where neither the query nor the phrase tells, a noun is plural only if that leads by this much.
SINGULAR_LEAD = 0.2
# Without a grammar, each word in its dictionary form multiplies an inflection's count by this.
CITED_BONUS = 3.0


class CorpusHabits:
    """The occurrences of a batch of phrases, read for how they are written."""

    def __init__(self, index: PositionalIndex, grammar: Grammar, found: PhraseOccurrences) -> None:
        self._index = index
        self._grammar = grammar
        self._found = found
        self._forms = index.corpus.forms.take(found.positions)
        self._before = index.corpus.forms.take(found.positions - 1)
        firsts = found.positions[:, 0]
        articled = grammar.transparent.take(index.lemmas_at(firsts - 1))
        self.opening_positions = firsts - 1 - articled
        links = grammar.link_numbers.take(index.lemmas_at(self.opening_positions))
        marks = index.corpus.places.take(firsts) | index.corpus.places.take(firsts - articled)
        self.opening_links = links * (marks < PUNCTUATED)

    def follow(
        self, phrase: int, slots: list[WordSlot], words: list[SkeletonWord], choose_opening: bool
    ) -> None:
        """Change a phrase's slots to what the corpus does."""
        whole = self._found.rows(phrase)
        if choose_opening:
            self._choose_opening(slots, whole)
        rows = slice(whole.start, min(whole.stop, whole.start + VOTERS))
        if not self._grammar.inflects:
            self._take_forms(slots, words, rows)
            return
        columns = {word.slot: column for column, word in enumerate(words) if word.is_content}
        starts = phrase_starts(slots)
        # A single word's occurrences are of any sense and class, so they tell nothing more.
        has_votes = rows.stop > rows.start and (len(slots) > 1 or bool(slots[0].link))
        for place, slot in enumerate(slots):
            if slot.text or slot.inner:
                continue
            forms = self._forms[rows, columns[place]].tolist() if has_votes else []
            if slot.word_class == WordClass.NOUN:
                self._settle_number(slot, forms)
                if forms:
                    self._settle_opening(slot, rows, columns[starts[place]], forms)
                    self._settle_modifier(slots, place, forms)
            if forms and len(slots) > 1:
                # A capital that opens a sentence says nothing of the phrase.
                is_inside = self._before[rows, columns[place]] != BOUNDARY
                self._settle_capital(slot, list(compress(forms, is_inside)))

    def _choose_opening(self, slots: list[WordSlot], rows: slice) -> None:
        """Where the query opens with a preposition, the phrase's own habit beats a translation."""
        root = next(slot for slot in slots if slot.head == NO_HEAD)
        links = self.opening_links[rows]
        if (
            root.source_link
            and root.word_class == WordClass.NOUN
            and len(slots) > 1
            and len(links) >= LEAST_VOTES
        ):
            counts = np.bincount(links, minlength=2)
            usual = int(counts[1:].argmax()) + 1
            if counts[usual] >= OPENING_SHARE * len(links):
                root.link = self._grammar.words.lemma(self._grammar.links[usual - 1])

    def _settle_number(self, slot: WordSlot, forms: list[int]) -> None:
        overall = self._grammar.usage.plural_share(slot.lemma_id)
        numbers = [text for text in slot.verbatim if text[0].isdigit()]
        seldom = overall is not None and overall < ONE_NUMBER
        if numbers and slot.number == Number.UNMARKED:
            slot.number = Number.SINGULAR if numbers == ["1"] else Number.PLURAL
        elif numbers:
            return
        elif slot.number == Number.UNMARKED:
            share = self._plural_share(slot, forms) if forms else (overall or 0) - SINGULAR_LEAD
            slot.number = Number.PLURAL if share > 0.5 else Number.SINGULAR
        elif seldom or (overall is not None and overall >= ALWAYS):
            slot.number = Number.SINGULAR if seldom else Number.PLURAL
        elif slot.head != NO_HEAD and len(forms) >= 2 * LEAST_VOTES:
            # Inside a set phrase, a noun has the phrase's number: "join forces", "take action".
            share = self._plural_share(slot, forms)
            if max(share, 1 - share) >= SET_NUMBER:
                slot.number = Number.PLURAL if share > 0.5 else Number.SINGULAR

    def _plural_share(self, slot: WordSlot, forms: list[int]) -> float:
        lemma = self._grammar.language.fold(slot.lemma)
        plural = sum(
            count * self._grammar.plural_chance(self._folded(form), lemma)
            for form, count in Counter(forms).items()
        )
        return plural / len(forms)

    def _settle_opening(self, slot: WordSlot, rows: slice, column: int, forms: list[int]) -> None:
        """The article of a noun's phrase, and its case after a preposition."""
        grammar = self._grammar
        before = self._before[rows, column].tolist()
        having = [True] * len(before)
        if not column:
            number = grammar.link_numbers[grammar.words.id(slot.link)] if slot.link else -1
            having = (self.opening_links[rows] == number).tolist()
        if grammar.articles:
            # "Passed laws" says nothing of the article in "passed a law".
            lemma = grammar.language.fold(slot.lemma)
            is_plural = slot.number == Number.PLURAL
            having = [
                has and (grammar.plural_chance(self._folded(form), lemma) > 0.5) == is_plural
                for has, form in zip(having, forms, strict=True)
            ]
        previous = Counter(map(self._folded, compress(before, having)))
        if not previous:
            return
        if grammar.articles:
            self._settle_article(slot, previous)
        if slot.link in grammar.case_links:
            first = Counter(map(self._folded, self._forms[rows, column].tolist()))
            telling = previous if grammar.articles else first
            votes_by_case = sum(
                count * np.array(grammar.case_chances(form)) for form, count in telling.items()
            )
            slot.case = grammar.likeliest_case(slot.link, np.asarray(votes_by_case).tolist())

    def _settle_article(self, slot: WordSlot, previous: Counter[str]) -> None:
        grammar = self._grammar
        articles: Counter[str] = Counter()
        for form, count in previous.items():
            is_determiner = form in grammar.modifiers or form in grammar.contractions
            articles[grammar.articles.get(form, "definite" if is_determiner else "none")] += count
        usual, votes = articles.most_common(1)[0]
        is_habit = votes >= max(SET_NUMBER * previous.total(), LEAST_VOTES)
        if is_habit or not (slot.article or (usual == "none" and grammar.needs_article(slot))):
            slot.article = usual

    def _settle_modifier(self, slots: list[WordSlot], place: int, forms: list[int]) -> None:
        """A noun before another keeps the corpus's form: "sales tax", "people's choice"."""
        head = slots[place].head
        premodifies = head > place and slots[head].word_class == WordClass.NOUN
        if premodifies and len(forms) >= LEAST_VOTES and not self._grammar.cases:
            usual = Counter(forms).most_common(1)[0][0]
            spelled = self._index.corpus.form_strings[usual]
            slots[place].text = spelled.lower() if slots[place].lemma.islower() else spelled

    def _settle_capital(self, slot: WordSlot, forms: list[int]) -> None:
        traits = self._index.corpus.form_traits.take(forms)
        capitals = np.count_nonzero(traits & CAPITALISED)
        if len(forms) >= LEAST_VOTES and capitals >= CAPITAL_SHARE * len(forms):
            capitalise = self._grammar.language.capitalise
            slot.lemma = capitalise(slot.lemma)
            slot.text = capitalise(slot.text) if slot.text else ""

    def _take_forms(self, slots: list[WordSlot], words: list[SkeletonWord], rows: slice) -> None:
        """The commonest inflection that is close to the dictionary form."""
        if len(slots) < 2 or rows.stop == rows.start or any(slot.text for slot in slots):
            return
        traits = self._index.corpus.form_traits
        counts = Counter(map(tuple, self._forms[rows, : len(words)].tolist()))
        usual = max(
            counts,
            key=lambda forms: (
                counts[forms] * CITED_BONUS ** np.count_nonzero(traits.take(forms) & CITED)
            ),
        )
        positions = self._found.positions[rows][
            (self._forms[rows, : len(words)] == usual).all(1).argmax()
        ].tolist()
        for column, word in enumerate(words):
            if word.is_content:
                slot = slots[word.slot]
                start = positions[column - 1] + 1 if column else positions[0]
                # With the article before it, if it has one.
                slot.text = self._grammar.language.join(
                    self._index.quote.words(start, positions[column])
                )

    def _folded(self, form: int) -> str:
        return self._grammar.language.fold(self._index.corpus.form_strings[form])
