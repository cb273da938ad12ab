from motjuste.catalogue import fetch, resource
from motjuste.catalogue.cache import cache_folder
from shared.formats.corpora import read_corpus
from tests.support.files import put

DING = "Wahllokal {n} :: polling station; polling place\nHund {m} :: dog\nWahl {f} :: election\n"


def test_a_dictionarys_longer_translations_make_a_corpus(site):
    put(cache_folder("catalogue") / f"ding-{resource('ding').edition}", "de-en", DING)
    phrases = read_corpus(fetch("dictionary-phrases-en").path)
    assert [phrase.text for phrase in phrases] == ["polling place", "polling station"]
