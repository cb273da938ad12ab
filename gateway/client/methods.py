"""One method a route. A subclass says how a call reaches the routes."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import IO, Any, Literal, Unpack, cast

import orjson

from gateway.client import answers
from gateway.client import fields as takes
from shared.contracts.owned import NAME_PATTERN
from shared.errors import BadRequest, FileError, MotJusteError

# Between looks at a long import: shorter ends the wait sooner, and spends more of the rate limit.
IMPORT_POLL_SECONDS = 0.5


@dataclass(frozen=True)
class ApiCall:
    """A request to a route."""

    method: str
    path: str
    body: Mapping[str, object] | None = None  # sent as JSON
    query: Mapping[str, Any] = field(default_factory=dict)
    file: IO[bytes] | None = None  # sent as the form's field `file`
    file_name: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)

    def json(self) -> bytes | None:
        try:
            return None if self.body is None else orjson.dumps(self.body, default=_as_list)
        except TypeError as error:
            detail = f"The request cannot be written as JSON ({error}). Give plain values."
            raise BadRequest(detail, code="invalid_request") from error


class ApiClient(ABC):
    """Every method raises MotJusteError, with the code that the route gives."""

    @abstractmethod
    def _send(self, call: ApiCall) -> bytes:
        """The body of a successful answer."""

    def directions(self) -> list[answers.DirectionDict]:
        """The directions that the pack translates."""
        return cast(list[answers.DirectionDict], self._get("/v1/languages")["directions"])

    def suggest(
        self, text: str, source: str, target: str, **fields: Unpack[takes.SuggestFields]
    ) -> answers.SuggestionsDict:
        """Equivalents for a phrase, as POST /v1/suggest."""
        answer = self._post("/v1/suggest", source, target, text=text, **fields)
        return cast(answers.SuggestionsDict, answer)

    def segments(
        self,
        segments: Sequence[str],
        source: str,
        target: str,
        **fields: Unpack[takes.SegmentFields],
    ) -> answers.SegmentsDict:
        """The matches and hard expressions of up to 100 segments, as POST /v1/segments."""
        answer = self._post("/v1/segments", source, target, segments=segments, **fields)
        return cast(answers.SegmentsDict, answer)

    def complete(
        self, text: str, source: str, target: str, **fields: Unpack[takes.CompleteFields]
    ) -> answers.CompletionsDict:
        """Ways to go on from the `prefix` of a sentence's translation, as POST /v1/complete."""
        answer = self._post("/v1/complete", source, target, text=text, **fields)
        return cast(answers.CompletionsDict, answer)

    def check(
        self,
        segments: Sequence[takes.TranslationDict],
        source: str,
        target: str,
        **fields: Unpack[takes.CheckFields],
    ) -> answers.CheckDict:
        """What is wrong with up to 100 translations, as POST /v1/check."""
        answer = self._post("/v1/check", source, target, segments=segments, **fields)
        return cast(answers.CheckDict, answer)

    def concordance(
        self, text: str, language: str, **fields: Unpack[takes.SentenceFields]
    ) -> answers.SentencesDict:
        """The corpus's sentences that hold a phrase, as GET /v1/concordance."""
        answer = self._get("/v1/concordance", text=text, language=language, **fields)
        return cast(answers.SentencesDict, answer)

    def search_memories(
        self, text: str, source: str, target: str, **fields: Unpack[takes.MemorySearchFields]
    ) -> answers.ConcordanceDict:
        """The units that hold a phrase, with its translation marked, as GET /v1/memory."""
        answer = self._get("/v1/memory", text=text, source=source, target=target, **fields)
        return cast(answers.ConcordanceDict, answer)

    def glossaries(self) -> list[answers.GlossaryDict]:
        """Your glossaries."""
        return cast(list[answers.GlossaryDict], self._get("/v1/glossaries")["glossaries"])

    def create_glossary(
        self, name: str, source: str, target: str, entries: Sequence[takes.NewEntryDict] = ()
    ) -> answers.GlossaryChangeDict:
        """Raises `glossary_exists` if the name is taken."""
        answer = self._post("/v1/glossaries", source, target, name=name, entries=entries)
        return cast(answers.GlossaryChangeDict, answer)

    def entries(
        self, name: str, **fields: Unpack[takes.EntrySearchFields]
    ) -> answers.EntryPageDict:
        """A page of a glossary's entries, in alphabetical order."""
        return cast(answers.EntryPageDict, self._get(f"{_glossary(name)}/entries", **fields))

    def edit_glossary(
        self,
        name: str,
        *,
        add: Sequence[takes.NewEntryDict | answers.EntryDict] = (),
        remove: Sequence[takes.NewEntryDict | answers.EntryDict] = (),
        version: str | None = None,
    ) -> answers.GlossaryChangeDict:
        """Remove some entries and add others, as one change. With a `version`, the change is
        refused if the glossary has another by now."""
        keys = [
            {side: text for side, text in entry.items() if side in ("source", "target")}
            for entry in remove
        ]
        answer = self._patch(f"{_glossary(name)}/entries", version, add=add, remove=keys)
        return cast(answers.GlossaryChangeDict, answer)

    def import_glossary(
        self, name: str, file: str | PathLike[str], **fields: Unpack[takes.GlossaryImportFields]
    ) -> answers.GlossaryChangeDict:
        """Import a TBX file or a table, all of it or nothing."""
        answer = self._upload(f"{_glossary(name)}/import", Path(file), fields)
        return cast(answers.GlossaryChangeDict, answer)

    def export_glossary(
        self, name: str, format: Literal["tbx", "csv", "tsv", "xlsx"] = "tbx"
    ) -> bytes:
        """A glossary as a file's content."""
        return self._send(ApiCall("GET", f"{_glossary(name)}/export", query={"format": format}))

    def delete_glossary(self, name: str) -> None:
        """Delete a glossary with all its entries."""
        self._send(ApiCall("DELETE", _glossary(name)))

    def memories(self) -> list[answers.MemoryDict]:
        """Your live memories."""
        return cast(list[answers.MemoryDict], self._get("/v1/memories")["memories"])

    def create_memory(
        self, name: str, source: str, target: str, units: Sequence[takes.NewUnitDict] = ()
    ) -> answers.MemoryChangeDict:
        """Raises `memory_exists` if the name is taken."""
        answer = self._post("/v1/memories", source, target, name=name, units=units)
        return cast(answers.MemoryChangeDict, answer)

    def units(self, name: str, **fields: Unpack[takes.UnitSearchFields]) -> answers.UnitPageDict:
        """A page of a live memory's units, the last stored first."""
        return cast(answers.UnitPageDict, self._get(f"{_memory(name)}/units", **fields))

    def edit_memory(
        self,
        name: str,
        *,
        add: Sequence[takes.NewUnitDict | answers.UnitDict] = (),
        remove: Sequence[str] = (),
        version: str | None = None,
    ) -> answers.MemoryChangeDict:
        """Remove some units by id and add others, as one change. With a `version`, the change is
        refused if the memory has another by now."""
        answer = self._patch(f"{_memory(name)}/units", version, add=add, remove=remove)
        return cast(answers.MemoryChangeDict, answer)

    def import_memory(
        self, name: str, file: str | PathLike[str], **fields: Unpack[takes.MemoryImportFields]
    ) -> answers.ImportDict:
        """Import a file of any format of memories, all of it or nothing, and wait for the end."""
        job: answers.ImportDict = self._upload(f"{_memory(name)}/import", Path(file), fields)
        while job["state"] not in ("done", "failed"):
            time.sleep(IMPORT_POLL_SECONDS)
            job = self._get(f"{_memory(name)}/imports/{job['id']}")
        if job["state"] == "failed":
            raise MotJusteError(job["detail"] or "", code=job["code"], status=job["status"])
        return job

    def export_memory(self, name: str) -> bytes:
        """A live memory as the content of a TMX file."""
        return self._send(ApiCall("GET", f"{_memory(name)}/export"))

    def delete_memory(self, name: str) -> None:
        """Delete a live memory with all its units."""
        self._send(ApiCall("DELETE", _memory(name)))

    def _ask(self, call: ApiCall) -> Any:
        return orjson.loads(self._send(call))

    def _get(self, path: str, /, **query: object) -> Any:
        return self._ask(ApiCall("GET", path, query=query))

    def _post(self, path: str, source: str, target: str, /, **body: object) -> Any:
        return self._ask(ApiCall("POST", path, {"source": source, "target": target, **body}))

    def _patch(self, path: str, version: str | None, /, **body: object) -> Any:
        headers = {} if version is None else {"If-Match": f'"{version}"'}
        return self._ask(ApiCall("PATCH", path, body, headers=headers))

    def _upload(self, path: str, file: Path, query: Mapping[str, object]) -> Any:
        try:
            stream = file.open("rb")
        except OSError as error:
            raise FileError(file, f"it cannot be read ({error.strerror}).") from error
        with stream:
            return self._ask(ApiCall("POST", path, query=query, file=stream, file_name=file.name))


def _as_list(value: Any) -> list[object]:
    """Any collection may stand for a list."""
    return list(value)


def _glossary(name: str) -> str:
    return f"/v1/glossaries/{_checked(name)}"


def _memory(name: str) -> str:
    return f"/v1/memories/{_checked(name)}"


def _checked(name: str) -> str:
    """A name with a slash in it would reach another route."""
    if not re.fullmatch(NAME_PATTERN, name):
        detail = f"{name!r} is not a name. Use up to 64 Latin letters, digits, dots, - and _."
        raise BadRequest(detail, code="invalid_request")
    return name
