"""The languages that have no module of their own, served by what kept libraries know of them."""

import re
import threading
from functools import cached_property
from importlib.metadata import version
from typing import Any

from shared.languages import script
from shared.text.base import Language, Reading

# The published lists also hold adverbs, numerals and common nouns, which are mostly longer than
# this. Higher hides more function words from suggestions, and more words that carry meaning.
LONGEST_FUNCTION_WORD = 4

# Where a library files a language under another code.
_SIMPLEMMA_CODES = {"no": "nb", "fil": "tl"} | dict.fromkeys(("bs", "cnr", "hr", "sr"), "hbs")
_STOP_LIST_CODES = {"nb": "no", "nn": "no", "fil": "tl"} | dict.fromkeys(
    ("bs", "cnr", "hbs", "sr"), "hr"
)
# The Snowball algorithms for languages that simplemma lacks.
_STEMMERS = {"eu": "basque", "ne": "nepali", "st": "sesotho", "ta": "tamil", "yi": "yiddish"}
# A list of function words does not say which ones negate, and a suggestion must not drop those.
# The usual one is first.
_NEGATORS = """
    af:nie,geen,sonder ar:لا,لم,لن,ليس,بدون bg:не,без bn:না,নয়,নেই br:ket ca:no,sense cs:ne,bez
    da:ikke,uden,ingen el:δεν,μην,μη,όχι,χωρίς eo:ne,sen et:ei,ilma eu:ez,gabe fa:نه,بدون,نیست
    fi:ei,ilman,älä ga:ní,gan gl:non,sen gu:નથી ha:ba he:לא,אין,ללא,בלי hi:नहीं,न,बिना
    hr:ne,nije,nisu,bez hu:nem,ne,nélkül hy:ոչ,չի,չէ id:tidak,bukan,tanpa ku:ne la:non,sine
    lt:ne,be lv:ne,nav,bez mr:नाही ms:tidak,bukan,tanpa no:ikke,ikkje,uten,ingen pl:nie,bez
    ro:nu,fără sk:nie,bez sl:ne,ni,brez so:ma st:ha sv:inte,ej,utan,ingen sw:si,bila
    tl:hindi,wala uk:не,ні,без ur:نہیں,نہ vi:không,chưa,chẳng yo:kò zu:cha
"""
_DOTLESS_I = frozenset({"az", "crh", "gag"})
_DECIMAL_POINT = frozenset({"cy", "ga", "gd", "gv", "he", "hi", "ms", "sw", "tl"})
# Vowel points, which are optional, and the stroke that only stretches a word.
_OPTIONAL_MARKS = {
    "Arab": re.compile("(?<=.)[\u064b-\u0652\u0670\u0640]"),
    "Hebr": re.compile("(?<=.)[\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7]"),
}
_SERBIAN_CYRILLIC = str.maketrans("abvgdđežzijklmnoprstćufhcčš", "абвгдђежзијклмнопрстћуфхцчш")


class GeneralLanguage(Language):
    """Lemmas come from simplemma, or else from a Snowball stemmer, or else are the forms."""

    def __init__(self, code: str) -> None:
        listed_as = _STOP_LIST_CODES.get(code, code)
        self._optional_marks = _OPTIONAL_MARKS.get(script(code))
        self._threads = threading.local()
        if match := re.search(rf"\s{listed_as}:(\S+)", _NEGATORS):
            self.negation = match[1].partition(",")[0]
            self.negators = self._in_every_script(set(match[1].split(",")), listed_as)
        self.other_function_words = self._in_every_script(_function_words(listed_as), listed_as)
        if code in _DECIMAL_POINT:
            self.decimal_sign = "."
        self.dotless_i = code in _DOTLESS_I
        self.lemmas_are_stems = code in _STEMMERS
        super().__init__(code)
        self.simplemma_code = _SIMPLEMMA_CODES.get(code, code)

    @property
    def lemmatiser(self) -> str:
        if self.lemmas_are_stems:
            return f"Snowball stemmer, PyStemmer {version('PyStemmer')}"
        return super().lemmatiser if self._has_dictionary else "word forms"

    def fold(self, text: str) -> str:
        folded = super().fold(text)
        return self._optional_marks.sub("", folded) if self._optional_marks else folded

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        if self.lemmas_are_stems:
            return (Reading(self._thread_stemmer().stemWord(folded) or folded, 1.0),)
        if self._has_dictionary:
            return super()._analyse(folded, capital)
        return (Reading(folded, 1.0),)

    @cached_property
    def _has_dictionary(self) -> bool:
        from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

        return self.simplemma_code in SUPPORTED_LANGUAGES

    def _thread_stemmer(self) -> Any:
        """A stemmer keeps state while it works, so each thread has its own."""
        if not hasattr(self._threads, "stemmer"):
            import Stemmer

            self._threads.stemmer = Stemmer.Stemmer(_STEMMERS[self.code])
        return self._threads.stemmer

    def _in_every_script(self, listed: set[str], listed_as: str) -> frozenset[str]:
        if listed_as == "hr":
            listed |= {
                word.replace("nj", "њ").replace("lj", "љ").translate(_SERBIAN_CYRILLIC)
                for word in listed
            }
        return frozenset(map(self.fold, listed))


def _function_words(code: str) -> set[str]:
    import stopwordsiso

    listed = stopwordsiso.stopwords(code)
    return {word for word in listed if len(word) <= LONGEST_FUNCTION_WORD and word[0].isalpha()}
