"""Which encoding some bytes are in."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from shared.formats.languages import language_script, script_share
from shared.formats.options import is_encoding
from shared.languages import base_language, script

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""\A\s*<\?xml[^>]*encoding=["']([\w.-]+)
       | (?:<meta[^>]*|"Content-Type:[^"]*)charset=["']?([\w.-]+)
       | \A\#.*coding[:=]\s*([\w.-]+)""",
    re.VERBOSE | re.IGNORECASE,
)
# Bytes in which a file's declaration of its encoding is looked for.
DECLARATION_REACH = 4096
_WESTERN = ("cp1252", "iso8859-15", "mac-roman", "cp850")
_CENTRAL = ("cp1250", "iso8859-2", "cp852")
_CYRILLIC = ("cp1251", "koi8-r", "cp866", "iso8859-5", "mac-cyrillic")
_BALTIC = ("cp1257", "iso8859-13")
# Each language's letters beyond ASCII, the commonest first, and the code pages that it was written
# in.
_ALPHABETS = {
    "en": ("éèïëçñöüáàâôíóêä", _WESTERN),
    "de": ("üäößé", _WESTERN),
    "fr": ("éàèêçôîùûâœëïü", _WESTERN),
    "nl": ("ëéïèöüóáç", _WESTERN),
    "es": ("óíáéñúü", _WESTERN),
    "it": ("àèùòìé", _WESTERN),
    "pt": ("ãçáéíóêõúâàô", _WESTERN),
    "ca": ("óéàèíòçúïü", _WESTERN),
    "sv": ("äåöé", _WESTERN),
    "fi": ("äöå", _WESTERN),
    **dict.fromkeys(("da", "nb", "nn", "no"), ("åøæé", _WESTERN)),
    "pl": ("łęąóżśćńź", _CENTRAL),
    "cs": ("íáěéřýčžšůúňťďó", _CENTRAL),
    "sk": ("áíýčéžúšľťôňäďóĺŕ", _CENTRAL),
    "hu": ("éáöóőíüúű", _CENTRAL),
    "ro": ("ăîţşâ", _CENTRAL),
    **dict.fromkeys(("hr", "sl"), ("čšžćđ", _CENTRAL)),
    "lt": ("ėšųįžąūčę", _BALTIC),
    "lv": ("āīēšūņļžķčģ", _BALTIC),
    "et": ("äõüöšž", _BALTIC),
    "tr": ("ıüşçğöâî", ("cp1254",)),
    "el": ("αοτιενρσκπμυληςίόάέγήωδύχθώφβξζψϊϋ", ("cp1253", "iso8859-7")),
    "ru": ("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё", _CYRILLIC),
    "bg": ("аоеитнрсвлкдпмзяъугбчцйжщхшфюь", _CYRILLIC),
    "uk": ("оаниівтерскдлумпязьбгчхйцжюшєїфщґ", ("cp1251", "koi8-u", "iso8859-5")),
}
# For the other languages: by their own tag, or else by their script.
_OTHER_PAGES = {
    "vi": ("cp1258",),
    **dict.fromkeys(("bs", "hbs", "sr"), ("cp1250", "cp1251")),
    "sq": ("cp1250",),
    "Arab": ("cp1256",),
    "Cyrl": ("cp1251",),
    "Hans": ("gb18030", "big5"),
    "Hant": ("cp950",),
    "Hebr": ("cp1255",),
    "Jpan": ("cp932", "euc_jp"),
    "Kore": ("cp949",),
    "Latn": ("cp1252",),
    "Thai": ("cp874",),
}
_SIGNS = "«»„“”‘’‚–—…№°§€£©®™±µ·¿¡×²³\u00a0\u00ad"
_WORD = re.compile(r"[^\W\d_]+|[^\x00-\x7f]")
# Bytes of the lines beyond ASCII that the choice of a code page rests on.
EVIDENCE = 20_000
# The least score, out of 1, of a reading that counts as text: lower accepts more foreign names, and
# more garbage.
PLAUSIBLE = 0.45
# The lead over a different reading that settles the choice when no language is known.
CLEAR_LEAD = 0.03
# The share of the letters beyond ASCII that must be in a language's script, and the most that may
# touch a Latin letter.
IN_SCRIPT = 0.8
MOST_STRAYS = 0.3
# Bytes before the first one beyond ASCII that are kept, so that its word is whole.
LEAD_IN = 40
# What a sign such as « counts for beside a word: every code page has some, so they prove less.
SIGN_SCORE = 0.6
# The share of a Latin word's letters that may have accents. More suggests another script misread.
MOST_ACCENTED = 0.7
# What a word in capitals counts for. KOI8 has its small letters where Windows has its capitals, and
# Windows text in capitals is the likelier.
WINDOWS_CAPITALS_SCORE = 0.95
OTHER_CAPITALS_SCORE = 0.8
# Bytes that UTF-16 with no mark is recognised by. Its high bytes are below `_HIGH_BYTE` for Latin,
# Greek, Cyrillic, Hebrew and Arabic, and fall on one side `_LOPSIDED` times as often.
UTF16_SAMPLE = 4096
_HIGH_BYTE = 7
_LOPSIDED = 4


class _Decoding(NamedTuple):
    score: float
    page: str


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the pattern of UTF-16's high bytes."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    sample = head[:UTF16_SAMPLE]
    even = sum(byte < _HIGH_BYTE for byte in sample[0::2])
    odd = sum(byte < _HIGH_BYTE for byte in sample[1::2])
    if max(even, odd) <= _LOPSIDED * min(even, odd):
        return None
    name = "utf-16-le" if odd > even else "utf-16-be"
    if max(even, odd) > len(sample) / 8:
        return name
    # A few control characters in 8-bit text can also fall on one side; UTF-16 has no line feed
    # without a zero.
    feeds = sample.decode(name, "replace").count("\n")
    return name if 0 < sample.count(b"\n") < 2 * feeds else None


def declared_code_page(head: bytes) -> str | None:
    """What an XML, HTML, PO or commented file says that it is in, unless that is Unicode."""
    declaration = _DECLARED.search(head[:DECLARATION_REACH])
    declared = declaration[declaration.lastindex or 0].decode() if declaration else ""
    if not is_encoding(declared):
        return None
    name = codecs.lookup(declared).name
    if name.startswith(("utf", "ascii")):
        return None
    return "cp1252" if name == "iso8859-1" else declared


def first_beyond_ascii(data: bytes) -> int:
    """Where the first such byte is; 0 if there is none."""
    byte = re.search(rb"[\x80-\xff]", data)
    return byte.start() if byte else 0


def windows_code_page(language: str) -> str:
    """The code page that Windows uses for a language."""
    base = base_language(language)
    if base in _ALPHABETS:
        return _ALPHABETS[base][1][0]
    return (_OTHER_PAGES.get(base) or _OTHER_PAGES.get(script(language), _WESTERN))[0]


def is_mostly_utf8(data: bytes) -> bool:
    """Whether bytes that fail as UTF-8 are damaged UTF-8. Legacy text hardly ever forms a valid
    sequence."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


def code_pages(data: bytes, languages: Sequence[str]) -> list[str]:
    """The code pages in which bytes read as text in these languages. More than one means that they
    disagree."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    start = max(first_beyond_ascii(sample) - LEAD_IN, 0)
    sample = sample[start : start + EVIDENCE]
    others = [tag for tag in languages if base_language(tag) not in _ALPHABETS]
    # Another script is told surely, whereas any bytes are some Latin letters.
    distinct = [tag for tag in others if language_script(tag) != "LATIN"]
    if pages := _pages_by_script(sample, distinct):
        return pages
    codes = [base_language(tag) for tag in languages if tag not in others]
    pages = _pages_by_alphabet(sample, codes) if codes or not others else []
    return pages or _pages_by_script(sample, others)


def _pages_by_script(sample: bytes, languages: list[str]) -> list[str]:
    """The usual code pages of these languages in which the bytes are words of their script."""
    pages = []
    for tag in languages:
        for page in _OTHER_PAGES.get(base_language(tag)) or _OTHER_PAGES.get(script(tag), ()):
            try:
                # The sample may end inside a character.
                text = codecs.getincrementaldecoder(page)().decode(sample)
            except UnicodeDecodeError:
                continue
            if page not in pages and _is_in_script(text, language_script(tag)):
                pages.append(page)
    return _detected(sample, pages) if len(pages) > 1 else pages


def _is_in_script(text: str, expected: str) -> bool:
    words = [word for word in _WORD.findall(text) if word.isalpha() and not word.isascii()]
    letters = re.sub(r"[\x00-\x7f]", "", "".join(words))
    if not letters:
        return expected == "LATIN"
    is_latin = script_share(letters, "LATIN") > IN_SCRIPT
    if is_latin:
        is_well_mixed = len(letters) < MOST_ACCENTED * len("".join(words))
        return is_well_mixed and expected in ("LATIN", "")
    # Accented Latin that is misread gives lone letters of the other script inside its words.
    strays = len(re.findall(r"[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][a-z]", text))
    is_expected = not expected or script_share(letters, expected) > IN_SCRIPT
    return is_expected and strays < MOST_STRAYS * len(letters)


def _pages_by_alphabet(sample: bytes, codes: list[str]) -> list[str]:
    ranked = _ranked(sample, codes or list(_ALPHABETS), together=bool(codes))
    if not ranked or ranked[0].score < PLAUSIBLE:
        return [] if codes else _detected(sample, [])
    least = ranked[0].score - (0 if codes else CLEAR_LEAD)
    return [decoding.page for decoding in ranked if decoding.score >= least]


def _ranked(sample: bytes, codes: list[str], together: bool) -> list[_Decoding]:
    """Each different reading with its score, the best first.

    With `together` the text may mix these languages; without, it is in one of them.
    """
    decodings: dict[str, _Decoding] = {}
    for page in dict.fromkeys(page for code in codes for page in _ALPHABETS[code][1]):
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        words = Counter(word for word in _WORD.findall(text) if not word.isascii())
        if together:
            score = _score(words, codes, page)
        else:
            users = [code for code in codes if page in _ALPHABETS[code][1]]
            score = max(_score(words, [code], page) for code in users)
        decodings.setdefault(text, _Decoding(score, page))
    return sorted(decodings.values(), key=lambda decoding: -decoding.score)


def _score(words: Counter[str], codes: list[str], page: str) -> float:
    total = 0.0
    for word, count in words.items():
        total += count * max(_likeness(word, _ALPHABETS[code][0], page) for code in codes)
    return total / max(words.total(), 1)


def _likeness(word: str, alphabet: str, page: str) -> float:
    """From 0 to 1, how much a word looks like one of the language's."""
    if word in _SIGNS:
        return SIGN_SCORE
    letters = [letter for letter in word.lower() if not letter.isascii()]
    is_latin = alphabet[0] < "\u0370"
    few_accents = len(letters) < max(3, MOST_ACCENTED * len(word))
    well_mixed = few_accents if is_latin else len(letters) == len(word)
    if not letters or not well_mixed or not all(letter in alphabet for letter in letters):
        return 0.0
    mean_rank = sum(map(alphabet.index, letters)) / len(letters)
    commonness = 1 - mean_rank / len(alphabet) / 2
    if word.islower() or word.istitle():
        return commonness
    if not word.isupper():
        return 0.0
    is_windows = page.startswith("cp125")
    return commonness * (WINDOWS_CAPITALS_SCORE if is_windows else OTHER_CAPITALS_SCORE)


def _detected(sample: bytes, pages: list[str]) -> list[str]:
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample.rpartition(b"\n")[0] or sample, cp_isolation=pages or None))
    return [
        match.encoding
        for match in matches
        if match.chaos <= matches[0].chaos and match.coherence >= matches[0].coherence
    ]
