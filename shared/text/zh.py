"""Chinese, simplified and traditional, cut into words by jieba."""

from functools import cached_property
from importlib.metadata import version
from itertools import accumulate, pairwise
from typing import Any

from shared.text.base import words
from shared.text.unspaced import SegmentedLanguage

# By jieba's tag, or else by its first letter.
_PARTS_OF_SPEECH = {
    "n": "NOUN",
    "vn": "VERBAL_NOUN",
    "v": "VERB",
    "a": "ADJ",
    "b": "ADJ",
    "d": "ADV",
}


class Chinese(SegmentedLanguage):
    """Words do not inflect, so each is its own lemma. The lists hold both scripts."""

    modules = ("rjieba", "opencc")
    prepositions = words(
        """在 于 於 从 從 自 对 對 向 往 朝 为 為 给 給 被 把 将 將 以 由 跟 比 按 据 據 对于 對於
        关于 關於 为了 為了 由于 由於 作为 作為
        的 之"""
    )
    conjunctions = words(
        """和 与 與 及 以及 或 或者 而 而且 并 並 并且 並且 且 但 但是 因为 因為 所以 如果 虽然
        雖然 因此 然而 则 則"""
    )
    negators = words("不 没 沒 没有 沒有 未 无 無 非 不是 不会 不會 不能 并非 並非 并不 並不 勿")
    other_function_words = words(
        """我 你 您 他 她 它 我们 我們 你们 你們 他们 他們 她们 她們 它们 它們 其 自己 这 這 那
        这个 這個 那个 那個 这些 這些 那些 这种 這種 这样 這樣 此 该 該 各 每 某 一个 一個 一种
        一種 个 個 些 谁 誰 什么 什麼 哪 哪里 哪裡 是 了 着 著 过 過 地 得 所 等 们 們 吗 嗎 呢 吧
        啊 呀 也 都 就 还 還 又 才 很 已 已经 已經 正在 会 會 要 能 可 可以 中 上 里 裡
        所有"""
    )
    modal_negators = words("不会 不會 不能")
    light_words = words("有 更 最 再 进行 進行 予以 加以 一些 其他 一 下 来 來 去 到 出")
    numerals = words("一 二 两 兩 三 四 五 六 七 八 九 十 百 千 万 萬 亿 億")
    genitive_links = ("的",)
    compounds_end_in_head = True
    negation = "不"
    conjunction = "和"
    compound_links = ("",)

    @property
    def lemmatiser(self) -> str:
        return f"rjieba {version('rjieba')}"

    def part_of_speech(self, form: str) -> str:
        import rjieba

        _, tag = rjieba.tag(self._simplifier.convert(form), hmm=False)[-1]
        return _PARTS_OF_SPEECH.get(tag) or _PARTS_OF_SPEECH.get(tag[:1], "")

    def may_be_term(self, text: str, start: int, end: int) -> bool:
        """A term may lie inside a word, as 智能 in 人工智能. But 和服 is not in 和|服务."""
        bounds = {bound for token in self.tokenize(text) for bound in (token.start, token.end)}
        if start in bounds and end in bounds:
            return True
        return end - start > 1 and bounds.isdisjoint(range(start + 1, end))

    def _cut(self, run: str) -> list[str]:
        import rjieba

        # jieba's dictionary is simplified, so traditional text is cut where its conversion is.
        simplified = self._simplifier.convert(run)
        cut = rjieba.cut(simplified if len(simplified) == len(run) else run, hmm=False)
        bounds = accumulate(map(len, cut), initial=0)
        return [run[start:end] for start, end in pairwise(bounds)]

    @cached_property
    def _simplifier(self) -> Any:
        import opencc

        return opencc.OpenCC("t2s")


LANGUAGE = Chinese.if_installed("zh")
