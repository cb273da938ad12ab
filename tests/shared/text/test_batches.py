from hypothesis import example, given
from hypothesis import strategies as st

from shared.text import language
from shared.text.batches import BATCH, tokenize_all

TEXTS = st.lists(st.text("ald'ʼ-.,1Я \t\u00a0\u00ad", max_size=20), max_size=6)


def unpacked(tokenized):
    tokens = [
        (tokenized.forms[form], *span)
        for form, span in zip(tokenized.ids, tokenized.spans().tolist(), strict=True)
    ]
    return [
        tokens[low:high]
        for low, high in zip(tokenized.offsets, tokenized.offsets[1:], strict=False)
    ]


@given(TEXTS)
@example([f"l'eau  n° {number}." for number in range(2 * BATCH + 1)])
def test_many_texts_get_the_tokens_that_each_would_get_alone(texts):
    rules = language("fr")
    tokenized = tokenize_all(rules, texts)
    expected = [rules.tokenize(text) for text in texts]
    assert unpacked(tokenized) == expected
    words = [[token for token in tokens if token.is_word] for tokens in expected]
    assert unpacked(tokenized.words()) == words
