"""Make a candidate of a combination, saying how each of its words was reached."""

from shared.contracts.bigrams import TIGHT, one_share
from shared.contracts.query import Candidate, Channel
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

_WAYS: dict[int, str] = {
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


class Reasons:
    def __init__(self, request: Rank, source: Vocabulary, target: Vocabulary) -> None:
        self._request, self._source, self._target = request, source, target
        self._known: dict[tuple[int, int], tuple[int, str, bool, bool, str]] = {}
        self._shapes = (
            request.verified.crossings[0].shapes if len(request.chosen.classes) == 2 else None
        )

    def candidate(self, score: float, places: dict[int, int], frequency: int) -> Candidate:
        candidate = Candidate([], score, True, [], [], frequency=frequency)
        for word in places.items():
            lemma, via, direct, negated, tag = self._known.get(word) or self._explain(*word)
            if negated and candidate.negated < 0:
                candidate.negated = len(candidate.ids)
            candidate.ids.append(lemma)
            candidate.via.append(via)
            candidate.direct &= direct
            if tag and tag not in candidate.tags:
                candidate.tags.append(tag)
        if self._shapes is not None and len(places) == 2:
            candidate.verified = round(
                frequency * one_share(self._shapes.item(places[0], places[1]), TIGHT)
            )
        return candidate

    def _explain(self, number: int, place: int) -> tuple[int, str, bool, bool, str]:
        """A word of a class: its lemma, how it was reached, whether directly, whether it needs a
        negation, its tag."""
        request = self._request
        own, word = request.chosen.classes[number], request.words[number]
        lemma, channel = own.ids.item(place), own.channels.item(place)
        via = f"{word.text} → {self._target.spellings[lemma]}: {self._way(channel, own.via.item(place))}"
        tag = request.compared.tags[number][place] if request.compared else ""
        known = (
            lemma,
            via,
            channel == Channel.DIRECT,
            word.negated != (channel == Channel.NEGATED_ANTONYM),
            tag,
        )
        return self._known.setdefault((number, place), known)

    def _way(self, channel: int, via: int) -> str:
        if channel == Channel.DIRECT:
            books = [name for bit, name in enumerate(self._request.dictionaries) if via >> bit & 1]
            return f"dictionary ({', '.join(books)})" if books else "the same name"
        way = _WAYS[channel]
        if "{source}" in way:
            return way.format(source=self._source.spellings[via])
        return way.format(target=self._target.spellings[via]) if "{target}" in way else way
