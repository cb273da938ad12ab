import gzip
import hashlib
import json
import re
import tomllib

import pytest
from click.testing import CliRunner

from motjuste.catalogue import FetchError, fetch, resource
from motjuste.catalogue.recipes import catalogue_names, first_recipe, starter_recipe
from motjuste.catalogue.resources import WIKTIONARY
from motjuste.cli import main
from motjuste.recipe import read_recipe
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
        entry = f'<entry><form><orth>{headword}</orth></form><sense><cit type="trans"><quote>{translation}</quote>'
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
    for arguments in ("init --from nl --to en", "build recipe.toml --out pack --workers 1"):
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
    text = first_recipe(source, target)
    everything = re.sub(r"(?m)^# (?=\[\[|\w+ = )", "", text)
    chosen, offered = (
        read_recipe(put(tmp_path, "recipe.toml", each)) for each in (text, everything)
    )
    assert chosen.directions == [(source, target)]
    assert len(offered.ingredients) > len(chosen.ingredients)
    assert not any(resource(name).restriction for name in catalogue_names(text))
    downloads = [item.table for item in offered.ingredients if "url" in item.table]
    assert downloads
    assert all("licence" in table for table in downloads)


def test_the_starters_ding_has_only_the_general_vocabulary(site, monkeypatch):
    monkeypatch.setattr("motjuste.catalogue.packages.has_apt", lambda: False)
    lines = [
        "Weg {m} | Wege {pl} | steiler Weg | Es ist zu steil. :: path | paths | steep path | It is too steep.",
        "Zaunkönig {m} [ornith.] :: wren",
        "Wegmarke {f} :: trail marker",
        "aufgeben {vt} :: to give up",
    ]
    site.files["ftp.tu-chemnitz.de/pub/Local/urz/ding/de-en/de-en.txt.gz"] = gzip.compress(
        "\n".join(lines).encode()
    )
    entries = read_dictionary(fetch("ding-general").path, "de", "en")
    assert [entry.target for entry in entries] == ["path", "steep path", "give up"]


def test_the_starter_recipe_needs_no_apt_where_there_is_none(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    text = starter_recipe()
    assert read_recipe(put(tmp_path, "starter.toml", text)).directions == [
        ("ru", "en"),
        ("de", "en"),
        ("en", "ru"),
    ]
    assert not any(resource(name).needs_apt for name in catalogue_names(text))
    assert [table["catalogue"] for table in tomllib.loads(text)["dictionary"]] == [
        "wiktionary-en-ru",
        "ding-general",
    ]
