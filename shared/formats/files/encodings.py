"""Which encoding some bytes are in."""

import codecs
import re
from collections import Counter
from collections.abc import Sequence

from shared.formats.languages import base_code

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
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
_OTHER_PAGES = {
    "ja": ("cp932", "euc_jp"),
    "zh": ("gb18030", "big5"),
    "ko": ("cp949",),
    "he": ("cp1255",),
    **dict.fromkeys(("ar", "fa"), ("cp1256",)),
    **dict.fromkeys(("be", "mk"), ("cp1251",)),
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


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the pattern of UTF-16's high bytes."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    sample = head[:4096]
    even, odd = (sum(byte < 7 for byte in sample[start::2]) for start in (0, 1))
    if max(even, odd) <= 4 * min(even, odd):
        return None
    name = "utf-16-le" if odd > even else "utf-16-be"
    # A few control characters in 8-bit text can also fall on one side; UTF-16 has no line feed
    # without a zero.
    feeds = sample.decode(name, "replace").count("\n")
    return name if max(even, odd) > len(sample) / 8 or 0 < sample.count(b"\n") < 2 * feeds else None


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
    start = max(next((at for at, byte in enumerate(sample) if byte > 127), 0) - 40, 0)
    sample = sample[start : start + EVIDENCE]
    codes = [base_code(code) for code in languages]
    if not all(code in _ALPHABETS for code in codes):
        return _detected(sample, [page for code in codes for page in _OTHER_PAGES.get(code, ())])
    ranked = _ranked(sample, codes or list(_ALPHABETS), together=bool(codes))
    if not ranked or ranked[0][0] < PLAUSIBLE:
        return [] if codes else _detected(sample, [])
    return [page for score, page in ranked if score >= ranked[0][0] - (0 if codes else CLEAR_LEAD)]


def _ranked(sample: bytes, codes: list[str], together: bool) -> list[tuple[float, str]]:
    """Each different reading with its score, the best first."""
    readings: dict[str, tuple[float, str]] = {}
    for page in dict.fromkeys(page for code in codes for page in _ALPHABETS[code][1]):
        try:
            text = sample.decode(page)
        except UnicodeDecodeError:
            continue
        words = Counter(word for word in _WORD.findall(text) if not word.isascii())
        alphabets = [
            _ALPHABETS[code][0] for code in codes if together or page in _ALPHABETS[code][1]
        ]
        groups = [alphabets] if together else [[alphabet] for alphabet in alphabets]
        score = max(
            sum(
                count * max(_likeness(word, alphabet, page) for alphabet in group)
                for word, count in words.items()
            )
            for group in groups
        )
        readings.setdefault(text, (score / max(words.total(), 1), page))
    return sorted(readings.values(), key=lambda reading: -reading[0])


def _likeness(word: str, alphabet: str, page: str) -> float:
    """From 0 to 1, how much a word looks like one of the language's."""
    if word in _SIGNS:
        return 0.6
    letters = [letter for letter in word.lower() if not letter.isascii()]
    is_latin = alphabet[0] < "\u0370"
    well_mixed = (len(letters) < max(3, 0.7 * len(word))) if is_latin else len(letters) == len(word)
    if not letters or not well_mixed or not all(letter in alphabet for letter in letters):
        return 0.0
    commonness = 1 - sum(map(alphabet.index, letters)) / len(letters) / len(alphabet) / 2
    # KOI8 has its small letters where Windows has its capitals, and Windows text in capitals is the
    # likelier.
    capitals = 0.95 if page.startswith("cp125") else 0.8
    return commonness * (
        1.0 if word.islower() or word.istitle() else capitals if word.isupper() else 0.0
    )


def _detected(sample: bytes, pages: list[str]) -> list[str]:
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample.rpartition(b"\n")[0] or sample, cp_isolation=pages or None))
    return [
        match.encoding
        for match in matches
        if match.chaos <= matches[0].chaos and match.coherence >= matches[0].coherence
    ]
