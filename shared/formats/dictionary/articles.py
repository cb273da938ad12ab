"""From the free text of a dictionary's article to bare equivalents."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import NamedTuple

from shared.formats.direction import is_reversed
from shared.formats.files.source import Source
from shared.formats.languages import lacking, language_script, letter_script
from shared.formats.records import Entry
from shared.languages import base_language, same_language
from shared.text import clean

# Words in an equivalent. Longer text explains the headword and cannot stand in its place.
LONGEST_EQUIVALENT = 7
# A cross-reference is followed when the word that it names has no more senses than this; past it,
# most would not apply.
MOST_SENSES_BORROWED = 3
# Entries that the direction is judged by, where the file does not state it.
SAMPLE_ENTRIES = 1000
# Levels of brackets that are taken out. A phrase with deeper ones is dropped.
DEEPEST_BRACKETS = 6
# Optional parts whose every combination is spelled out. Each more doubles the spellings.
MOST_OPTIONAL_PARTS = 4

POS = {
    name: tag
    for tag, names in {
        "NOUN": "n noun s subst m f nm nf masc fem neut сущ",
        "PROPN": "prop pn name propn",
        "VERB": "v verb vt vi vr vtr гл",
        "ADJ": "a adj adjective прил",
        "ADV": "adv adverb нареч",
        "ADP": "prep prp preposition postp предл",
        "CCONJ": "cj conj conjunction союз",
        "PRON": "pron pronoun ppron мест",
        "DET": "det determiner article art",
        "NUM": "num numeral n-card n-ord числ",
        "INTJ": "int interj intj interjection межд",
        "PART": "particle",
    }.items()
    for name in names.split()
}

_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")
# Lingvo's, which conversions to other formats leave in.
_STRESS_MARKUP = re.compile(r"\{?\[/?'\]\}?")
_BRACKET = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>")
_TRANSCRIPTION = re.compile(r"(?<!\S)/[^/\s][^/]*/(?!\w)")
_OPTIONAL_LETTERS = re.compile(r"(?<=\w)\((\w{1,4})\)|(?<!\w)\((\w{1,5})\)(?=\w)")
_CHOICE = re.compile(r"(?<![\w/])([^\W\d_]{3,}) ?/ ?([^\W\d_]{3,})(?![\w/.])")
_SENSE_NUMBER = re.compile(r"(?:^|(?<=\s))\d{1,2}[.)](?=\s)")
_PLAIN = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_PLAIN_PHRASE = re.compile(r"(?!.*-л)[^\W\d_]++(?:[ '’-][^\W\d_]++)*")
_LETTER = re.compile(r"[^\W\d_]")
_SMALL_LATIN = re.compile("[a-z]")
_MARKUP = re.compile(r"[()\[\]{}<>=|]")
_EDGES = ' \t,;:-–—"«»„“”=*•/'
_ELLIPSIS = re.compile(r"\.{2,}|…")
# What stands for an object that the word governs.
_PLACEHOLDERS = {
    "en": r"\b(?:smb|smth|sb|sth|s\.o|s\.b|s\.th)\b\.?(?:['’]s?)?",
    "de": r"\b(?:jd[mns]?|jmd[mns]?|etw)\b\.?",
    "fr": r"\b(?:qn|qqn|qch|qqch)\b\.?",
    "ru": r"\b(?:к[тоеуаи]|ч[тёеьи]|гд)[а-яё]*-(?:л\b\.?|либо\b|н\.)",
}
# Prepositions that go with the object. English ones stay: "look after" is not "look".
_GOVERNING = {
    "de": "an auf aus bei durch für gegen in mit nach über um unter von vor zu",
    "fr": "à de en par pour sur avec",
    "ru": "без в во для до за из из-за к ко на над о об от перед по под при про против с со у "
    "через",
}
# After a comma, these go on with the same phrase.
_CLAUSES = {
    "en": r"(which|who|that|where|etc|and|or|but|especially|esp|e\.g)\b",
    "de": r"(der|die|das|dass|wenn|ob|was|wo|um|aber)\b \w+ \w",
    "ru": r"(котор\w+|что|чтобы|где|куда|откуда|когда|если|чем|кто|кому|кого|чь?[еияё]\w?|но|а|"
    r"особ|напр|пока|хотя|так как|то есть|(как|будто|словно)(?= \w+ \w+ \w)|"
    r"[а-я]{1,5} (котор\w+|ч[её]м|чего))\b.",
}


class Reference(NamedTuple):
    """A headword that sends the reader to another."""

    source: str
    see: str
    pos: str = ""


def without_brackets(text: str) -> str:
    for _ in range(DEEPEST_BRACKETS):
        text, count = _BRACKET.subn(" ", text)
        if not count:
            break
    return text


def with_optional_parts(text: str, bracketed: re.Pattern[str]) -> list[str]:
    """The text with none of the parts in round brackets, with all, and then with some."""
    parts = list(bracketed.finditer(text))
    choices = [(False,) * len(parts), (True,) * len(parts)]
    if len(parts) <= MOST_OPTIONAL_PARTS:
        choices += product((True, False), repeat=len(parts))
    spellings = []
    for kept in dict.fromkeys(choices):
        pieces = []
        end = 0
        for part, is_kept in zip(parts, kept, strict=True):
            pieces += [text[end : part.start()], part[0][1:-1] if is_kept else ""]
            end = part.end()
        spellings.append("".join(pieces) + text[end:])
    return spellings


def unstressed(text: str) -> str:
    return text if text.isascii() else _STRESS.sub("", clean(text))


class Splitter:
    """Finds the equivalents in text of one language. Words in the script of the `other` language
    spoil one."""

    def __init__(self, code: str, other: str) -> None:
        self.code = base_language(code)
        own_script = language_script(code)
        is_distinct = own_script not in ("", language_script(other))
        self._foreign = language_script(other) if is_distinct else ""
        placeholder = _PLACEHOLDERS.get(self.code, "(?!)")
        governing = _GOVERNING.get(self.code, "(?!)").replace(" ", "|")
        listed = rf"{placeholder}(?: ?/ ?{placeholder})*"
        self._placeholder = re.compile(
            rf"(?:(?<=\w )(?:{governing}) )?{listed}(?=\s*$)|^(?:{governing}) {listed}|{listed}"
        )
        self._clause = re.compile(_CLAUSES.get(self.code, "(?!)"))

    def senses(self, text: str) -> list[str]:
        if not text.startswith(("1.", "1)")):
            return [text]
        return [sense for sense in _SENSE_NUMBER.split(text) if sense.strip()]

    def equivalents(self, text: str) -> list[str]:
        """Each of a list of equivalents, without labels, transcriptions, explanations or hints at
        government."""
        text = _STRESS_MARKUP.sub("", text) if "']" in text else text
        if _PLAIN.fullmatch(text):
            return [] if self._is_foreign(text) else [clean(text)]
        phrases = []
        for variant in self.variants(_TRANSCRIPTION.sub(" ", text) if "/" in text else text):
            for part in without_brackets(variant).split(";"):
                phrases += [self.bare(phrase) for phrase in self.phrases(part)]
        return [phrase for phrase in dict.fromkeys(phrases) if self.is_equivalent(phrase)]

    def variants(self, text: str) -> list[str]:
        """`удивлять(ся)` is two words, and `сделанный/изготовленный на заказ` two phrases."""
        variants = [text]
        if "(" in text and _OPTIONAL_LETTERS.search(text):
            variants = with_optional_parts(text, _OPTIONAL_LETTERS)
        if "/" in text and _CHOICE.search(text):
            choices = (r"\1", r"\2")
            variants = [_CHOICE.sub(choice, variant) for variant in variants for choice in choices]
        return variants

    def phrases(self, text: str) -> list[str]:
        """Split at the commas that part equivalents, not at those inside one."""
        phrases: list[str] = []
        for piece in map(str.strip, re.split(r",(?!\d)", text)):
            if phrases and self.continues(phrases[-1], piece):
                phrases[-1] += f", {piece}"
            elif piece:
                phrases.append(piece)
        return phrases

    def continues(self, before: str, piece: str) -> bool:
        # In `если бы, если бы только` and `как дела?, как жизнь?` the pieces are alike, so they are
        # a list.
        return (
            bool(self._clause.match(piece))
            and not before.endswith(("?", "!"))
            and not self._clause.match(before)
        )

    def bare(self, phrase: str) -> str:
        if _PLAIN_PHRASE.fullmatch(phrase):
            return clean(phrase.removeprefix("to ") if self.code == "en" else phrase)
        phrase = " ".join(_ELLIPSIS.sub(" ", unstressed(phrase)).split())
        if "." in phrase or "-л" in phrase:
            phrase = " ".join(self._placeholder.sub("", phrase).split())
        phrase = re.sub(r'["«»„“”]| (?=[,.!?])', "", phrase).strip(_EDGES)
        if phrase.count(".") == 1 or phrase.endswith(("!", "?")):
            phrase = phrase.rstrip(".!? ")
        return clean(phrase.removeprefix("to ") if self.code == "en" else phrase)

    def is_equivalent(self, phrase: str) -> bool:
        return self.is_phrase(phrase) and phrase.count(" ") < LONGEST_EQUIVALENT

    def is_phrase(self, phrase: str) -> bool:
        return (
            bool(_LETTER.search(phrase))
            and not _MARKUP.search(phrase)
            and not self._is_foreign(phrase)
        )

    def _is_foreign(self, phrase: str) -> bool:
        """Capitals alone do not count: `USB-кабель` is Russian."""
        if not self._foreign or (phrase.isascii() and self._foreign != "LATIN"):
            return False
        if self._foreign == "LATIN":
            return bool(_SMALL_LATIN.search(phrase))
        return any(
            letter.islower() and letter_script(letter) == self._foreign for letter in set(phrase)
        )


class Senses:
    """Numbers each headword's senses in the order in which they come, and drops a translation seen
    before."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()
        self._seen: set[str] = set()

    def add(self, headword: str, translations: Iterable[str], pos: str = "") -> list[Entry]:
        entries = []
        for translation in translations:
            if (key := f"{headword}\t{translation}\t{pos}") not in self._seen:
                self._seen.add(key)
                entries.append(Entry(headword, translation, self._counts[headword], pos))
        self._counts[headword] += bool(entries)
        return entries


def with_references(items: Iterable[Entry | Reference], senses: Senses) -> Iterator[Entry]:
    """The entries, and then for each cross-reference the translations of the word that it names."""
    known: defaultdict[str, list[Entry]] = defaultdict(list)
    references = []
    for item in items:
        if isinstance(item, Reference):
            references.append(item)
        else:
            yield item
            if not item.example:
                known[item.source].append(item)
    for source, see, pos in references:
        borrowed = [
            entry for entry in known.get(see, ()) if entry.pos == pos or not pos or not entry.pos
        ]
        numbers = sorted({entry.sense for entry in borrowed})
        # With no entry of its own and no part of speech, it is another spelling, and shares every
        # sense.
        if len(numbers) <= MOST_SENSES_BORROWED or (not pos and source not in known):
            for number in numbers:
                sense = [entry for entry in borrowed if entry.sense == number]
                yield from senses.add(source, (entry.target for entry in sense), sense[0].pos)


class DictionaryLanguages(NamedTuple):
    """The base languages of a dictionary's two sides."""

    headwords: str
    translations: str


def file_direction(
    file: Source, stated: tuple[str, str] | None, headwords: Iterable[str], source: str, target: str
) -> DictionaryLanguages:
    """Which of `source` and `target` the headwords are in."""
    forward = DictionaryLanguages(base_language(source), base_language(target))
    backward = DictionaryLanguages(base_language(target), base_language(source))
    if stated:
        for languages in (forward, backward):
            if all(map(same_language, stated, languages)):
                return languages
        raise file.other_languages(lacking(source, target, stated))
    sample = [(headword, "") for headword in islice(headwords, SAMPLE_ENTRIES)]
    if sample and is_reversed(file, sample, source, target, by_words=False):
        return backward
    return forward


def directed(entries: Iterable[Entry], headword_language: str, source: str) -> Iterator[Entry]:
    if headword_language == base_language(source):
        return iter(entries)
    return (
        Entry(entry.target, entry.source, entry.sense, entry.pos, entry.example)
        for entry in entries
    )
