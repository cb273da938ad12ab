import pytest

from motjuste.recipe import read_recipe
from shared.errors import FileError

HEAD = 'pairs = ["ru-en"]\n\n[[dictionary]]\nsource = "ru"\ntarget = "en"\npath = "d.tsv"\n\n'


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "recipe.toml").write_text(text, encoding=encoding)
    return read_recipe(tmp_path / "recipe.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_is_read_with_paths_relative_to_the_recipe(tmp_path, encoding):
    corpus = '[[corpus]]\nlanguage = "en-GB"\npath = "a/*.txt"\n'
    corpus += 'name = "news"\nlicence = "CC0"\nexclude = "x.txt"\n'
    recipe = read(
        tmp_path, f'format = 1\nranker = "w.json"\nwordnet = false\n{HEAD}{corpus}', encoding
    )
    assert (recipe.directions, recipe.pairs, recipe.ranker, recipe.wordnet) == (
        [("ru", "en")],
        [("en", "ru")],
        tmp_path / "w.json",
        False,
    )
    assert [(ingredient.kind, ingredient.languages) for ingredient in recipe.ingredients] == [
        ("corpus", ("en",)),
        ("dictionary", ("ru", "en")),
    ]
    assert recipe.locate("d.tsv") == tmp_path / "d.tsv"


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEAD + "[[corpus]\n", 8, "not valid TOML"),
        (
            HEAD + '[[corpus]]\nlanguage = "en"\npaht = "a"\n',
            10,
            "no key `paht`. Did you mean `path`",
        ),
        (HEAD + '[[corpus]]\npath = "a"\n', 8, "needs `language`"),
        (HEAD + '[[corpus]]\nlanguage = "en"\n', 8, "exactly one of `path`"),
        (HEAD + '[[corpus]]\nlanguage = "xx"\npath = "a"\n', 9, "'xx' is no language code"),
        (HEAD + '[[corpus]]\nlanguage = "de"\npath = "a"\n', 8, "`pairs` does not name"),
        (HEAD + '[[corpus]]\nlanguage = "en"\npath = 3\n', 10, "must be a string"),
        (
            HEAD + '[[corpus]]\nlanguage = "en"\npath = "a"\nencoding = "nope"\n',
            8,
            "no encoding 'nope'",
        ),
        (HEAD + '[corpus]\nlanguage = "en"\n', 8, "two brackets"),
        ('pairs = ["en-en"]\n', 1, "two different language codes"),
        ("pairs = [3]\n", 1, "two different language codes"),
        ('pairs = "ru-en"\n', 1, "must be a list"),
        ('pairs = ["ru-en"]\n', 1, "nothing links en and ru"),
        ("format = 2\n" + HEAD, 1, "recipe format 2, and this release reads 1"),
        ("", None, "names no language pair"),
    ],
)
def test_a_bad_recipe_names_the_file_line_and_cause(tmp_path, text, line, cause):
    with pytest.raises(FileError) as raised:
        read(tmp_path, text)
    assert (raised.value.path, raised.value.line) == (str(tmp_path / "recipe.toml"), line)
    assert cause in raised.value.cause


@pytest.mark.parametrize(
    ("pair", "expected"),
    [
        ('"en-pt-BR"', ("en", "pt-BR")),
        ('"pt-br-en"', ("pt-BR", "en")),
        ('"en_US-pt_BR"', ("en-US", "pt-BR")),
        ('"en-US-pt-BR"', ("en-US", "pt-BR")),
        ('["eng", "pt-BR"]', ("en", "pt-BR")),
        ('"English-Portuguese"', ("en", "pt")),
    ],
)
def test_a_pair_may_name_variants(tmp_path, pair, expected):
    text = f'pairs = [{pair}]\n[[memory]]\nsource = "en"\ntarget = "pt"\npath = "m.tmx"\n'
    assert read(tmp_path, text).directions == [expected]


@pytest.mark.parametrize(
    ("targets", "tags", "expected"),
    [
        ("pt", "pt-BR pt-PT", "pt:pt-BR pt:pt-PT"),
        ("pt-BR pt-PT", "pt", "pt-BR:pt-BR pt-PT:pt-PT"),
        ("pt-BR pt-PT", "pt-BR pt-PT", "pt-BR:pt-BR pt-PT:pt-PT"),
        ("pt-BR pt-PT", "pt-PT", "pt-BR:pt-PT pt-PT:pt-PT"),
        ("zh-Hans zh-Hant", "zh-TW zh-CN", "zh-Hant:zh-TW zh-Hans:zh-CN"),
        ("nb", "no", "nb:no"),
    ],
)
def test_each_input_serves_the_variants_that_it_fits(tmp_path, targets, tags, expected):
    text = f"pairs = {[f'en-{target}' for target in targets.split()]}\n"
    for tag in tags.split():
        text += f'[[memory]]\nsource = "en"\ntarget = "{tag}"\npath = "m.tmx"\n'
    uses = [f"{use.languages[1]}:{use.tags[1]}" for use in read(tmp_path, text).ingredients]
    assert uses == expected.split()


def test_an_input_in_another_script_serves_nothing(tmp_path):
    text = 'pairs = ["en-sr-Latn"]\n[[memory]]\nsource = "en"\ntarget = "sr-Cyrl"\npath = "m"\n'
    with pytest.raises(FileError, match="for en and sr-Cyrl, which `pairs` does not name"):
        read(tmp_path, text)
