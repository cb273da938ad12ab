"""Which of a file's languages are the source and the target.

The variant asked for wins, then the base language. Another region stands in only if no file of the
input has anything better, and with a warning. Another script never does.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shared.formats.files.source import Source
from shared.formats.languages import lacking, named_language
from shared.formats.options import Report
from shared.formats.records import TranslationUnit
from shared.languages import Fit, canonical, closest, fit, same_language

# Lines at the top of a table, or of a catalogue, that may name its languages.
HEADER_LINES = 10
# Characters carried from one piece of a file to the next, so that no XML tag is cut in two.
LONGEST_TAG = 2000

_XML_FORMATS = ("tmx", "xliff", "tbx", "multiterm", "qt")
_HEADED_FORMATS = ("tsv", "csv", "text", "wordfast")
_LANGUAGE_HOLDER = re.compile(r"<(?:\w+:)?(?:tuv|langSe[tc]|language|file|xliff|TS)\s[^<>]*>")
_LANGUAGE_ATTRIBUTE = re.compile(r"""(?:lang|language|Lang)\s*=\s*["']([\w@-]+)""")
_CATALOGUE_LANGUAGE = re.compile(r'(?m)^"?Language: *([\w@-]+)')


class ChosenSides(NamedTuple):
    """The places of the source and the target among a record's languages, and their tags."""

    source: int | None
    target: int | None
    source_language: str
    target_language: str

    @property
    def is_pair(self) -> bool:
        return self.source is not None and self.target is not None


@dataclass
class _Seen:
    sides: ChosenSides
    count: int = 0


class VariantChooser:
    """Chooses the sides of each record in one file. Call `finish` after the last."""

    def __init__(self, file: Source, source: str, target: str) -> None:
        self._file = file
        self._source = source
        self._target = target
        self._seen: dict[tuple[str, ...], _Seen] = {}

    def choose(self, tags: tuple[str, ...], count: int = 1) -> ChosenSides:
        """`tags` are the languages of a record, or of `count` records."""
        seen = self._seen.get(tags)
        if seen is None:
            seen = self._seen[tags] = _Seen(self._sides(tags))
        seen.count += count
        return seen.sides

    def choose_stated(self, original: str, translation: str, count: int = 1) -> ChosenSides:
        """For a format with two sides. One whose language is not stated is what the other leaves.

        Its tag in the answer is empty.
        """
        tags = (original, translation)
        if tags not in self._seen:
            self._seen[tags] = _Seen(self._sides_of_two(original, translation))
        return self.choose(tags, count)

    def _sides_of_two(self, original: str, translation: str) -> ChosenSides:
        stated = original or translation
        is_source = fit(self._source, stated) >= fit(self._target, stated)
        is_target = fit(self._target, stated) >= fit(self._source, stated)
        tags = (
            original or (self._source if is_target else self._target),
            translation or (self._target if is_source else self._source),
        )
        sides = self._sides(tags)
        labels = {0: original, 1: translation, None: ""}
        return sides._replace(
            source_language=canonical(labels[sides.source]),
            target_language=canonical(labels[sides.target]),
        )

    def finish(self) -> None:
        """Report the variants that were read. Fails if no record had both sides."""
        pairs = [seen for seen in self._seen.values() if seen.sides.is_pair]
        present = {tag for tags in self._seen for tag in tags}
        if present and not pairs:
            raise self._file.other_languages(lacking(self._source, self._target, present))
        for seen in pairs:
            self._report(self._source, seen.sides.source_language, seen.count)
            self._report(self._target, seen.sides.target_language, seen.count)

    def warn_of_mislabelled(self) -> None:
        """Name the languages that stand in for a missing side, and never beside a whole pair."""
        paired = [tags for tags, seen in self._seen.items() if seen.sides.is_pair]
        regular = {canonical(tag) for tags in paired for tag in tags}
        suspects: Counter[str] = Counter()
        for tags, seen in self._seen.items():
            languages = list(map(canonical, tags))
            is_odd = len(set(languages)) == 1 or not regular.issuperset(languages)
            if len(tags) == 2 and is_odd and not seen.sides.is_pair:
                suspects[" and ".join(tag or "no language" for tag in languages)] += seen.count
        for labels, count in suspects.items():
            self._file.warn(
                f"the units labelled {labels} are left out ({count:,}). "
                f"If they are {self._source} and {self._target}, correct their labels."
            )

    def _report(self, wanted: str, tag: str, count: int) -> None:
        if not tag:
            return
        self._file.report.count_variant(wanted, tag, count)
        if fit(wanted, tag) is Fit.SIBLING:
            self._file.warn(f"it has no {wanted}, so its {tag} is read instead.")

    def _sides(self, tags: tuple[str, ...]) -> ChosenSides:
        source = self._place(tags, self._source, self._target, taken=None)
        target = self._place(tags, self._target, self._source, taken=source)
        return ChosenSides(
            source,
            target,
            "" if source is None else canonical(tags[source]),
            "" if target is None else canonical(tags[target]),
        )

    def _place(
        self, tags: tuple[str, ...], wanted: str, other: str, taken: int | None
    ) -> int | None:
        places: dict[str, int] = {}
        for place, tag in enumerate(tags):
            belongs_to_other = canonical(tag) == canonical(other) != canonical(wanted)
            if place != taken and not belongs_to_other:
                places.setdefault(tag, place)
        best = closest(wanted, places)
        if best is None:
            return None
        if fit(wanted, best) is Fit.SIBLING and not self._takes_sibling(wanted, other):
            return None
        return places[best]

    def _takes_sibling(self, wanted: str, other: str) -> bool:
        if same_language(wanted, other):
            return False  # the regions are the point
        return all(fit(wanted, tag) <= Fit.SIBLING for tag in self._file.input_languages())


def choose_for_file(
    file: Source, tags: Sequence[str], source: str, target: str, count: int = 1
) -> ChosenSides:
    """The sides of a file that states its languages once. Fails if it lacks one."""
    chooser = VariantChooser(file, source, target)
    sides = chooser.choose(tuple(tags), count)
    chooser.finish()
    return sides


def oriented(unit: TranslationUnit, sides: ChosenSides) -> TranslationUnit:
    """A unit of a two-sided format, the way round that was asked for and with its languages."""
    if sides.source == 1:
        # A doubtful translation must not come back as a source to be translated.
        unit = replace(unit, target="", uncoded=None) if unit.doubt else unit
        unit = unit.reversed()
    return replace(
        unit, source_language=sides.source_language, target_language=sides.target_language
    )


def stated_languages(file: Source, format: str) -> set[str]:
    """The tags that a file has anywhere, by a scan that is far quicker than reading it."""
    quiet = replace(file, report=Report())
    if format in _XML_FORMATS:
        holders = _language_holders(quiet.chunks(lenient=True))
        return {tag for holder in holders for tag in _LANGUAGE_ATTRIBUTE.findall(holder)}
    if format == "po":
        return set(_CATALOGUE_LANGUAGE.findall(file.opening)[:1])
    if format == "mo":
        return set(_CATALOGUE_LANGUAGE.findall(quiet.data().decode("latin-1"))[:1])
    if format in _HEADED_FORMATS:
        top = "\t".join(file.opening.split("\n")[:HEADER_LINES])
        labels = (cell.strip('"%') for cell in re.split("[\t,;|]", top))
        return set(filter(None, map(named_language, labels)))
    return set()


def _language_holders(pieces: Iterable[str]) -> Iterator[str]:
    carried = ""
    for piece in pieces:
        yield from set(_LANGUAGE_HOLDER.findall(carried + piece))
        carried = piece[-LONGEST_TAG:]
