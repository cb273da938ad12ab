"""What every language has. Its subclasses add word lists and better morphology."""

import copy
import inspect
import re
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from shared.text.tokens import Token, blank_placeholders, fold, token_pattern

if TYPE_CHECKING:
    from simplemma.strategies import DefaultStrategy

# Longer tokens are addresses and noise; they stay as they are.
LONGEST_WORD = 60
# Forms remembered a language: repeated words cost nothing, and memory stays flat.
REMEMBERED_FORMS = 20_000
# Letters that stand for a word's family where there is no stemmer: fewer join unrelated words.
STEM_LETTERS = 6

_SENTENCE_END = re.compile(r"""[.!?…।؟。]["'”’»“)\]]* (?=[-–—]? ?["'“„«‘(\[¿¡]? ?(\w))""")


class Reading(NamedTuple):
    """One way to understand a word form."""

    lemma: str  # folded
    weight: float  # a form's readings add up to 1
    pos: str = ""  # Universal Dependencies tag, where the lemmatiser gives one


def words(listed: str) -> frozenset[str]:
    """A word list, written as one string."""
    return frozenset(fold(listed).split())


def _undot(text: str) -> str:
    return text.replace("I\u0307", "i").replace("İ", "i").replace("I", "ı")


class Language:
    """How a language's text is cut into words, folded, lemmatised and put together again.

    Word lists hold folded forms.
    """

    # Servers set this. They meet few forms that their pack lacks, so a lemmatiser that is eight
    # times slower, and loads in half the time and a sixth of the memory, suits them.
    frugal = False

    articles: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    particles: frozenset[str] = frozenset()  # of phrasal and separable verbs
    conjunctions: frozenset[str] = frozenset()
    negators: frozenset[str] = frozenset()
    other_function_words: frozenset[str] = frozenset()
    modal_negators: frozenset[str] = frozenset()  # these say more than "not"
    # Lemmas of modals and quantifiers, which a longer query can do without.
    light_words: frozenset[str] = frozenset()
    numerals: frozenset[str] = frozenset()  # lemmas
    # These make one lemma with the verb before them.
    phrasal_particles: frozenset[str] = frozenset()
    separable_verbs = False  # whether a particle later in the clause is the verb's prefix
    infinitive_ending = ""  # tells the verbs among a form's lemmas, for such a particle
    # Neighbours that tell a noun or adjective from the verb form that is spelled like it.
    before_nominals: frozenset[str] = frozenset()
    before_verbs: frozenset[str] = frozenset()
    after_verbs: frozenset[str] = frozenset()
    abbreviations: frozenset[str] = frozenset()  # a full stop after these ends no sentence
    negation = ""  # the usual word to negate a phrase with
    infinitive_marker = ""
    genitive_links: tuple[str, ...] = ()  # "of"
    compounds_end_in_head = False
    conjunction = ""  # "and"
    placeholders: frozenset[str] = frozenset()  # what dictionaries write for an object
    negative_prefixes: tuple[str, ...] = ()
    compound_links: tuple[str, ...] = ()  # what may join the parts of a closed compound
    elisions = ""
    stemmer = ""  # the Snowball algorithm
    capitalises_nouns = False
    spaced = True  # whether words are written with spaces between them
    head_final = False  # whether a verb always follows its objects
    segmented = False  # whether a segmenter finds the words of an unspaced language
    missing_extra = ""  # the extra that would bring a segmenter, if it is not installed
    lemmas_are_stems = False  # and so no words to show
    dotless_i = False  # whether I is the capital of ı, and İ of i
    decimal_sign = ","
    no_break_before = ""  # signs that are set off by a no-break space
    no_break_after = ""
    inflects = False  # whether `agree` knows the language's agreement

    def __init__(self, code: str) -> None:
        self.code = code  # the base language, even in a pack that names a variant
        self.simplemma_code = code
        self.stop_words = (
            self.articles
            | self.prepositions
            | self.conjunctions
            | self.negators
            | self.other_function_words
        )
        self.readings = lru_cache(REMEMBERED_FORMS)(self.analyse)

    def with_function_words(self, folded: Iterable[str]) -> Self:
        """The same rules, with function words that were derived from a corpus."""
        rules = copy.copy(self)
        rules.stop_words = self.stop_words.union(folded)
        rules.readings = lru_cache(REMEMBERED_FORMS)(rules.analyse)
        return rules

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Finds tokens, or in an unspaced language the runs that `segment` cuts into tokens."""
        return token_pattern(self.elisions)

    @property
    def lemmatiser(self) -> str:
        """What gives the lemmas, with its version."""
        return f"simplemma {version('simplemma')}"

    def fingerprint_sources(self) -> list[Path]:
        """The source files that decide this language's tokens and lemmas."""
        classes = (*type(self).__mro__[:-1], Token)
        return [Path(inspect.getfile(defined)) for defined in classes]

    def fold(self, text: str) -> str:
        """Text as it is matched."""
        return fold(_undot(text) if self.dotless_i else text)

    def upper(self, text: str) -> str:
        return (text.replace("i", "İ") if self.dotless_i else text).upper()

    def capitalise(self, text: str) -> str:
        """The text with a capital first letter, and the rest as it is."""
        first = "İ" if self.dotless_i and text.startswith("i") else text[:1].title()
        return first + text[1:]

    def tokenize(self, text: str) -> list[Token]:
        return [Token(match[0], *match.span()) for match in self.pattern.finditer(text)]

    def forms(self, text: str) -> list[str]:
        """The tokens' strings alone."""
        return self.pattern.findall(text)

    def segment(self, token: Token) -> list[Token]:
        """The tokens in one match of `pattern`."""
        return [token]

    def tokenize_segment(self, text: str) -> list[Token]:
        """Tokens of text from a CAT tool, without its inline tags and placeholders."""
        return self.tokenize(blank_placeholders(text))

    def term_tokens(self, text: str) -> list[Token]:
        """The units in which a term is sought in a segment. They never depend on their context."""
        return self.tokenize_segment(text)

    def may_be_term(self, text: str, start: int, end: int) -> bool:
        """Whether a run of `term_tokens` can be a term, given the words of the text around it."""
        return True

    def sentences(self, text: str) -> list[str]:
        """Split clean text."""
        sentences = []
        start = 0
        for match in _SENTENCE_END.finditer(text):
            if match[1].islower():
                continue
            stop = match.start()
            last_word = text[text.rfind(" ", 0, stop) + 1 : stop]
            if match[0] == ". " and self._is_abbreviation(last_word):
                continue
            sentences.append(text[start : match.end() - 1])
            start = match.end()
        if start < len(text):
            sentences.append(text[start:])
        return sentences

    def _is_abbreviation(self, word: str) -> bool:
        word = word.lstrip("(\"'“„«‘[")
        initial = len(word) == 1 and word.isupper()
        dotted = word[-2:-1] == "." and word[-1].isalpha()
        return initial or dotted or word.lower() in self.abbreviations

    def lemma(self, form: str) -> str:
        """The likeliest lemma, folded."""
        return self.readings(form)[0].lemma

    def is_content(self, form: str) -> bool:
        """A word that is neither a function word nor a number."""
        return form[0].isalpha() and self.fold(form) not in self.stop_words

    def analyse(self, form: str) -> tuple[Reading, ...]:
        """Every likely reading of a token, the likeliest first. `readings` is the same,
        remembered."""
        folded = self.fold(form)
        if not form[0].isalpha() or len(form) > LONGEST_WORD:
            return (Reading(folded, 1.0),)
        readings = self._analyse(folded, form[0].isupper())
        if folded not in self.stop_words:
            return readings
        # A function word never counts as the rare noun or verb that is spelled like it, nor
        # "didn't" as "do".
        allowed = self.negators if folded in self.negators else self.stop_words
        if readings[0].lemma in allowed:
            return (readings[0]._replace(weight=1.0),)
        return (Reading(folded, 1.0),)

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        word = self.capitalise(folded) if capital and self.capitalises_nouns else folded
        return (Reading(self._look_up(word), 1.0),)

    def standard_spelling(self, lemma: str) -> str:
        """The same for lemmas that differ only in spelling convention."""
        return lemma.replace("-", "")

    def stem(self, lemma: str) -> str:
        """What the members of a derivational family have in common."""
        stem: str = self._snowball.stemWord(lemma) if self.stemmer else lemma[:STEM_LETTERS]
        return stem

    @cached_property
    def _snowball(self) -> Any:
        """It keeps state while it works, so only builds may use it: they run one thread."""
        import Stemmer

        return Stemmer.Stemmer(self.stemmer)

    def agree(self, lemmas: list[str]) -> list[str]:
        """The lemmas of a phrase that no corpus attests, inflected to stand together as far as is
        known."""
        return lemmas

    def gap(self, left: str, right: str) -> str:
        """What is written between two words: a space, or nothing after an elided one."""
        elided = self.elisions and re.search(rf"(?i)\b(?:{self.elisions})['’]$", left)
        return "" if elided else " "

    def join(self, forms: Sequence[str]) -> str:
        """Words as running text."""
        if self.spaced and not self.elisions:
            return " ".join(forms)
        rest = (self.gap(left, right) + right for left, right in pairwise(forms))
        return "".join([*forms[:1], *rest])

    def voice(self, form: str) -> str:
        """For a participle, "active" or "passive"; else empty."""
        return ""

    def attachment(self, first: str, between: list[str], second: str) -> str:
        """Whether the second word depends on the first as its "genitive", or may be its "head";
        else empty."""
        if between:
            return "genitive" if between[0] in self.genitive_links else ""
        return "head" if self.compounds_end_in_head else ""

    def compose(self, first: str, second: str, role: str) -> list[str]:
        """Two words that no corpus has together, with any word that must link them. `role` is the
        second's."""
        return [first, *self.genitive_links[:1], second] if role == "genitive" else [first, second]

    def participles(self, lemma: str, voice: str) -> list[str]:
        """What a verb's participle may be, the likeliest first."""
        return []

    def _look_up(self, word: str) -> str:
        lemma = self.fold(self._simplemma.get_lemma(word, self.simplemma_code) or word)
        # Some Dutch lemmas mark their compound's seam.
        return lemma if "_" in word else lemma.replace("_", "")

    @cached_property
    def _simplemma(self) -> "DefaultStrategy":
        from simplemma.strategies import DefaultStrategy

        return DefaultStrategy(low_memory=Language.frugal)
