"""gettext catalogues and templates. A plural message is a segment for each of its forms."""

import codecs
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from shared.formats.delivery.document import Document, SegmentEdit, SegmentState
from shared.formats.delivery.plurals import plural_forms, usual_rule
from shared.formats.delivery.po_entries import PoEntry, read_entries, string_lines
from shared.formats.delivery.splices import UTF8, Splice, encoding_of, line_end, spliced
from shared.formats.delivery.tags import TaggedSegment
from shared.formats.files.source import Source
from shared.formats.languages import named_language
from shared.formats.options import is_encoding
from shared.languages import is_language, same_language

_UTF8_TYPE = "text/plain; charset=UTF-8"


class _Form(NamedTuple):
    """Where a segment stands."""

    entry: PoEntry
    keyword: str


class PoDocument(Document):
    """Only translations, their fuzzy flags and what the header lacks for them are ever changed."""

    format = "po"
    media_type = "text/x-gettext-translation"

    def __init__(self, file: Source, source: str, target: str) -> None:
        super().__init__(file, source, target)
        self.name = re.sub(r"(?i)\.pot$", ".po", self.name)
        self._text = file.text()
        self._line_end = line_end(self._text)
        entries = read_entries(file, self._text)
        messages = [entry for entry in entries if entry.get("msgid")]
        headers = [entry for entry in entries if not entry.get("msgid") + entry.get("msgctxt")]
        self._header = headers[0] if headers else None
        self._check_languages(file, messages)
        stated_rule = self._field("Plural-Forms")
        self._needs_rule = not plural_forms(stated_rule)
        self._rule = usual_rule(self.target) if self._needs_rule else stated_rule
        self._plurals = plural_forms(self._rule)
        self._forms: list[_Form] = []
        for entry in messages:
            self._read_entry(entry)

    def _field(self, name: str) -> str:
        header = self._header.get("msgstr") if self._header else ""
        match = re.search(rf"(?im)^{name}:(.*)", header)
        return match[1].strip() if match else ""

    def _check_languages(self, file: Source, messages: list[PoEntry]) -> None:
        source = self._field("X-Source-Language")
        team = self._field("X-Poedit-Language") or self._field("Language-Team").partition("<")[0]
        target = self._field("Language") or named_language(team) or ""
        # A template is often left with the language of its originals.
        is_template = not any(lines.text for entry in messages for lines in entry.translations)
        if not is_language(target) or (is_template and same_language(target, self.source)):
            target = ""
        self._needs_language = not target or not self._field("Language")
        if not self._fits(source, target):
            raise self._other_languages(file, source or "en", target)

    def _read_entry(self, entry: PoEntry) -> None:
        note = "\n".join(comment.text[2:].strip() for comment in entry.comments_marked("#.", "# "))
        is_fuzzy = "fuzzy" in entry.flags
        context = entry.get("msgctxt")
        if "msgid_plural" not in entry.strings:
            tagged = TaggedSegment.plain(entry.get("msgid"), entry.get("msgstr"))
            if tagged.source:
                self._add(tagged, needs_review=is_fuzzy, key=context, note=note)
                self._forms.append(_Form(entry, "msgstr"))
            return
        for number, form in enumerate(self._plurals):
            keyword = f"msgstr[{number}]"
            plural = entry.get("msgid_plural").strip() and not form.is_singular
            source = entry.get("msgid_plural" if plural else "msgid")
            tagged = TaggedSegment.plain(source, entry.get(keyword))
            key = f"{context}[{number}]"
            self._add(tagged, needs_review=is_fuzzy, key=key, note=note, plural=form.numbers)
            self._forms.append(_Form(entry, keyword))

    def _write(self, edits: dict[int, SegmentEdit]) -> bytes:
        splices: list[Splice] = []
        for _, group in groupby(enumerate(self._forms), lambda item: id(item[1].entry)):
            indices = [index for index, _ in group]
            if any(index in edits for index in indices):
                splices += self._write_entry(indices, edits)
        fields = {}
        if self._needs_language:
            fields["Language"] = self.target.replace("-", "_")
        if self._needs_rule and any(self.segments[index].plural for index in edits):
            fields["Plural-Forms"] = self._rule
        charset = self._field("Content-Type").partition("charset=")[2]
        encoding = encoding_of(self._original, self._text, charset)
        if not encoding or not all(encoding.holds(edit.target) for edit in edits.values()):
            encoding = UTF8
        # Also where the header is wrong already: gettext would misread what is added.
        if encoding.name == "utf-8" and not _is_utf8(charset):
            fields["Content-Type"] = _UTF8_TYPE
        if fields:
            splices.insert(0, self._set_fields(fields))
        return encoding.encode(spliced(self._text, splices))

    def _write_entry(self, indices: list[int], edits: dict[int, SegmentEdit]) -> Iterator[Splice]:
        entry = self._forms[indices[0]].entry
        strings = []
        for index in indices:
            keyword = self._forms[index].keyword
            if index in edits and edits[index].target != self.segments[index].target:
                text = self._tagged[index].padded(edits[index].target)
                strings.append(string_lines(keyword, text, self._line_end))
            elif old := entry.strings.get(keyword):
                strings.append(self._text[old.start : old.end])
            else:
                strings.append(string_lines(keyword, "", self._line_end))
        old_strings = entry.translations
        yield Splice(old_strings[0].start, old_strings[-1].end, self._line_end.join(strings))
        # A message with some forms missing would show an empty text for their numbers.
        states = {edits.get(index, self.segments[index]).state for index in indices}
        is_fuzzy = SegmentState.NEEDS_REVIEW in states or len(states) > 1
        if is_fuzzy != ("fuzzy" in entry.flags):
            yield from self._set_fuzzy(entry, is_fuzzy)

    def _set_fuzzy(self, entry: PoEntry, is_fuzzy: bool) -> Iterator[Splice]:
        flags = ["fuzzy"] * is_fuzzy + [flag for flag in entry.flags if flag != "fuzzy"]
        # `#|` gives the source that a fuzzy translation was made for.
        stale = entry.comments_marked("#,") if is_fuzzy else entry.comments_marked("#,", "#|")
        following = [*entry.comments_marked("#,", "#|"), *entry.strings.values()][0]
        if flags:
            line = f"#, {', '.join(flags)}{self._line_end}"
            yield Splice(following.start, following.start, line)
        for comment in stale:
            is_two = self._text.startswith("\r\n", comment.end)
            yield Splice(comment.start, min(comment.end + 1 + is_two, len(self._text)), "")

    def _set_fields(self, fields: dict[str, str]) -> Splice:
        header = self._header.get("msgstr") if self._header else ""
        lines = [line for line in header.split("\n") if line]
        for name, value in fields.items():
            names = [line.partition(":")[0].lower() for line in lines]
            at = names.index(name.lower()) if name.lower() in names else len(lines)
            lines[at : at + 1] = [f"{name}: {value}"]
        strings = string_lines("msgstr", "\n".join(lines) + "\n", self._line_end)
        if not self._header:
            return Splice(0, 0, self._line_end.join(['msgid ""', strings, "", ""]))
        old = self._header.translations
        return Splice(old[0].start, old[-1].end, strings)


def _is_utf8(charset: str) -> bool:
    return is_encoding(charset) and codecs.lookup(charset).name == "utf-8"
