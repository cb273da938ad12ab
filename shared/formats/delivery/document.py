"""What every kind of document has: segments to translate, and a way to save them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, NamedTuple

from shared.errors import BadRequest, FileError
from shared.formats.delivery.tags import InlineTag, TaggedSegment
from shared.formats.files.source import Source
from shared.languages import canonical, fit, is_language


class SegmentState(StrEnum):
    """How far a segment's translation has come."""

    UNTRANSLATED = "untranslated"
    NEEDS_REVIEW = "needs-review"
    TRANSLATED = "translated"


@dataclass(frozen=True)
class DocumentSegment:
    """A segment as an editor shows it: tags as text, and no space round it."""

    source: str
    target: str = ""
    state: SegmentState = SegmentState.UNTRANSLATED
    key: str = ""  # what tells it from others with the same source: msgctxt, resname
    note: str = ""  # the file's comments for the translator
    plural: str = ""  # the numbers that a plural form is for: "2, 3, 4, 22…"
    tags: tuple[InlineTag, ...] = ()  # those of the source, with its variables, in order


class SegmentEdit(NamedTuple):
    """A segment's new translation. An empty one takes the old one out."""

    target: str
    state: SegmentState = SegmentState.TRANSLATED


class OtherDocumentLanguages(FileError):
    """A bilingual file in another direction than was asked. `source` and `target` are its own."""

    source: str
    target: str


class Document(ABC):
    """An open file. Saving does not change it, so it can be saved again with other edits."""

    format: ClassVar[str]
    media_type: ClassVar[str]

    def __init__(self, file: Source, source: str, target: str) -> None:
        self.name = file.filename
        self.source = canonical(source)
        self.target = canonical(target)
        self.segments: list[DocumentSegment] = []
        self.caveats: list[str] = []  # what saving does not keep, to be told beforehand
        self._original = file.data()
        self._tagged: list[TaggedSegment] = []

    def tag_fault(self, index: int, target: str) -> str:
        """Why a translation's tags cannot be written into the file; empty if they can."""
        return self._tagged[index].fault(target)

    def save(self, edits: Mapping[int, SegmentEdit]) -> bytes:
        """The file with these translations in it, each under its index in `segments`."""
        changes = {}
        for index, edit in sorted(edits.items()):
            self._check(index, edit.target)
            segment = self.segments[index]
            change = _tidied(edit)
            if change != SegmentEdit(segment.target, segment.state):
                changes[index] = change
        return self._write(changes) if changes else self._original

    @abstractmethod
    def _write(self, edits: dict[int, SegmentEdit]) -> bytes:
        """Each edit changes something, and its tags are sound."""

    def _add(
        self,
        tagged: TaggedSegment,
        *,
        needs_review: bool = False,
        key: str = "",
        note: str = "",
        plural: str = "",
    ) -> None:
        state = SegmentState.NEEDS_REVIEW if needs_review else SegmentState.TRANSLATED
        segment = DocumentSegment(
            source=tagged.source,
            target=tagged.target,
            state=state if tagged.target else SegmentState.UNTRANSLATED,
            key=key,
            note=note,
            plural=plural,
            tags=tagged.tags(),
        )
        self.segments.append(segment)
        self._tagged.append(tagged)

    def _fits(self, source: str, target: str) -> bool:
        """Whether languages that the file states are the document's. One left out fits any."""
        sides = ((self.source, source), (self.target, target))
        return all(fit(wanted, stated) for wanted, stated in sides if is_language(stated))

    def _other_languages(self, file: Source, source: str, target: str) -> OtherDocumentLanguages:
        source = canonical(source) if is_language(source) else self.source
        if is_language(target):
            target = canonical(target)
            held = f"is from {source} to {target}"
        else:
            target = self.source if fit(source, self.target) else self.target
            held = f"is in {source}"
        error = OtherDocumentLanguages(
            file.name, f"it {held}, not from {self.source} to {self.target}."
        )
        error.source = source
        error.target = target
        return error

    def _check(self, index: int, target: str) -> None:
        if not 0 <= index < len(self.segments):
            raise BadRequest(
                f"{self.name} has {len(self.segments):,} segments, and no index {index}.",
                code="unknown_segment",
            )
        if fault := self.tag_fault(index, target):
            raise BadRequest(f"Segment {index + 1:,}: {fault}", code="bad_tags")


def plain_segment(source: str, target: str) -> DocumentSegment:
    """A segment of a file that is only read, such as a table."""
    state = SegmentState.TRANSLATED if target else SegmentState.UNTRANSLATED
    return DocumentSegment(source, target, state, tags=TaggedSegment.plain(source).tags())


def _tidied(edit: SegmentEdit) -> SegmentEdit:
    target = edit.target.strip(" \t\r\n")
    if not target:
        return SegmentEdit("", SegmentState.UNTRANSLATED)
    is_done = edit.state == SegmentState.TRANSLATED
    return SegmentEdit(target, SegmentState.TRANSLATED if is_done else SegmentState.NEEDS_REVIEW)
