"""Make a candidate of a combination, saying how each of its words was reached."""

from typing import NamedTuple

from shared.contracts.query import Candidate, Channel
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

_DESCRIPTIONS: dict[int, str] = {
    Channel.GLOSS: "dictionary phrases",
    Channel.ENTRY: "dictionary phrase",
    Channel.NEGATED_ANTONYM: "dictionary, across a negation",
    Channel.COGNATE: "similar spelling",
    Channel.SOURCE_FAMILY: "derivation, translates {source}",
    Channel.TARGET_FAMILY: "derivation of {target}",
    Channel.ROUND_TRIP: "translates the synonym {source}",
    Channel.SIMILAR_SOURCE: "translates the similar word {source}",
    Channel.SIMILAR_TARGET: "similar to {target}",
    Channel.CROSS_LINGUAL: "used in similar contexts",
    Channel.MEMORY: "memory",
    Channel.MEMORY_FAMILY: "memory, by derivation",
}


class ExplainedWord(NamedTuple):
    """A word of a class, and how it was reached."""

    lemma: int
    via: str
    direct: bool
    needs_negation: bool
    tag: str


class Reasons:
    """Explains the combinations of one request, each word of a class only once."""

    def __init__(self, request: Rank, source: Vocabulary, target: Vocabulary) -> None:
        self._request = request
        self._source = source
        self._target = target
        self._explained: dict[tuple[int, int], ExplainedWord] = {}

    def candidate(self, score: float, places: dict[int, int], frequency: int) -> Candidate:
        candidate = Candidate(
            ids=[], score=score, direct=True, via=[], tags=[], frequency=frequency
        )
        for number, place in places.items():
            if (number, place) not in self._explained:
                self._explained[number, place] = self.explain(number, place)
            word = self._explained[number, place]
            if word.needs_negation and candidate.negated < 0:
                candidate.negated = len(candidate.ids)
            candidate.ids.append(word.lemma)
            candidate.via.append(word.via)
            candidate.direct &= word.direct
            if word.tag and word.tag not in candidate.tags:
                candidate.tags.append(word.tag)
        return candidate

    def explain(self, number: int, place: int) -> ExplainedWord:
        request = self._request
        own = request.chosen.classes[number]
        word = request.words[number]
        lemma = own.ids.item(place)
        channel = own.channels.item(place)
        description = self._describe(channel, own.via.item(place))
        return ExplainedWord(
            lemma=lemma,
            via=f"{word.text} → {self._target.spellings[lemma]}: {description}",
            direct=channel == Channel.DIRECT,
            needs_negation=word.negated != (channel == Channel.NEGATED_ANTONYM),
            tag=request.compared.classes[number].tags[place] if request.compared else "",
        )

    def _describe(self, channel: int, via: int) -> str:
        if channel == Channel.DIRECT:
            names = [name for bit, name in enumerate(self._request.dictionaries) if via >> bit & 1]
            return f"dictionary ({', '.join(names)})" if names else "the same name"
        description = _DESCRIPTIONS[channel]
        if "{source}" in description:
            return description.format(source=self._source.spellings[via])
        if "{target}" in description:
            return description.format(target=self._target.spellings[via])
        return description
