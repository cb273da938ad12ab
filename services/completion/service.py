"""Answers key presses from a pack. It keeps no session: any replica gives the same answer to the
same request."""

from functools import cached_property, lru_cache
from pathlib import Path

from services.completion.network import WEIGHTS
from services.completion.offers import Completer
from services.completion.predictor import Predictor, networks
from services.completion.sentence import Sentence
from services.completion.stores.model import Model
from services.completion.transtype import TransType, WordModel
from services.completion.writing import pattern
from shared.contracts.completion import LEXICONS, METHODS, KeyPress, Offers
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import vocabulary

# Sentences kept ready in each worker, for each direction: more serves more translators at once, at
# about 2 MB each.
OPEN_SENTENCES = 32


class Direction:
    def __init__(self, model: Model, weights: Path = WEIGHTS) -> None:
        self.model = model
        self._learned = lru_cache(OPEN_SENTENCES)(
            lambda text: Completer(Predictor(Sentence(model, text), networks(weights)))
        )
        self._transtype = lru_cache(OPEN_SENTENCES)(
            lambda text: TransType(Sentence(model, text), self._word_model)
        )

    def complete(self, request: KeyPress) -> Offers:
        for name, value, known in (
            ("method", request.method, METHODS),
            ("lexicon", request.lexicon, LEXICONS),
        ):
            if value not in known:
                raise BadRequest(f"There is no {name} {value!r}. Use one of: {', '.join(known)}.")
        if request.method == "transtype" and self.model.memory is None:
            detail = f"The method transtype needs a memory, and this pack has none for {request.source} to {request.target}."
            raise BadRequest(
                f"{detail} Add one to the recipe, or use the method learned.", code="no_memory"
            )
        if not pattern(self.model.source).search(request.text):
            return Offers([])
        method = self._transtype if request.method == "transtype" else self._learned
        return Offers(method(request.text).complete(request))

    @cached_property
    def _word_model(self) -> WordModel:
        return WordModel(self.model)


class CompletionService:
    def __init__(self, home: PackHome) -> None:
        self.home = home

    def complete(self, request: KeyPress) -> Offers:
        return (
            self.home.open(request.pack)
            .store(_open, request.source, request.target)
            .complete(request)
        )

    def warm(self, pack: Pack) -> None:
        for each in pack.summary.directions:
            # A word that no pack knows loads the lemmatiser, which would otherwise hold up
            # somebody's key.
            self.complete(KeyPress(pack.id, each.source, each.target, "Qxzqing щщъющий.", "Q"))


def _open(pack: Pack, source: str, target: str) -> Direction:
    if not any((each.source, each.target) == (source, target) for each in pack.summary.directions):
        raise BadRequest(f"This pack does not translate {source} to {target}.", code="unknown_pair")
    return Direction(
        Model(pack.root / "completion" / f"{source}-{target}", vocabulary(pack, source).readings)
    )
