from services.completion.hypotheses import Hypothesis, choose


def phrase(chance, gain, parent=None):
    made = Hypothesis((), "", " ", chance, gain, parent, chance=chance)
    if parent:
        parent.children.append(made)
    return made


def test_a_phrase_is_offered_only_if_it_is_expected_to_save_more_than_its_first_word():
    word = phrase(0.6, 1)
    likely, unlikely = phrase(0.35, 2, word), phrase(0.25, 2, word)
    assert choose([word, likely], 1) == [likely]
    assert choose([word, unlikely], 1) == [word]


def test_a_word_is_worth_only_the_cases_that_its_phrase_leaves():
    word, other = phrase(0.6, 1), phrase(0.2, 1)
    longer = phrase(0.5, 2, word)
    assert choose([word, longer, other], 3) == [longer, other, word]


def test_a_phrase_is_worth_only_what_it_adds_to_its_first_word():
    word, other = phrase(0.6, 1), phrase(0.3, 1)
    longer = phrase(0.2, 2, word)
    assert choose([word, longer, other], 5) == [word, other, longer]
