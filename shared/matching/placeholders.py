"""A text's inline tags and variables: which a translation lost or added, and putting a segment's
own into the translation of a similar one."""

import re
from collections import Counter
from enum import Enum, auto
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER

# What stands for a tag or a variable alike in what Weblate sends.
_WEBLATE = re.compile(r"\[X\d+X\]")
_TAG_NAME = re.compile(r"</?([\w:.-]+)")
_PRINTF = re.compile(r"%(?:(\d+)\$)?([^(${]*[A-Za-z@])")
_TRANSLATED_ATTRIBUTE = re.compile(
    r"""(\s(?:title|alt|placeholder|aria-label)=)("[^"]*"|'[^']*')"""
)
# In ICU's `{count, plural, one {file} other {files}}`, only `count` is a placeholder.
_ICU_ARGUMENT = re.compile(r"\{\s*(\w+)\s*,\s*(?:plural|selectordinal|select|number|date|time)\b")
_ICU_SELECTOR = re.compile(r"(?:,|\}|offset:\d+)\s*(?:=\d+|\w+)\s*\Z")
_PERCENT_ENCODED = re.compile(r"%(?:\d[A-F]|[A-F]\d)")
_LABEL = re.compile(r"<[A-Z][a-z]+>")  # as in "Press <Enter>", unless something closes it
# Beside one of Qt's variables, "%1x" is another and a letter, and not printf's.
_QT = re.compile(r"%[1-9](?![\w$.])|%[1-9]\.(?!\d)")
_QT_AND_LETTER = re.compile(r"%[1-9][A-Za-z]")
_WORD = re.compile(r"\w+|\S")


class Role(Enum):
    """What a placeholder does."""

    OPENING = auto()
    CLOSING = auto()
    STANDALONE = auto()  # a variable, or a tag that encloses nothing
    UNKNOWN = auto()


class Placeholder(NamedTuple):
    """An inline tag or a variable, and its place in its text."""

    text: str
    start: int
    end: int
    key: str  # the same for two spellings of one placeholder
    role: Role

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def name(self) -> str:
        """A tag's name, without its attributes."""
        tag = _TAG_NAME.match(self.text)
        return tag[1] if tag else ""

    @property
    def encloses(self) -> bool:
        return self.role in (Role.OPENING, Role.CLOSING)


class PlaceholderChanges(NamedTuple):
    """How a translation's placeholders differ from its source's."""

    lost: list[Placeholder]  # in the source
    added: list[Placeholder]  # in the translation


def find_placeholders(text: str) -> list[Placeholder]:
    """In their order. `&amp;` and `%2F` are characters, which a translation may change."""
    if not MAY_HOLD_PLACEHOLDER.search(text):
        return []
    arguments = list(_ICU_ARGUMENT.finditer(text))
    placeholders = [
        Placeholder(match[0], *match.span(), f"{{{match[1]}}}", Role.STANDALONE)
        for match in arguments
    ]
    unnumbered = 0
    for match in PLACEHOLDER.finditer(text):
        code = match[0]
        if code[0] == "&" or _PERCENT_ENCODED.match(text, match.start()):
            continue
        if arguments and _is_icu_branch(text, match):
            continue
        if _LABEL.fullmatch(code) and f"</{code[1:]}" not in text:
            continue
        if _QT_AND_LETTER.fullmatch(code) and _QT.search(text):
            code = code[:-1]
        key = "".join(_TRANSLATED_ATTRIBUTE.sub(r"\1", code).split())
        if conversion := _PRINTF.fullmatch(code):
            # `%s of %s` may rightly become `%2$s ... %1$s`.
            unnumbered += not conversion[1]
            key = f"%{conversion[1] or unnumbered}${conversion[2]}"
        placeholders.append(
            Placeholder(code, match.start(), match.start() + len(code), key, _role(code, text))
        )
    return sorted(placeholders, key=lambda placeholder: placeholder.start)


def without_placeholders(text: str) -> str:
    """With a space for each."""
    return PLACEHOLDER.sub(" ", text)


def compare_placeholders(source: str, target: str) -> PlaceholderChanges:
    """Order does not count, except among printf's unnumbered variables, which it names."""
    in_source = find_placeholders(source)
    in_target = find_placeholders(target)
    # Each language has its own number of plural forms, and each form repeats the variables.
    may_repeat = bool(in_source) and bool(_ICU_ARGUMENT.search(source + target))
    return PlaceholderChanges(
        lost=_surplus(in_source, in_target, may_repeat),
        added=_surplus(in_target, in_source, may_repeat),
    )


def keeps_placeholders(segment: str, translation: str) -> bool:
    """Whether the translation has the segment's placeholders and no others."""
    return not any(compare_placeholders(segment, translation))


def carry_over(segment: str, source: str, target: str) -> str:
    """A unit's target, with the segment's placeholders in place of those of the unit's source.

    Formatting that the segment lacks is taken out, and tags round the whole segment are put round
    the target. Whatever has no sure place is left as it is, for `keeps_placeholders` to notice.
    """
    ours = find_placeholders(segment)
    theirs = find_placeholders(source)
    if sorted(code.text for code in ours) == sorted(code.text for code in theirs):
        return target
    partners = _partners(segment, ours, source, theirs)
    reorders = _variables(theirs) != _variables(find_placeholders(target))
    replacements: dict[str, list[str]] = {}
    for old in theirs:
        if old in partners:
            replacements.setdefault(old.key, []).append(_spelling(partners[old], reorders))
        elif old.encloses:
            replacements.setdefault(old.key, []).append("")
    unplaced = [code for code in ours if code not in partners.values()]
    return _wrap(_replace(target, replacements), segment, unplaced)


def _is_icu_branch(text: str, match: re.Match[str]) -> bool:
    return match[0][0] == "{" and bool(_ICU_SELECTOR.search(text, 0, match.start()))


def _role(code: str, text: str) -> Role:
    if _WEBLATE.fullmatch(code):
        return Role.UNKNOWN
    tag = _TAG_NAME.match(code)
    if tag is None or code.endswith("/>"):
        return Role.STANDALONE
    if code.startswith("</"):
        return Role.CLOSING if f"<{tag[1]}" in text else Role.STANDALONE
    return Role.OPENING if f"</{tag[1]}>" in text else Role.STANDALONE


def _surplus(
    placeholders: list[Placeholder], others: list[Placeholder], may_repeat: bool
) -> list[Placeholder]:
    unmatched = Counter(other.key for other in others)
    surplus = []
    for placeholder in placeholders:
        if not unmatched[placeholder.key]:
            surplus.append(placeholder)
        elif not may_repeat:
            unmatched[placeholder.key] -= 1
    return surplus


def _partners(
    segment: str, ours: list[Placeholder], source: str, theirs: list[Placeholder]
) -> dict[Placeholder, Placeholder]:
    """The segment's placeholder for each of the source's that has one: in order if they are as
    many, and else where the words round them agree."""
    if len(ours) == len(theirs) and all(map(_may_replace, ours, theirs)):
        return dict(zip(theirs, ours, strict=True))
    our_tokens = _tokens(segment, ours)
    their_tokens = _tokens(source, theirs)
    partners = {}
    edits = Levenshtein.opcodes(_shapes(our_tokens), _shapes(their_tokens))
    for block in edits.as_matching_blocks():
        for step in range(block.size):
            new = our_tokens[block.a + step]
            old = their_tokens[block.b + step]
            if isinstance(new, Placeholder) and isinstance(old, Placeholder):
                partners[old] = new
    return partners


def _may_replace(new: Placeholder, old: Placeholder) -> bool:
    return new.role == old.role or Role.UNKNOWN in (new.role, old.role)


def _tokens(text: str, placeholders: list[Placeholder]) -> list[str | Placeholder]:
    tokens: list[str | Placeholder] = []
    reached = 0
    for placeholder in placeholders:
        tokens += [*_WORD.findall(text[reached : placeholder.start].lower()), placeholder]
        reached = placeholder.end
    return [*tokens, *_WORD.findall(text[reached:].lower())]


def _shapes(tokens: list[str | Placeholder]) -> list[str]:
    """Words as they are, and placeholders by kind."""
    return [
        token if isinstance(token, str) else token.role.name if token.encloses else "CODE"
        for token in tokens
    ]


def _variables(placeholders: list[Placeholder]) -> list[str]:
    return [placeholder.key for placeholder in placeholders if not placeholder.encloses]


def _spelling(placeholder: Placeholder, reorders: bool) -> str:
    """Out of their order, printf's variables need their numbers."""
    needs_number = reorders and _PRINTF.fullmatch(placeholder.text)
    return placeholder.key if needs_number else placeholder.text


def _replace(target: str, replacements: dict[str, list[str]]) -> str:
    """A placeholder that the target has more often than the source takes the last of its list."""
    pieces = []
    reached = 0
    for old in find_placeholders(target):
        waiting = replacements.get(old.key, [old.text])
        new = waiting.pop(0) if len(waiting) > 1 else waiting[0]
        pieces += [target[reached : old.start], new]
        reached = old.end
    return "".join(pieces) + target[reached:]


def _wrap(target: str, segment: str, unplaced: list[Placeholder]) -> str:
    """Add the pairs of tags that enclose the whole segment."""
    start = 0
    end = len(segment)
    waiting = list(unplaced)
    while len(waiting) > 1:
        first = waiting.pop(0)
        last = waiting.pop()
        at_edges = first.start == start and last.end == end
        if not at_edges or not _are_a_pair(first, last, segment):
            break
        start = first.end
        end = last.start
    return segment[:start] + target + segment[end:]


def _are_a_pair(first: Placeholder, last: Placeholder, segment: str) -> bool:
    return first.role == Role.OPENING and segment.find(f"</{first.name}>", first.end) == last.start
