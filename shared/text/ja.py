"""Japanese, cut into words and lemmatised by Sudachi."""

import threading
from functools import cached_property, partial
from importlib.metadata import version
from typing import Any

from shared.text.base import Reading, words
from shared.text.tokens import Token, blank_placeholders
from shared.text.unspaced import SegmentedLanguage

# Characters analysed at a time: Sudachi refuses input of more than about 49,000 bytes.
LONGEST_RUN = 4_000
# The share of a form that goes to its standard spelling, as サーバー is of サーバ.
STANDARD_SPELLING = 0.2

# Sudachi's split modes: 国家|公務|員 and 国家|公務員.
_SHORTEST_UNITS = "A"
_WORD_UNITS = "B"
# By Sudachi's tags, of which the last is the most exact.
_PARTS_OF_SPEECH = {
    "名詞": "NOUN",
    "サ変可能": "VERBAL_NOUN",
    "動詞": "VERB",
    "形容詞": "ADJ",
    "形状詞": "ADJ",
    "形状詞可能": "ADJ",
    "連体詞": "ADJ",
    "副詞": "ADV",
}
_INFLECTING = ("動詞", "形容詞", "助動詞")  # verbs, adjectives and auxiliaries
_AUXILIARY = "助動詞"
_LINKING_ENDINGS = frozenset({"て", "で", "ば", "たり", "だり"})
_NEGATIVE_AUXILIARIES = frozenset({"ない", "ず", "ぬ"})


class Japanese(SegmentedLanguage):
    """A verb and its endings are one token, whose lemma can then be told without its sentence.

    A negative ending is a token of its own, as "not" is.
    """

    modules = ("sudachipy", "sudachidict_core")
    prepositions = words(
        "の に へ で と から まで より ついて よって よる おける おいて 対して 対する 関して 関する"
    )
    conjunctions = words(
        "や か し および 及び または 又は しかし そして また けど けれど ので のに ながら"
    )
    negators = words("ない なかった なく なくて なければ ず ぬ ません ませんでした")
    other_function_words = words(
        """は が を も て ば な ね よ わ ん など だけ しか ほど だ です た ます する いる ある
        なる おる できる いう れる られる こと もの ため よう 的 お ご 御 たち 達 ら さん これ
        それ あれ この その あの どの ここ そこ どこ 何 誰 私 僕 我々 あなた 彼 彼女"""
    )
    light_words = words("行う もっと 最も 他 さらに くる 来る いく")
    numerals = words("一 二 三 四 五 六 七 八 九 十 百 千 万 億")
    genitive_links = ("の",)
    head_final = True
    compounds_end_in_head = True
    conjunction = "と"
    compound_links = ("",)

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self._threads = threading.local()

    @property
    def lemmatiser(self) -> str:
        return f"SudachiPy {version('SudachiPy')} with dictionary {version('sudachidict-core')}"

    def is_content(self, form: str) -> bool:
        return super().is_content(form) and self.lemma(form) not in self.stop_words

    def part_of_speech(self, form: str) -> str:
        analysed = self._words(form[:LONGEST_RUN], _WORD_UNITS)
        tags = analysed[-1][0].part_of_speech() if analysed else ()
        return next(
            (_PARTS_OF_SPEECH[tag] for tag in reversed(tags) if tag in _PARTS_OF_SPEECH), ""
        )

    def term_tokens(self, text: str) -> list[Token]:
        return self._tokens(blank_placeholders(text), partial(self._cut, mode=_SHORTEST_UNITS))

    def _cut(self, run: str, mode: str = _WORD_UNITS) -> list[str]:
        return [
            "".join(morpheme.surface() for morpheme in word)
            for start in range(0, len(run), LONGEST_RUN)
            for word in self._words(run[start : start + LONGEST_RUN], mode)
        ]

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        analysed = [] if folded.isascii() else self._words(folded, _WORD_UNITS)
        if len(analysed) != 1:
            return (Reading(folded, 1.0),)
        head = analysed[0][0]
        lemma = self.fold(head.dictionary_form())
        if lemma.endswith("ずる") and head.surface().endswith(("じ", "じる")):
            lemma = lemma.removesuffix("ずる") + "じる"  # Sudachi cites the literary form
        standard = self.fold(head.normalized_form())
        if standard == lemma or lemma in self.stop_words:
            return (Reading(lemma, 1.0),)
        return Reading(lemma, 1 - STANDARD_SPELLING), Reading(standard, STANDARD_SPELLING)

    def _words(self, run: str, mode: str) -> list[list[Any]]:
        """Sudachi's morphemes, with each ending joined to what it inflects."""
        if not hasattr(self._threads, "tokenizer"):
            self._threads.tokenizer = self._dictionary.tokenizer()  # each serves one thread
        morphemes = [part for part in self._threads.tokenizer.tokenize(run, mode) if part.surface()]
        grouped: list[list[Any]] = []
        for morpheme, following in zip(morphemes, [*morphemes[1:], None], strict=False):
            if grouped and _is_ending(grouped[-1][-1], morpheme, following):
                grouped[-1].append(morpheme)
            else:
                grouped.append([morpheme])
        return grouped

    @cached_property
    def _dictionary(self) -> Any:
        import sudachipy

        return sudachipy.Dictionary()


def _is_ending(previous: Any, morpheme: Any, following: Any) -> bool:
    if previous.part_of_speech()[0] not in _INFLECTING:
        return False
    if morpheme.part_of_speech()[1] in ("接続助詞", "副助詞"):
        return morpheme.surface() in _LINKING_ENDINGS
    if morpheme.part_of_speech()[0] != _AUXILIARY:
        return False
    # ません is ませ and ん, and all of it is the negative ending.
    if morpheme.surface() == "ませ" and following is not None and following.surface() == "ん":
        return False
    return previous.surface() == "ませ" or morpheme.dictionary_form() not in _NEGATIVE_AUXILIARIES


LANGUAGE = Japanese.if_installed("ja")
