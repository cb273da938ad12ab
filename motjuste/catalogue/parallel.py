"""Translation memories made from the manuals and games that Debian carries in several languages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from motjuste.catalogue.archives import members
from motjuste.catalogue.cache import cache_folder
from motjuste.catalogue.packages import Debian
from shared.formats.memories import read_memory
from shared.formats.records import Unit
from shared.formats.writers import write_memory
from shared.text import clean, language
from shared.text.tokens import PLACEHOLDER

# Words in a unit that is kept. Longer ones are slow to align, and make poor examples.
LONGEST_UNIT = 40

_SWEARING = re.compile(r"fuck|shit|bitch|cunt|asshole|\bass\b|bastard|piss|\bdick|whore", re.I)


@dataclass(frozen=True)
class Edition:
    """A manual's HTML pages in one language."""

    language: str
    package: Debian
    folder: str  # in the package


@dataclass(frozen=True)
class TranslatedManual:
    """Two editions whose pages have the same names, and whose paragraphs the same ids or order."""

    original: Edition
    translation: Edition
    paragraphs: str  # an XPath
    members: tuple[str, ...] = ()

    def download(self) -> Path:
        source = self.original.language
        target = self.translation.language
        path = cache_folder("packages") / f"{self.translation.package.name}.{source}-{target}.tsv"
        write_memory(path, self._units(), source, target)
        return path

    def _units(self) -> Iterator[Unit]:
        originals = dict(self._pages(self.original))
        for name, page in self._pages(self.translation):
            original = originals.get(name, {})
            if original.keys() != page.keys():
                continue
            for key, translation in page.items():
                # A paragraph that nobody has translated yet is left in the original language.
                if translation and original[key] and translation != original[key]:
                    yield from self._sentences(Unit(original[key], translation))

    def _pages(self, edition: Edition) -> Iterator[tuple[str, dict[str, str]]]:
        from lxml import html

        parser = html.HTMLParser(encoding="utf-8")
        for name, stream in members(edition.package.download()):
            page = name.partition(f"/{edition.folder}/")[2]
            if fnmatch(page, "*.html"):
                paragraphs = html.parse(stream, parser).xpath(self.paragraphs)
                texts = {
                    paragraph.get("id", str(number)): clean(paragraph.text_content())
                    for number, paragraph in enumerate(paragraphs)
                }
                yield page, texts

    def _sentences(self, paragraph: Unit) -> list[Unit]:
        sources = language(self.original.language).sentences(paragraph.source)
        targets = language(self.translation.language).sentences(paragraph.target)
        is_parallel = len(sources) == len(targets)
        units = list(map(Unit, sources, targets)) if is_parallel else [paragraph]
        return [unit for unit in units if len(unit.source.split()) <= LONGEST_UNIT]


def keep_prose(target: str, folder: Path) -> None:
    """Replace a game's messages by those that would do as examples: no variables, no swearing."""
    (messages,) = folder.iterdir()
    units = (
        unit
        for unit in read_memory(messages, "en", target)
        if len(unit.source.split()) <= LONGEST_UNIT
        and not PLACEHOLDER.search(unit.source)
        and not _SWEARING.search(unit.source)
    )
    write_memory(folder / f"prose.en-{target}.tsv", units, "en", target)
    messages.unlink()
