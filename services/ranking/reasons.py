"""Say how each target word was reached."""

from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

_WAYS: dict[int, str] = {
    Channel.GLOSS: "dictionary phrases",
    Channel.ENTRY: "dictionary phrase",
    Channel.FLIPPED: "dictionary, across a negation",
    Channel.COGNATE: "similar spelling",
    Channel.SOURCE_FAMILY: "derivation, translates {source}",
    Channel.TARGET_FAMILY: "derivation of {target}",
    Channel.ROUND_TRIP: "translates the synonym {source}",
    Channel.SIMILAR_SOURCE: "translates the similar word {source}",
    Channel.SIMILAR_TARGET: "similar to {target}",
    Channel.ACROSS: "used in similar contexts",
    Channel.MEMORY: "memory",
    Channel.MEMORY_FAMILY: "memory, by derivation",
}


class Reasons:
    def __init__(self, request: Rank, source: Vocabulary, target: Vocabulary) -> None:
        self._request, self._source, self._target = request, source, target
        self._known: dict[tuple[int, int], str] = {}

    def of(self, number: int, place: int) -> str:
        if (number, place) not in self._known:
            own = self._request.chosen.classes[number]
            way = self._way(own.channels.item(place), own.via.item(place))
            word = self._target.spellings[own.ids.item(place)]
            self._known[number, place] = f"{self._request.words[number].text} → {word}: {way}"
        return self._known[number, place]

    def _way(self, channel: int, via: int) -> str:
        if channel == Channel.DIRECT:
            books = [name for bit, name in enumerate(self._request.dictionaries) if via >> bit & 1]
            return f"dictionary ({', '.join(books)})" if books else "the same name"
        way = _WAYS[channel]
        if "{source}" in way:
            return way.format(source=self._source.spellings[via])
        return way.format(target=self._target.spellings[via]) if "{target}" in way else way
