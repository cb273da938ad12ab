"""Chinese."""

from dataclasses import replace

from shared.contracts.syntax import Analysis, Form, WordClass
from shared.grammar.base import named
from shared.grammar.segmented import SegmentedGrammar
from shared.text.base import words

# What a neighbour that calls for a class multiplies its weight by, and one that speaks against it.
CALLED_FOR = 5.0
UNUSUAL = 0.3

_ATTRIBUTIVE = words("的 之")
_ADVERBIAL = "地"
_PAST = words("了 过 過")
_BEFORE_VERBS = words(
    "不 没 沒 没有 沒有 未 将 將 会 會 要 能 可以 已 已经 已經 正在 被 也 都 就 地"
)


class ChineseGrammar(SegmentedGrammar):
    """Modifiers come first, bare or with 的, and a verb serves as a noun unchanged."""

    modifier_links = _ATTRIBUTIVE
    modifiers = named(
        """this:这,這,这个,這個,这些,這些,这种,這種,此,该,該 that:那,那个,那個,那些 every:每 very:很
        all:所有 more:更 most:最 also:也 can:能,可,可以"""
    )

    def in_context(self, analysis: Analysis, preceding: list[str], following: str) -> Analysis:
        previous = preceding[-1] if preceding else ""
        if following == _ADVERBIAL:
            expected = WordClass.ADVERB
        elif following in _PAST or previous in _BEFORE_VERBS:
            expected = WordClass.VERB
        elif previous in _ATTRIBUTIVE and analysis.word_class != WordClass.ADJECTIVE:
            expected = WordClass.NOUN
        else:
            return analysis
        if analysis.word_class != expected:
            return analysis
        form = Form.PAST if following in _PAST else analysis.form
        return replace(analysis, weight=analysis.weight * CALLED_FOR, form=form)

    def fit(self, previous: Analysis | None, between: list[str], analysis: Analysis) -> float:
        if previous is None or between:
            return 1.0
        # 经济发展 is "economic development" more often than "the economy develops".
        if analysis.word_class == WordClass.VERB:
            return 1.0 if previous.word_class == WordClass.ADVERB else UNUSUAL
        is_stranded = (
            previous.word_class == WordClass.ADVERB and analysis.word_class == WordClass.NOUN
        )
        return UNUSUAL if is_stranded else 1.0


GRAMMAR = ChineseGrammar
