"""The tools. Their docstrings and annotations are what the assistant reads."""

from collections.abc import Callable, Sequence
from typing import Annotated, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from gateway.assistants import shapes
from gateway.assistants.shapes import brief
from gateway.client.answers import GlossaryDict, MemoryDict
from gateway.client.fields import NewEntryDict, NewUnitDict
from gateway.client.methods import ApiClient
from gateway.owned import MOST_NAMED
from shared.errors import BadRequest
from shared.languages import Fit, fit

# More of each gives the assistant more evidence, and fills its context sooner.
SUGGESTIONS = 5
SUGGESTIONS_TO_COMPARE = 3
EXAMPLES = 1
LINES = 8
# Tells what an assistant stored from what a translator did.
AUTHOR = "assistant"

Source = Annotated[str, Field(description="The source language's code, such as ru.")]
Target = Annotated[str, Field(description="The target language's code, such as en or pt-BR.")]
Phrase = Annotated[str, Field(description="A word or a short phrase, in any inflection.")]
Sentence = Annotated[str, Field(description="The source sentence that the phrase stands in.")]
StringId = Annotated[str, Field(description="The string's id in its project, if it has one.")]
Names = Annotated[
    list[str] | None,
    Field(description="Their names. Left out: all the user's for the pair. Empty: none."),
]


class TranslationToCheck(TypedDict):
    """A source segment and its translation, with their tags. `key` is the string's id."""

    source: str
    target: str
    key: NotRequired[str]


class ReadingTools:
    """Each public method is a tool that changes nothing."""

    def __init__(self, client: ApiClient) -> None:
        self._client = client

    def list_resources(self) -> shapes.BriefResources:
        """List the language pairs that can be asked, and the user's glossaries and live
        translation memories."""
        resources = {
            "directions": self._client.directions(),
            "glossaries": self._client.glossaries(),
            "memories": self._client.memories(),
        }
        return brief(shapes.BriefResources, resources)

    def suggest(
        self,
        text: Phrase,
        source: Source,
        target: Target,
        context: Sentence = "",
        limit: int = SUGGESTIONS,
        examples: int = EXAMPLES,
        glossaries: Names = None,
        memories: Names = None,
    ) -> shapes.BriefSuggestions:
        """Find what native writers say for a source phrase of up to six content words: ranked
        equivalents with corpus counts and real sentences. Use it where a literal translation
        sounds wrong. It does not translate sentences."""
        answer = self._client.suggest(
            text,
            source,
            target,
            context=context,
            limit=limit,
            examples=examples,
            glossaries=_chosen(glossaries, self._client.glossaries, source, target),
            memories=_chosen(memories, self._client.memories, source, target),
        )
        return brief(shapes.BriefSuggestions, answer)

    def check_wording(
        self,
        text: Phrase,
        wordings: Annotated[
            list[str], Field(min_length=1, description="Your translations of the phrase.")
        ],
        source: Source,
        target: Target,
        context: Sentence = "",
        glossaries: Names = None,
        memories: Names = None,
    ) -> shapes.BriefWordings:
        """Weigh your own translations of a source phrase: whether the corpus attests each, how
        often and where, beside the best suggestions. A small corpus lacks many good phrases.
        Forbidden terms in your wordings are found by `check`, not here."""
        answer = self._client.suggest(
            text,
            source,
            target,
            context=context,
            wordings=wordings,
            limit=SUGGESTIONS_TO_COMPARE,
            examples=EXAMPLES,
            glossaries=_chosen(glossaries, self._client.glossaries, source, target),
            memories=_chosen(memories, self._client.memories, source, target),
        )
        return brief(shapes.BriefWordings, answer)

    def concordance(
        self,
        text: Phrase,
        source: Source,
        target: Target,
        limit: int = LINES,
        offset: int = 0,
        memories: Names = None,
    ) -> shapes.BriefUnits:
        """See how a source phrase was translated before: its renderings with counts, and the
        translation memories' units that hold it."""
        names = _chosen(memories, self._client.memories, source, target)
        answer = self._client.search_memories(
            text, source, target, limit=limit, offset=offset, memories=names
        )
        return brief(shapes.BriefUnits, answer)

    def search_corpus(
        self,
        text: Phrase,
        language: Annotated[str, Field(description="The phrase's language code, such as en.")],
        limit: int = LINES,
        offset: int = 0,
    ) -> shapes.BriefSentences:
        """See how a phrase is used in one language: the corpus's sentences that hold it."""
        answer = self._client.concordance(text, language, limit=limit, offset=offset)
        return brief(shapes.BriefSentences, answer)

    def look_up_segment(
        self,
        text: Annotated[str, Field(description="One source sentence or string, with its tags.")],
        source: Source,
        target: Target,
        key: StringId = "",
        glossaries: Names = None,
        memories: Names = None,
    ) -> shapes.BriefSegment:
        """Before translating a segment, get its translation memory matches, the glossary terms in
        it, and suggestions for its hard expressions."""
        answer = self._client.segments(
            [text],
            source,
            target,
            limit=SUGGESTIONS_TO_COMPARE,
            contexts=[{"key": key}],
            glossaries=_chosen(glossaries, self._client.glossaries, source, target),
            memories=_chosen(memories, self._client.memories, source, target),
        )
        return brief(shapes.BriefSegment, {**answer, **answer["segments"][0]})

    def check(
        self,
        segments: Annotated[list[TranslationToCheck], Field(description="Up to 100.")],
        source: Source,
        target: Target,
        glossaries: Names = None,
        memories: Names = None,
    ) -> shapes.BriefProblems:
        """After translating, find forbidden and missing terms, wrong numbers, lost placeholders,
        untranslated text and disagreement with the memories. It does not judge meaning."""
        answer = self._client.check(
            segments,
            source,
            target,
            glossaries=_chosen(glossaries, self._client.glossaries, source, target),
            memories=_chosen(memories, self._client.memories, source, target),
        )
        problems = [
            {"segment": number, **problem}
            for number, segment in enumerate(answer["segments"], 1)
            for problem in segment["problems"]
        ]
        return brief(shapes.BriefProblems, {**answer, "problems": problems})


class WritingTools:
    """Each public method is a tool that needs a key that may write."""

    def __init__(self, client: ApiClient) -> None:
        self._client = client

    def add_unit(
        self,
        memory: Annotated[str, Field(description="The live memory's name. It is made if new.")],
        text: Annotated[str, Field(description="The source segment, with its tags.")],
        translation: str,
        source: Source,
        target: Target,
        key: StringId = "",
    ) -> shapes.BriefChange:
        """Store a translation that the user has accepted, as not yet approved. It replaces the
        translation with the same text and `key`; with no `key`, it is kept beside any other."""
        unit = NewUnitDict(source=text, target=translation, key=key, author=AUTHOR)
        exists = _exists(memory, self._client.memories(), source, target)
        if exists:
            unit["source_language"] = source
            unit["target_language"] = target
            change = self._client.edit_memory(memory, add=[unit])
        else:
            change = self._client.create_memory(memory, source, target, [unit])
        return brief(shapes.BriefChange, {**change, "created": not exists})

    def add_term(
        self,
        glossary: Annotated[str, Field(description="The glossary's name. It is made if new.")],
        text: Annotated[str, Field(description="The source term, in its dictionary form.")],
        translation: str,
        source: Source,
        target: Target,
        forbidden: Annotated[bool, Field(description="The translation must not be used.")] = False,
        note: str = "",
    ) -> shapes.BriefChange:
        """Store a preferred or forbidden term that the user has decided on. It replaces the entry
        with the same text and translation."""
        entry = NewEntryDict(source=text, target=translation, forbidden=forbidden, note=note)
        exists = _exists(glossary, self._client.glossaries(), source, target)
        if exists:
            change = self._client.edit_glossary(glossary, add=[entry])
        else:
            change = self._client.create_glossary(glossary, source, target, [entry])
        return brief(shapes.BriefChange, {**change, "created": not exists})


def _fit(collection: GlossaryDict | MemoryDict, source: str, target: str) -> Fit:
    return fit(target, collection["target"]) if fit(source, collection["source"]) else Fit.NONE


def _chosen(
    names: list[str] | None,
    list_all: Callable[[], Sequence[GlossaryDict | MemoryDict]],
    source: str,
    target: str,
) -> list[str]:
    """Those named, or else all for the pair. Another region's are used only by name."""
    if names is not None:
        return names
    fitting = [one for one in list_all() if _fit(one, source, target) >= Fit.BASE]
    if len(fitting) > MOST_NAMED:
        raise BadRequest(
            f"There are over {MOST_NAMED} glossaries or memories from {source} to {target}. "
            "Name those to use in `glossaries` and `memories`."
        )
    fitting.sort(key=lambda one: _fit(one, source, target), reverse=True)
    return [one["name"] for one in fitting]


def _exists(
    name: str, collections: Sequence[GlossaryDict | MemoryDict], source: str, target: str
) -> bool:
    """Raises if it is there in other languages, as what is added would be stored the wrong way."""
    named = next((one for one in collections if one["name"] == name), None)
    if named and _fit(named, source, target) < Fit.BASE:
        raise BadRequest(
            f"{name!r} is from {named['source']} to {named['target']}, not from {source} to "
            f"{target}. Give another name."
        )
    return named is not None
