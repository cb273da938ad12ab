"""Phrases that are put together word by word, from a dictionary or a repetitive memory."""

import itertools

import pytest

WORDS = {
    "zh": "医疗:medical_care 机构:institution 承担:accept 责任:duty 严峻:grim 形势:outlook",
    "ja": "削減:reduce 予算:budget 迅速:rapid 対応:response",
}
ENGLISH = """We accept the cost of it. They reduce the debt. It is a grim day and a rapid change.
The duty, the budget, the response, the outlook and the institution are ours."""


@pytest.fixture(scope="module")
def from_dictionaries(serve, tmp_path_factory):
    folder = tmp_path_factory.mktemp("composing")
    (folder / "en.txt").write_text(ENGLISH)
    recipe = 'pairs = ["zh-en", "ja-en"]\nwordnet = false\n'
    recipe += '[[corpus]]\nlanguage = "en"\npath = "en.txt"\n'
    for code, listed in WORDS.items():
        rows = listed.translate(str.maketrans(": _", "\t\n "))
        (folder / f"{code}.tsv").write_text(f"{code}\ten\n{rows}\n")
        recipe += f'[[dictionary]]\nsource = "{code}"\ntarget = "en"\npath = "{code}.tsv"\n'
    (folder / "recipe.toml").write_text(recipe)
    return serve(folder / "recipe.toml")


@pytest.mark.parametrize(
    ("code", "text", "expected"),
    [
        ("zh", "严峻的形势", "grim outlook"),
        ("zh", "承担责任", "accept duty"),
        ("zh", "医疗机构", "medical care institution"),
        ("ja", "予算を削減する", "reduce budget"),
        ("ja", "迅速な対応", "rapid response"),
    ],
)
def test_words_are_put_in_english_order(from_dictionaries, code, text, expected):
    answer = from_dictionaries.post("suggest", code, "en", text=text)
    texts = [suggestion["text"] for suggestion in answer["suggestions"][:3]]
    assert expected in [text.replace("the ", "") for text in texts]


def test_a_memory_made_from_a_template_suggests_the_bare_term(serve, tmp_path):
    verbs = {"Check": "Prüfen", "Clean": "Reinigen", "Replace": "Ersetzen"}
    things = {"pump": "die Pumpe", "valve": "das Ventil", "pressure gauge": "das Manometer"}
    times = {"daily": "täglich", "weekly": "wöchentlich", "now": "jetzt", "today": "heute"}
    rows = (
        f"{verb} the {thing} {time}.\t{verbs[verb]} Sie {things[thing]} {times[time]}.\n"
        for verb, thing, time in itertools.product(verbs, things, times)
    )
    (tmp_path / "m.tsv").write_text("en-GB\tde-AT\n" + "".join(rows))
    (tmp_path / "recipe.toml").write_text(
        'pairs = ["en-de", "de-en"]\nwordnet = false\n'
        '[[memory]]\nsource = "en"\ntarget = "de"\npath = "m.tsv"\n'
    )
    served = serve(tmp_path / "recipe.toml")
    answer = served.post("suggest", "en-GB", "de-AT", text="pressure gauge")
    assert answer["suggestions"][0]["text"] == "Manometer"
    # No dictionary has the noun, and its capital does not make it a name.
    answer = served.post("suggest", "de", "en", text="Ventil")
    assert answer["suggestions"][0]["text"] == "valve"


def test_a_romance_adjective_follows_its_noun(serve, tmp_path):
    words = {"es": "coche rojo", "it": "libro rosso", "pt": "carro vermelho"}
    recipe = 'pairs = ["en-es", "en-it", "en-pt"]\nwordnet = false\n'
    for code, phrase in words.items():
        noun, adjective = phrase.split()
        # The two words never meet in the corpus, so only the grammar can order them.
        (tmp_path / f"{code}.txt").write_text(f"Un {noun}.\nTodo {adjective}.\n")
        (tmp_path / f"{code}.tsv").write_text(f"en\t{code}\ncar\t{noun}\nred\t{adjective}\n")
        recipe += f'[[corpus]]\nlanguage = "{code}"\npath = "{code}.txt"\n'
        recipe += f'[[dictionary]]\nsource = "en"\ntarget = "{code}"\npath = "{code}.tsv"\n'
    (tmp_path / "recipe.toml").write_text(recipe)
    for code, phrase in words.items():
        answer = serve(tmp_path / "recipe.toml").post("suggest", "en", code, text="red car")
        assert answer["suggestions"][0]["text"] == phrase
