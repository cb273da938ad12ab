"""The articles of V. K. Mueller's English–Russian dictionary: hard-wrapped free text, with phrases
inline.

Homonyms are numbered `_I`, parts of speech `1.`, senses `1)` and the senses of a phrase `а)`.
Labels start with an underscore. A phrase is English followed by its Russian. What comes after it
translates it too, not the headword.
"""

import re
from collections.abc import Iterator

from shared.formats.dictionary.articles import POS, Reference, Senses, Splitter, without_brackets
from shared.formats.records import Entry
from shared.text.base import words

_MARKER = re.compile(r"\n +(?:(_[IVX]+\b|\d{1,2}\.(?!\d))|\d{1,2}\)|([а-п])\)(?= ))")
_LABEL = re.compile(r"_[\w-]+\.?(?: и (?=_))?")
_POS_LABEL = re.compile(r"_([a-z-]+)\.")
_FIRST_RUSSIAN = re.compile(r"""["«]?(?:\d[\d.,]* )?[А-яЁё]""")
_ALTERNATIVE = re.compile(r"([\w-]+) \(или ([\w-]+)\)")
_EITHER = re.compile(r"(?:^|(?<=, ))([\w-]+) или ([\w-]+)(?=$|,| \()")
_INFINITIVE = re.compile(r"(?:ть|ти|чь)(?:ся|сь)?\b")
_ETCETERA = re.compile(r" и (?:т\. ?[пд]|др|пр)\.")
_REFERENCE = re.compile(r"\s*(?:= |см\. )([A-Za-z][A-Za-z' -]*?)\s*$")
# Remarks on grammar, which stand where translations do.
_REMARK = re.compile(
    r"(?:^|\s)(?:от|см|ср|тж|напр|употр|обыкн|преим|гл\. обр|указывает|служит для|выражает|"
    r"переда[её]тся|переводится|соответствует|образует|придаёт|усиливает|вводит|означает|"
    r"в сочетании|в сложных словах|глагол-связка|в выражении|в значении)"
    r"(?:\.|\s*$|:|\s(?=[A-Za-z]))|"
    r"^(?:указывает|выражает|служит|усиливает|в сочетани|в сложных|как глагол|"
    r"с [а-я]+ (?:существ|глаг)|после |перед [а-я]+ым)\b.* .* |"
    r"[а-я]\. [а-я]|глагол[а-я]*-связк|вспомогательн[а-я]+ глагол|^для образования|^вводит "
)
# Characters at the start of a sense in which its labels stand.
LABEL_REACH = 100
_PARTICLES = words(
    """about across after against ahead along apart around aside at away back behind by down for
    forth forward from in into of off on out over past round through to together under up upon
    with without"""
)
_PREPOSITION = (
    "(?:без|в|во|для|до|за|из|к|на|над|о|об|от|по|под|при|с|со|у|через|между|внутри|около|вокруг)"
)
_ADJECTIVE = r"[а-яё-]+(?:[ыио]й|[ая]я|[оеыи]е)"
_DESCRIBING = re.compile(
    r"(?:не |[а-я]+о )?(?:[а-яё]+(?:[аяую]щ|вш|дш)(?:ий|ая|ее|ие)(?:ся)?\b(?: |$)"
    rf"|{_ADJECTIVE} {_PREPOSITION} "
    r"|[а-яё]+(?:[еи]м|нн|т)(?:ый|ая|ое|ые) [а-яё]+(?:[оеё]м|[ое]й|[аяыи]ми?|мя|ью|[ая]х)\b)"
)


class _RussianSplitter(Splitter):
    """Knows the commas of `вещество, вредное для организма` and of `свежая, здоровая пища`."""

    pos = ""

    def continues(self, before: str, piece: str) -> bool:
        describes = self.pos == "NOUN" and " " in piece and _DESCRIBING.match(piece)
        return bool(describes) or super().continues(before, piece)

    def phrases(self, text: str) -> list[str]:
        phrases = super().phrases(text)
        # In `следить глазами, взглядом` and `шкура моржа, тюленя и т.п.` the comma is inside a
        # phrase.
        if self.pos == "VERB" and phrases and _INFINITIVE.search(phrases[0]):
            phrases = [phrase for phrase in phrases if _INFINITIVE.search(phrase)]
        phrases = [
            _ETCETERA.sub("", phrase)
            for at, phrase in enumerate(phrases)
            if not (at and _ETCETERA.search(phrase))
        ]
        for at in reversed(range(len(phrases) - 1) if self.pos == "NOUN" else ()):
            *attribute, noun = phrases[at + 1].split(" ")
            ending = _ending(phrases[at])
            if ending and len(attribute) == 1 and ending == _ending(attribute[0]):
                phrases[at] += f" {noun}"
        return phrases

    def variants(self, text: str) -> list[str]:
        text = _EITHER.sub(r"\1, \2", text) if " или " in text else text
        alternatives = (
            [_ALTERNATIVE.sub(rf"\{group}", text) for group in (1, 2)] if "(или" in text else [text]
        )
        return [
            variant
            for alternative in alternatives
            for variant in Splitter.variants(self, alternative)
        ]


def _ending(word: str) -> str:
    """What two adjectives that agree have in common; empty for other words."""
    match = re.fullmatch(r"[а-яё-]+(?:([ыо]й|[кгхшжщчн]ий)|([ая]я)|(ое|ее)|(ые|[кгхшжщч]ие))", word)
    return str(match.lastindex) if match else ""


class MuellerParser:
    """Makes entries, examples and cross-references of one article at a time."""

    def __init__(self, senses: Senses) -> None:
        self._senses = senses
        self._english = Splitter("en", "ru")
        self._russian = _RussianSplitter("ru", "en")

    def parse(self, headword: str, body: str) -> Iterator[Entry | Reference]:
        if not headword or headword.startswith("-") or headword.endswith("-"):
            return
        pos = ""
        phrases: list[str] = []
        lettered: list[str] = []
        pieces = ["", None, *_MARKER.split("\n" + body)]
        for part, letter, text in zip(pieces[0::3], pieces[1::3], pieces[2::3], strict=True):
            text = " ".join((text or "").split())
            labels = _labels(text)
            if part is not None:
                pos = next((POS[label] for label in labels if label in POS), "")
            # Every letter belongs to the phrase before `а)`, whatever examples came in between.
            if letter == "а":
                lettered = phrases
            elif not letter:
                lettered = []
            phrases = list(lettered)
            yield from self._sense(headword, "ADJ" if "attr" in labels else pos, text, phrases)

    def _sense(
        self, headword: str, pos: str, text: str, phrases: list[str]
    ) -> Iterator[Entry | Reference]:
        """`phrases` are what the Russian translates, if not the headword. The last one met is left
        there."""
        own: list[str] = []
        for segment in _segments(text):
            if not phrases and (reference := _REFERENCE.match(without_brackets(segment))):
                yield Reference(headword, reference[1], pos)
                continue
            english, russian = _sides(segment)
            if english:
                phrases[:] = self._english_phrases(english, headword)
            if not russian or _REMARK.search(without_brackets(russian).strip()):
                continue
            if not phrases:
                own += self._equivalents(russian, pos)
            for phrase in filter(None, phrases):
                yield from self._phrase(headword, pos, phrase, russian)
        yield from self._senses.add(headword, own, pos)

    def _equivalents(self, russian: str, pos: str) -> list[str]:
        """What still has a comma in it is a definition."""
        self._russian.pos = pos
        return [text for text in self._russian.equivalents(russian) if "," not in text]

    def _english_phrases(self, english: str, headword: str) -> list[str]:
        """The phrase, or its variants. One empty phrase means that what follows translates nothing
        usable."""
        # `F. of lies` under `father`.
        english = re.sub(
            rf"(?<![\w.]){re.escape(headword[:1].upper())}\.(?![\w.])",
            lambda _: headword.capitalize(),
            english,
        )
        listed = [piece.strip() for piece in english.split(",")]
        if len(listed) > 1 and not all(
            headword[:4].lower() in piece.lower() and " " in piece for piece in listed
        ):
            listed = [english]
        phrases = [self._english.bare(piece) for piece in listed if "=" not in piece]
        return [phrase for phrase in phrases if self._english.is_phrase(phrase)] or [""]

    def _phrase(self, headword: str, pos: str, phrase: str, russian: str) -> Iterator[Entry]:
        first, *rest = phrase.split()
        self._russian.pos = "" if pos == "VERB" else "NOUN"
        if first == headword and pos == "VERB" and all(word in _PARTICLES for word in rest):
            yield from self._senses.add(phrase, self._equivalents(russian, pos), pos)
        elif rest or first.lower().startswith(headword[:3].lower()):
            text = without_brackets(self._russian.variants(russian)[0])
            is_sentence = "," in phrase or re.match(
                r"(?i)(i|you|he|she|it|we|they|there|this|that)\b", phrase
            )
            translations = [text] if is_sentence else self._russian.phrases(text)
            for translation in map(self._russian.bare, translations):
                if self._russian.is_phrase(translation):
                    yield Entry(phrase, translation, example=True)


def _labels(sense: str) -> list[str]:
    if "_" not in sense:
        return []
    return _POS_LABEL.findall(without_brackets(sense[:LABEL_REACH]).partition(";")[0])


def _segments(text: str) -> list[str]:
    """What stands between semicolons outside brackets, without labels and transcriptions."""
    text = _LABEL.sub("", re.sub(r"\[[^\]]*\]", "", text))
    segments: list[str] = []
    for piece in re.split(r";|:(?= +[A-Za-z])", text):
        if segments and segments[-1].count("(") > segments[-1].count(")"):
            segments[-1] += f";{piece}"
        else:
            segments.append(piece)
    return [segment.strip() for segment in segments if segment.strip()]


def _sides(segment: str) -> tuple[str, str]:
    """The English that a segment starts with, if any, and the Russian after it."""
    outside = segment
    count = 1
    while count:
        outside, count = re.subn(r"\([^()]*\)", lambda bracket: " " * len(bracket[0]), outside)
    russian = _FIRST_RUSSIAN.search(outside)
    start = russian.start() if russian else len(segment)
    if not re.search("[A-Za-z]", outside[:start]) or outside[:start].endswith("-"):
        return "", segment if russian else ""
    if segment[:start].endswith(")"):
        start = segment.rfind("(", 0, start)
    english = re.sub(r"(?<=\w)\(\w+\)|\(\w+\)(?=\w)", "", segment[:start])
    return without_brackets(english).strip(), segment[start:]
