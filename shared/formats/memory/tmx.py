"""Translation Memory eXchange, versions 1.1 to 1.4."""

from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import Element, inner_text, language_of, local_name, records
from shared.formats.languages import base_code, closest, full_code, lacking
from shared.formats.records import Unit

_NATIVE_CODE = ("bpt", "ept", "ph", "it", "ut")


class Sides:
    """Chooses the source and the target among the languages of each record in a multilingual
    file."""

    def __init__(self, source: str, target: str) -> None:
        self.asked = source, target
        self.present: set[str] = set()
        self.found = False
        self._last: tuple[tuple[str, ...], tuple[str | None, str | None]] = (), (None, None)

    def choose(self, codes: tuple[str, ...]) -> tuple[str | None, str | None]:
        # Nearly every record has the languages of the one before it.
        if codes != self._last[0]:
            self._last = codes, self._choose(codes)
        return self._last[1]

    def _choose(self, codes: tuple[str, ...]) -> tuple[str | None, str | None]:
        self.present.update(codes)
        first, second = (
            self._unless_borrowed(*side)
            for side in zip(_closest(codes, *self.asked), self.asked, strict=True)
        )
        self.found = self.found or None not in (first, second)
        return first, second

    def _unless_borrowed(self, code: str | None, wanted: str) -> str | None:
        """pt-PT stands in for pt-BR only in a file that has no pt-BR, and never when regions are
        the point."""
        if (
            code is None
            or full_code(code) in (full_code(wanted), base_code(wanted))
            or full_code(wanted) == base_code(wanted)
        ):
            return code
        is_regional = base_code(self.asked[0]) == base_code(self.asked[1])
        return None if is_regional or full_code(wanted) in map(full_code, self.present) else code

    def check(self, file: Source) -> None:
        if self.present and not self.found:
            raise file.error(lacking(*self.asked, self.present))


def _closest(codes: tuple[str, ...], source: str, target: str) -> tuple[str | None, str | None]:
    first = closest(source, codes, target)
    return first, closest(target, [code for code in codes if code != first], source)


def read_tmx(file: Source, source: str, target: str) -> Iterator[Unit]:
    """A unit with a source and no target comes with an empty one."""
    sides = Sides(source, target)
    for unit in records(file, "tu"):
        variants: dict[str, list[Element]] = {}
        for variant in unit.iterchildren("{*}tuv"):
            variants.setdefault(language_of(variant), []).append(variant)
        first, second = sides.choose(tuple(variants))
        if first is None:
            file.skip(f"without {source}" if variants else "empty")
            continue
        text = _segment(variants[first][0])
        # Several variants in one language are alternative translations.
        for translation in [""] if second is None else map(_segment, variants[second]):
            yield Unit(text, translation)
    sides.check(file)


def _segment(variant: Element) -> str:
    for segment in variant.iterchildren("{*}seg"):
        return inner_text(segment, lambda tag: local_name(tag) in _NATIVE_CODE)
    return ""
