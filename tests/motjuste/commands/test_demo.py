"""The demo on a cache that holds a few sentences of our own in place of the starter data."""

import shutil
import socket

import pytest
from click.testing import CliRunner

from motjuste.catalogue import resource
from motjuste.catalogue.starter import starter_tables
from motjuste.cli import main
from tests.support.files import put, tsv, wordnet
from tests.support.mirror import mirror
from tests.support.servers import Server, wait_until

ENGLISH = [
    f"The {who} wants a lasting peace." for who in ("minister", "mayor", "doctor", "judge", "pilot")
]
GERMAN, RUSSIAN = "Die Antwort war umfassend.\n", "Министру нужен прочный мир.\n"
TO_RUSSIAN = "en\tru\n" + tsv([("lasting", "прочный"), ("peace", "мир")])
TO_GERMAN = "en\tde\n" + tsv([("comprehensive", "umfassend"), ("answer", "Antwort")])
FILES = {
    "news-articles": {
        "news.csv": "title,text\n" + "".join(f"News,{sentence}\n" for sentence in ENGLISH)
    },
    "wordnet": wordnet(),
    "navec-news": {"vectors": "мир 1 0\nпрочный 0 1\nминистр 1 1\n"},
    **{name: {"a.txt": RUSSIAN} for name in ("fortunes-ru", "leipzig-ru", "dictionary-phrases-ru")},
    **{name: {"a.txt": GERMAN} for name in ("fortunes-de", "bundestag")},
    **{
        name: {"a.tsv": TO_RUSSIAN}
        for name in ("mueller", "wiktionary-en-ru", "libreoffice-ru", "tico-19-ru")
    },
    **{
        name: {"a.tsv": TO_RUSSIAN}
        for name in ("freedict-basic-ru", "libreoffice-help-ru", "pivoted-en-ru")
    },
    **{name: {"a.tsv": TO_GERMAN} for name in ("ding", "libreoffice-de")},
}


@pytest.fixture
def cache(tmp_path):
    for name in (table.keys["catalogue"] for table in starter_tables()):
        for filename, content in FILES.get(name, {"a.txt": "We thank the minister.\n"}).items():
            put(tmp_path / "catalogue" / f"{name}-{resource(name).edition}", filename, content)
    return tmp_path


def test_the_demo_builds_serves_and_prints_suggestions_with_examples(cache):
    with Server(
        "demo", "--data", cache / "data", env={"MOTJUSTE_CACHE": cache, "MOTJUSTE_WORKERS": 1}
    ) as demo:
        wait_until(lambda: "Ctrl-C" in demo.output(), "the example")
        assert "wants a lasting peace." in demo.output(), demo.output()
        answer = demo.post(
            "/v1/suggest", json={"source": "de", "target": "en", "text": "umfassende Antwort"}
        ).json()
    assert answer["suggestions"][0]["lemmas"] == ["comprehensive", "answer"]


def test_licences_are_shown_before_anything_is_fetched(cache, monkeypatch):
    for name in ("ding", "libreoffice-de"):
        shutil.rmtree(cache / "catalogue" / f"{name}-{resource(name).edition}", ignore_errors=True)
    monkeypatch.setattr("motjuste.catalogue.packages.has_apt", lambda: False)
    with mirror() as site:
        environment = {
            "MOTJUSTE_CACHE": str(cache),
            "MOTJUSTE_MIRROR": site.url,
            "no_proxy": "127.0.0.1",
        }
        result = CliRunner().invoke(main, "demo --no-serve --full", env=environment)
    assert "Ding\n      6.3 MB; GPL-2.0-or-later" in result.stdout
    assert "rus_news_2020_1M. Leipzig" in result.stdout
    assert "Could not get 'ding'" in result.stderr
    assert "nothing that links de and en" in result.stderr


def test_a_busy_port_is_refused_before_the_build(cache):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = CliRunner().invoke(
            main, f"demo --port {taken.getsockname()[1]}", env={"MOTJUSTE_CACHE": str(cache)}
        )
    assert "Cannot listen" in result.stderr
    assert not (cache / "demo/pack").exists()
