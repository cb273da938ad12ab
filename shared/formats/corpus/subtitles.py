"""What is said in subtitles: SubRip, WebVTT, SubViewer and SubStation Alpha."""

import html
import re
from collections.abc import Iterable, Iterator

from shared.formats import limits
from shared.formats.files.source import Source

# Lines in a cue, which has two or three. More mean that this is not subtitles.
LONGEST_CUE = 100
# The fields of a SubStation event before its text.
_EVENT_FIELDS = 9

_TIMING = re.compile(r"\s*[\d:]{4,12}[,.]\d+ *(-->|,) *[\d:]{4,12}[,.]\d+")
_STYLE = re.compile(r"</?[A-Za-z][^<>]*>|<[\d:.]+>|\{\\[^{}]*\}")
_NEW_SPEAKER = re.compile(r"[-–—]\s*(?=\D)")
_ENDS_SENTENCE = re.compile(r"""[.!?…♪。！？]["'”’»)\]]*$""")


def subtitles(file: Source) -> Iterator[str]:
    """A sentence that runs over several cues is joined, and two speakers in one are parted."""
    is_substation = "[script info]" in file.opening.lower()
    cues = _events(file) if is_substation else _cues(file)
    pending = ""
    for speech in (speech for cue in cues for speech in _speeches(cue)):
        is_open = 0 < len(pending) < limits.LONGEST_UNIT and not _ENDS_SENTENCE.search(pending)
        if is_open and (speech[0].islower() or pending.endswith(",")):
            pending += f" {speech}"
        else:
            yield pending
            pending = speech
    yield pending


def _cues(file: Source) -> Iterator[list[str]]:
    """The lines after each timing. Numbers, notes and styles stand before one, or have none."""
    cue: list[str] | None = None
    for number, line in enumerate(file.lines(lenient=True), 1):
        if _TIMING.match(line):
            # After an empty cue, or with no empty line between two, a number has joined the first.
            if cue:
                yield cue[:-1] if cue[-1].strip().isdecimal() else cue
            cue = []
        elif cue is not None and line.strip():
            cue.append(line)
            if len(cue) > LONGEST_CUE:
                raise file.error(f"a subtitle has more than {LONGEST_CUE} lines.", number)
        elif cue:
            yield cue
            cue = None
    if cue:
        yield cue


def _events(file: Source) -> Iterator[list[str]]:
    for line in file.lines(lenient=True):
        fields = line.split(",", _EVENT_FIELDS)
        # With \p1, the text is a drawing.
        if line.startswith("Dialogue:") and len(fields) > _EVENT_FIELDS and "\\p1" not in line:
            text = re.sub(r"\{[^{}]*\}", "", fields[-1])
            yield re.split(r"\\[Nn]", text.replace("\\h", " "))


def _speeches(cue: Iterable[str]) -> list[str]:
    speeches: list[list[str]] = [[]]
    for line in cue:
        text = html.unescape(_STYLE.sub("", line)).strip()
        if dash := _NEW_SPEAKER.match(text):
            speeches.append([text[dash.end() :]])
        else:
            speeches[-1].append(text)
    return list(filter(None, (" ".join(lines).strip() for lines in speeches)))
