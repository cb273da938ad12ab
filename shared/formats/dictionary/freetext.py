"""Articles in plain text with a sense on each line, as FreeDict and most StarDict dictionaries have
them."""

import re
from collections.abc import Iterator

from shared.formats.dictionary.articles import POS, Senses, Splitter, unstressed, without_brackets
from shared.formats.records import Entry

_NOT_A_SENSE = re.compile(
    r"(?i)(see( also)?|notes?|synonyms?|antonyms?|syn|ant|cf|example|см|ср)\s*[:.]|[=→]"
)
_NUMBER = re.compile(r"(?:^|\s)(?:\d{1,2}[.)>]|[IVX]{1,4}\.)(?=\s|$)|^\s*(?:[a-zа-я]\)|[•*–-]\s)")
_GRAMMAR = re.compile(r"<([a-z]+)[^<>]*>")
# As in `abacus`, `i, m. : la table`.
_INFLECTION = re.compile(r"^[^:;\d]{1,60} : ")
_EXAMPLE = re.compile(r'"(.+)"\s+[-–—]\s+(.+)')
_LEADING_POS = re.compile(r"_?(\w+)(?:\.\s*|$)")


class ArticleParser:
    """Makes entries of articles, or of headwords and senses that a reader has taken apart."""

    def __init__(self, senses: Senses, headword_language: str, translation_language: str) -> None:
        self._senses = senses
        self._headwords = Splitter(headword_language, translation_language)
        self._translations = Splitter(translation_language, headword_language)

    def parse(self, heading: str, body: str) -> Iterator[Entry]:
        """`heading` is the headword, with any transcription and grammar after it."""
        grammar = _GRAMMAR.search(heading)
        pos = POS.get(grammar[1], "") if grammar else ""
        headwords = self.headwords(heading)
        for line in map(str.strip, body.split("\n")):
            if example := _EXAMPLE.match(line):
                yield from self.example(example[1], example[2])
            elif line and not _NOT_A_SENSE.match(line):
                for sense in map(str.strip, _NUMBER.split(_INFLECTION.sub("", line))):
                    label = _LEADING_POS.match(sense)
                    if label and label[1] in POS and label[0] != "art":
                        pos = POS[label[1]]
                        sense = sense[label.end() :]
                    yield from self.sense(headwords, sense, pos)

    def headwords(self, heading: str) -> list[str]:
        """None for a prefix or a suffix, which no query holds."""
        if re.match(r"-|\S+-(\s*$| [/<])", heading):
            return []
        return self._headwords.equivalents(heading)

    def sense(self, headwords: list[str], text: str, pos: str) -> Iterator[Entry]:
        translations = self._translations.equivalents(text) if text else []
        for headword in headwords:
            yield from self._senses.add(headword, translations, pos)

    def example(self, phrase: str, translation: str) -> Iterator[Entry]:
        phrase = self._headwords.bare(without_brackets(unstressed(phrase)))
        if not self._headwords.is_phrase(phrase):
            return
        untranscribed = re.sub(r"(?<=\s)/\S[^/]*/", "", translation)
        for text in map(self._translations.bare, without_brackets(untranscribed).split(";")):
            if self._translations.is_phrase(text):
                yield Entry(phrase, text, example=True)
