from types import SimpleNamespace

from motjuste.catalogue.pivot import Pivot, PivotedDictionary
from shared.formats.dictionaries import read_dictionary
from tests.support.files import put, tarred

TABLES = {
    "de-en": "Geldwäsche\tmoney laundering\nSchloss\t1. castle 2. lock\nHund\tdog\n",
    "de-ru": "Geldwäsche\tотмывание денег\nSchloss\t1. замок 2. дворец\nKatze\tкошка\n",
    "pl-en": "pałac\tpalace, castle\n",
    "pl-ru": "pałac\tдворец\n",
}


def test_two_dictionaries_are_joined_on_the_words_that_they_share(site, tmp_path):
    def package(pair):
        table = pair.replace("-", "\t") + "\n" + TABLES[pair]
        archive = put(tmp_path, f"{pair}.tar.gz", tarred({"words.tsv": table}))
        return SimpleNamespace(members=("words.tsv",), download=lambda: archive)

    pivots = [Pivot(code, package(f"{code}-en"), package(f"{code}-ru")) for code in ("de", "pl")]
    entries = read_dictionary(PivotedDictionary("en", "ru", tuple(pivots)).download(), "en", "ru")
    # "Lock" is a later sense of an ambiguous word, and two languages lead from castle to дворец.
    assert [f"{entry.source}={entry.target}" for entry in entries] == [
        "castle=дворец",
        "castle=замок",
        "money laundering=отмывание денег",
        "palace=дворец",
    ]
