"""A corpus made of dictionaries' phrases.

A small corpus lacks most collocations and terms. A dictionary has them in its translations, where
a lexicographer wrote them, whatever headword they stand under.
"""

from dataclasses import dataclass
from pathlib import Path

from motjuste.catalogue.cache import cache_folder
from shared.formats.dictionaries import read_dictionary
from shared.formats.writers import whole_file


@dataclass(frozen=True)
class DictionaryPhrases:
    """The translations of several words in some of the catalogue's dictionaries."""

    dictionaries: tuple[str, ...]  # catalogue names
    source: str
    target: str  # the language of the phrases
    members: tuple[str, ...] = ()

    def download(self) -> Path:
        from motjuste.catalogue import fetch  # which imports this module

        phrases: set[str] = set()
        for dictionary in map(fetch, self.dictionaries):
            entries = read_dictionary(dictionary.path, self.source, self.target, dictionary.options)
            phrases.update(entry.target for entry in entries if " " in entry.target)
        path = cache_folder("packages") / f"phrases.{self.target}.txt"
        with whole_file(path) as file:
            # A paragraph each, or they would be read as the wrapped lines of one.
            file.write("".join(f"{phrase}\n\n" for phrase in sorted(phrases)).encode())
        return path
