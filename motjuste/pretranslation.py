"""Fills a document's empty segments from memories, and counts them by match band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gateway.client.answers import MatchDict
from gateway.client.fields import ContextDict
from gateway.client.methods import ApiClient
from gateway.schemas import MAX_BATCH, MAX_SENTENCE
from shared.contracts.memory import LONGEST_TEXT
from shared.errors import MotJusteError
from shared.formats.delivery import Document, SegmentEdit, SegmentState
from shared.matching.scoring import EXACT, NEVER_APPLIED
from shared.text.tokens import PLACEHOLDER

# Lower fills more, with matches that may have lost a placeholder or be of another region.
USUAL_MIN_MATCH = NEVER_APPLIED + 1
# Asked for a segment. More outlasts more matches whose tags do not fit, and takes longer.
CANDIDATES = 5

ALREADY_TRANSLATED = "already translated"
IN_CONTEXT = "in context"
NO_MATCH = "no match"
# The bands that the trade quotes by, each under its least score.
SCORE_BANDS = {100: "100%", 95: "95-99%", 85: "85-94%", 75: "75-84%", 0: "under 75%"}
BANDS = (ALREADY_TRANSLATED, IN_CONTEXT, *SCORE_BANDS.values(), NO_MATCH)


@dataclass(frozen=True)
class FillRules:
    """Which matches to use, and which to trust."""

    memories: Sequence[str]
    glossaries: Sequence[str]  # a match with one of their forbidden terms is passed over
    min_match: int = USUAL_MIN_MATCH
    review_exact: bool = False  # trust only matches in context


@dataclass
class BandCount:
    """How much source text is in a band, without its tags and spaces."""

    segments: int = 0
    words: int = 0
    characters: int = 0

    def add(self, source: str) -> None:
        words = PLACEHOLDER.sub(" ", source).split()
        self.segments += 1
        self.words += sum(any(map(str.isalnum, word)) for word in words)
        self.characters += sum(map(len, words))


@dataclass
class Pretranslation:
    """The edits to save, and what to report."""

    edits: dict[int, SegmentEdit] = field(default_factory=dict)
    bands: dict[str, BandCount] = field(
        default_factory=lambda: {band: BandCount() for band in BANDS}
    )
    warnings: list[str] = field(default_factory=list)

    def count(self, state: SegmentState) -> int:
        return sum(edit.state == state for edit in self.edits.values())

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


def pretranslate(client: ApiClient, document: Document, rules: FillRules) -> Pretranslation:
    """A segment that has any translation, even a draft, is left as it is."""
    result = Pretranslation()
    wanted = []
    for index, segment in enumerate(document.segments):
        if segment.target:
            result.bands[ALREADY_TRANSLATED].add(segment.source)
        elif len(segment.source) > MAX_SENTENCE:
            result.bands[NO_MATCH].add(segment.source)
            result.warn(f"Segment {index + 1:,} has over {MAX_SENTENCE:,} characters to match.")
        else:
            wanted.append(index)
    every_match = _find_matches(client, document, wanted, rules, result)
    for index, matches in zip(wanted, every_match, strict=True):
        usable = [match for match in matches if not document.tag_fault(index, match["target"])]
        if matches and not usable:
            result.warn(f"Segment {index + 1:,} has matches, but their tags do not fit it.")
        result.bands[_band(usable)].add(document.segments[index].source)
        if usable:
            state = _state(document, index, usable, rules)
            result.edits[index] = SegmentEdit(usable[0]["target"], state)
    return result


def _find_matches(
    client: ApiClient,
    document: Document,
    indices: list[int],
    rules: FillRules,
    result: Pretranslation,
) -> Iterator[list[MatchDict]]:
    for start in range(0, len(indices), MAX_BATCH):
        batch = indices[start : start + MAX_BATCH]
        answer = client.segments(
            [document.segments[index].source for index in batch],
            document.source,
            document.target,
            contexts=[_context(document, index) for index in batch],
            memories=rules.memories,
            glossaries=rules.glossaries,
            expressions=0,
            matches=CANDIDATES,
            min_match=rules.min_match,
        )
        if answer["degraded"]:
            raise MotJusteError(
                f"The pack's memory could not be consulted, without {', '.join(answer['degraded'])}"
                ". Nothing was written. Try again."
            )
        for warning in answer.get("warnings", ()):
            result.warn(warning)
        yield from (segment["matches"] for segment in answer["segments"])


def _context(document: Document, index: int) -> ContextDict:
    """As the web page stores it with a confirmed segment."""
    segments = document.segments
    before = segments[index - 1].source if index else ""
    after = segments[index + 1].source if index + 1 < len(segments) else ""
    return ContextDict(
        key=segments[index].key[:LONGEST_TEXT],
        before=before[:LONGEST_TEXT],
        after=after[:LONGEST_TEXT],
    )


def _band(matches: list[MatchDict]) -> str:
    if not matches:
        return NO_MATCH
    if matches[0].get("in_context"):
        return IN_CONTEXT
    return next(band for least, band in SCORE_BANDS.items() if matches[0]["score"] >= least)


def _state(
    document: Document, index: int, matches: list[MatchDict], rules: FillRules
) -> SegmentState:
    if matches[0].get("in_context"):
        return SegmentState.TRANSLATED
    segment = document.segments[index]
    exact_targets = {match["target"] for match in matches if match["score"] == EXACT}
    # gettext gives a message a context, or plural forms, just where one source has several targets.
    depends_on_context = bool(segment.plural) or (document.format == "po" and bool(segment.key))
    if len(exact_targets) != 1 or depends_on_context or rules.review_exact:
        return SegmentState.NEEDS_REVIEW
    return SegmentState.TRANSLATED
