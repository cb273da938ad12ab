import gzip
import hashlib
import json
import re

import pytest
from click.testing import CliRunner

from motjuste.build.inputs import gather
from motjuste.catalogue import FetchError, fetch, resource
from motjuste.catalogue.leipzig import leipzig_corpora
from motjuste.catalogue.resources import WIKTIONARY
from motjuste.catalogue.starter import starter_recipe, starter_tables
from motjuste.cli import main
from motjuste.recipe import read_recipe
from shared.errors import FileError
from shared.formats.dictionaries import read_dictionary
from shared.pack.home import PackHome
from tests.support.files import dsl, put, tarred, tei, wordnet, zipped

ENGLISH = [
    "The old harbour is closed.",
    "A full answer came today.",
    "The harbour needs a full repair.",
]
DUTCH = [
    "De oude haven is gesloten.",
    "Vandaag kwam een volledig antwoord.",
    "De haven vraagt een volledig herstel.",
]


def leipzig(name, sentences):
    numbered = "".join(f"{number}\t{text}\n" for number, text in enumerate(sentences, 1))
    members = {f"{name}/{name}-sentences.txt": numbered, f"{name}/{name}-words.txt": "1\tde\t2\n"}
    return {f"downloads.wortschatz-leipzig.de/corpora/{name}.tar.gz": tarred(members)}


def freedict(**dictionaries):
    files, database = {}, [{"software": {}}]
    for name, (headword, translation) in (
        (key.replace("_", "-"), pair) for key, pair in dictionaries.items()
    ):
        sense = f'<sense><cit type="trans"><quote>{translation}</quote>'
        entry = f"<entry><form><orth>{headword}</orth></form>{sense}"
        path = f"download.freedict.org/dictionaries/{name}/0.2/freedict-{name}-0.2.src.tar.xz"
        files[path] = tarred(
            {f"{name}/{name}.tei": tei(f"{entry}</cit></sense></entry>"), f"{name}/Makefile": ""},
            "xz",
        )
        release = {
            "platform": "src",
            "URL": f"https://{path}",
            "checksum": hashlib.sha512(files[path]).hexdigest(),
        }
        database.append(
            {"name": name, "releases": [{"platform": "slob", "URL": "unused"}, release]}
        )
    return files | {"freedict.org/freedict-database.json": json.dumps(database)}


def catalogue_names(recipe, kind=None):
    tables = [item.table for item in recipe.ingredients if kind in (None, item.kind)]
    return [table["catalogue"] for table in tables if "catalogue" in table]


def test_init_then_build_gets_everything_from_the_published_layouts(site, tmp_path, monkeypatch):
    site.files |= leipzig("eng_news_2020_1M", ENGLISH) | leipzig("nld_news_2020_1M", DUTCH)
    site.files |= freedict(nld_eng=("haven", "harbour"), eng_nld=("answer", "antwoord"))
    site.files[WIKTIONARY.format("nl").removeprefix("https://")] = gzip.compress(
        dsl("old\n\t[m1]oud[/m]\n", second="Dutch").encode("utf-16-le")
    )
    site.files["object.pouta.csc.fi/OPUS-News-Commentary/v16/moses/en-nl.txt.zip"] = zipped(
        {
            "News-Commentary.en-nl.en": "\n".join(ENGLISH),
            "News-Commentary.en-nl.nl": "\n".join(DUTCH),
            "README": "",
        }
    )
    site.files["wordnetcode.princeton.edu/3.0/WordNet-3.0.tar.gz"] = tarred(wordnet())
    monkeypatch.setattr("motjuste.catalogue.packages.has_apt", lambda: False)
    monkeypatch.chdir(tmp_path)
    for arguments in ("init --from nl --to en --large", "build recipe.toml --out pack --workers 1"):
        result = CliRunner().invoke(main, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.output
    (direction,) = PackHome(tmp_path / "pack").live().summary.directions
    assert (direction.source, direction.target, direction.memory_units) == ("nl", "en", 3)
    assert direction.dictionary_entries >= 3
    assert {path.lstrip("/") for path, _ in site.requests} == set(site.files)


def test_freedict_is_checked_against_its_own_list(site):
    site.files |= freedict(nld_eng=("haven", "harbour"))
    site.files[next(iter(site.files))] += b"changed"
    with pytest.raises(FetchError, match="sha512"):
        fetch("freedict-nld-eng")
    with pytest.raises(FetchError, match="FreeDict has no dictionary nld-fin"):
        fetch("freedict-nld-fin")


@pytest.mark.parametrize(
    ("source", "target"), [("de", "en"), ("en", "ru"), ("fr", "nl"), ("uk", "sk")]
)
def test_a_first_recipe_is_valid_with_or_without_its_commented_tables(tmp_path, source, target):
    text = CliRunner().invoke(main, f"init --from {source} --to {target} -o -").stdout
    everything = re.sub(r"(?m)^# (?=\[\[|\w+ = )", "", text)
    chosen = read_recipe(put(tmp_path, "recipe.toml", text))
    offered = read_recipe(put(tmp_path, "recipe.toml", everything))
    assert chosen.directions == [(source, target)]
    assert len(offered.ingredients) > len(chosen.ingredients)
    assert not any(resource(name).restriction for name in catalogue_names(chosen))
    downloads = [item.table for item in offered.ingredients if "url" in item.table]
    assert downloads
    assert all("licence" in table for table in downloads)


@pytest.mark.parametrize(
    ("code", "names"),
    [
        ("de", ["deu_news_2020_100K", "deu_news_2020_1M"]),
        ("ga", ["gle_wikipedia_2021_30K"]),
        ("zh", ["zho-cn_web_2015_100K"]),
        ("se", []),
    ],
)
def test_only_known_leipzig_corpora_are_offered(code, names):
    assert [corpus.name for corpus in leipzig_corpora(code)] == names


def test_no_common_word_is_missing_from_the_starters_german_dictionary(site, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    lines = ["Hund {m} [zool.] | Hunde {pl} :: dog | dogs", "Bahnhof {m} :: railway station"]
    site.files["ftp.tu-chemnitz.de/pub/Local/urz/ding/de-en/de-en.txt.gz"] = gzip.compress(
        "\n".join(lines).encode()
    )
    for name in ("ding", "ding-general"):
        entries = read_dictionary(fetch(name).path, "de", "en")
        assert [entry.target for entry in entries] == ["dog", "railway station"]


@pytest.mark.parametrize("full", [False, True])
def test_the_starter_recipe_needs_no_apt_where_there_is_none(tmp_path, monkeypatch, full):
    monkeypatch.setenv("PATH", str(tmp_path))
    recipe = read_recipe(put(tmp_path, "starter.toml", starter_recipe(starter_tables(full=full))))
    assert recipe.directions == [("ru", "en"), ("de", "en"), ("en", "ru")]
    assert not any(resource(name).needs_apt for name in catalogue_names(recipe))
    assert catalogue_names(recipe, "dictionary") == ["wiktionary-en-ru", "ding"]
    assert any("url" in item.table for item in recipe.ingredients) == full


def gathered(tmp_path, *tables):
    """The names of a Dutch to English recipe's inputs, and the warnings."""
    text = 'pairs = ["nl-en"]\nwordnet = false\n' + "\n".join(tables)
    warnings = []
    inputs = gather(read_recipe(put(tmp_path, "recipe.toml", text)), warnings.append, tmp_path)
    return [item.name for item in inputs], warnings


FREEDICT = '[[dictionary]]\nsource = "nl"\ntarget = "en"\ncatalogue = "freedict-nld-eng"'
CORPUS = '[[corpus]]\nlanguage = "en"\n'
LEIPZIG = CORPUS + f'url = "{leipzig_corpora("en")[0].url}"\n'
OWN_ADDRESS = CORPUS + 'url = "https://files.example/ours.txt"\n'


@pytest.mark.parametrize("table", [LEIPZIG, OWN_ADDRESS + "optional = true"])
def test_one_missing_public_source_is_a_warning(site, tmp_path, table):
    site.files |= freedict(nld_eng=("haven", "harbour"))
    names, (warning,) = gathered(tmp_path, table, FREEDICT)
    assert names == ["freedict-nld-eng"]
    assert re.match("Building without this corpus. .*recipe.toml.* 3.* answered 404", warning)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (OWN_ADDRESS, "answered 404"),
        (LEIPZIG + "optional = false", "answered 404"),
        (CORPUS + 'catalogue = "wordnot"', "Did you mean wordnet"),
        (CORPUS + 'path = "a.txt"\noptional = true', "`optional` is for `url`"),
    ],
)
def test_any_other_missing_source_stops_the_build(site, tmp_path, table, cause):
    site.files |= freedict(nld_eng=("haven", "harbour"))
    with pytest.raises(FileError, match=cause):
        gathered(tmp_path, table, FREEDICT)


def test_a_public_source_with_the_wrong_checksum_stops_the_build(site, tmp_path):
    site.files |= freedict(nld_eng=("haven", "harbour")) | leipzig("eng_news_2020_100K", ENGLISH)
    with pytest.raises(FileError, match="was discarded"):
        gathered(tmp_path, LEIPZIG + f'sha256 = "{"0" * 64}"', FREEDICT)


def test_the_build_stops_if_nothing_is_left_to_link_a_pair(site, tmp_path):
    with pytest.raises(FileError, match="nothing that links en and nl could be fetched"):
        gathered(tmp_path, FREEDICT)
