import pytest

from shared.text import language
from shared.text.transliteration import romanise, sound


def lemmas(code, form):
    return [reading.lemma for reading in language(code).readings(form)]


@pytest.mark.parametrize(
    ("code", "phrase", "expected"),
    [
        ("en", "The children's answers were not among them", "child answer"),
        ("ru", "В плохо отремонтированных школах, которые у нас", "плохо отремонтировать школа"),
        ("de", "Die Häuser in den kleinen Städten", "haus klein stadt"),
        ("fr", "Les yeux de l'enfant qu'il voyait", "œil enfant voir"),
        ("nl", "De huizen van de kinderen die hij zag", "huis kind zien"),
        ("nl", "grondgebied", "grondgebied"),
        ("es", "casas", "casa"),
    ],
)
def test_content_words_are_lemmatised_and_stop_words_left_out(code, phrase, expected):
    rules = language(code)
    assert [
        rules.lemma(t.text) for t in rules.tokenize(phrase) if rules.is_content(t.text)
    ] == expected.split()


@pytest.mark.parametrize(
    ("code", "form", "expected"),
    [
        ("ru", "стали", {"стать", "сталь"}),
        ("en", "left", {"leave", "left"}),
        ("en", "building", {"build", "building"}),
        ("en", "string", {"string"}),
        ("en", "playing", {"play", "playing"}),
        ("en", "cancelled", {"cancel", "cancelled"}),
        ("en", "determining", {"determine", "determining"}),
        ("en", "crosses", {"cross"}),
        ("de", "gestiegenen", {"steigen", "gestiegen"}),
    ],
)
def test_an_ambiguous_form_keeps_its_likely_lemmas(code, form, expected):
    assert set(lemmas(code, form)) == expected
    assert sum(reading.weight for reading in language(code).readings(form)) == pytest.approx(1)


def test_the_country_is_not_the_pronoun():
    assert (
        lemmas("en", "US"),
        language("en").is_content("US"),
        language("en").is_content("us"),
    ) == (
        ["u.s."],
        True,
        False,
    )


@pytest.mark.parametrize(
    "family", ["решить решать решение", "освободить освобождать освобождение", "быстрый быстро"]
)
def test_russian_relatives_share_a_stem(family):
    assert len({language("ru").stem(word) for word in family.split()}) == 1


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("чёткий программа", "чёткая программа"),
        ("уровень доход", "уровень дохода"),
        ("принять мера", "принять меру"),
        ("получить важный награда", "получить важную награду"),
        ("должный процесс", "должный процесс"),
    ],
)
def test_russian_lemmas_are_made_to_agree(given, expected):
    assert language("ru").agree(given.split()) == expected.split()


def test_an_ending_learned_from_one_word_spoils_no_other():
    nouns = "доход завод день пень отец конец человек мать сон рот год"
    genitives = "дохода завода дня пня отца конца человека матери сна рта года"
    for _ in range(2):
        assert [
            language("ru").agree(["уровень", noun])[1] for noun in nouns.split()
        ] == genitives.split()


@pytest.mark.parametrize(
    ("british", "american"), [("organise", "organize"), ("labour", "labor"), ("centre", "center")]
)
def test_british_and_american_spellings_are_one(british, american):
    assert language("en").standard_spelling(british) == language("en").standard_spelling(american)


def test_french_elisions_take_no_space():
    assert language("fr").join(["droits", "de", "l'", "homme"]) == "droits de l'homme"


def test_borrowed_words_sound_alike_across_scripts():
    assert sound("философ") == sound("philosoph")
    assert romanise("Щукин") == "Shchukin"


@pytest.mark.parametrize(
    ("source", "phrase", "target", "words", "expected"),
    [
        ("ru", "нехватка доказательств", "en", "shortage evidence", "shortage of evidence"),
        ("ru", "быстрая доставка", "en", "fast delivery", "fast delivery"),
        ("en", "hotel administration", "ru", "отель администрация", "администрация отеля"),
        ("en", "level of income", "ru", "уровень доход", "уровень дохода"),
    ],
)
def test_a_composed_phrase_keeps_the_relation_between_its_nouns(
    source, phrase, target, words, expected
):
    first, *between, second = phrase.split()
    role = language(source).attachment(first, between, second)
    assert language(target).compose(*words.split(), role) == expected.split()


@pytest.mark.parametrize(
    ("source", "form", "target", "verb", "participle"),
    [
        ("ru", "отремонтированные", "en", "repair", "repaired"),
        ("en", "daunting", "ru", "устрашать", "устрашающий"),
    ],
)
def test_a_participle_stays_one(source, form, target, verb, participle):
    assert language(target).participles(verb, language(source).voice(form))[0] == participle


def test_a_contracted_negation_stays_a_negation():
    assert language("en").lemma("didn’t") in language("en").negators
