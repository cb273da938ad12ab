"""Answers key presses. It keeps no session: any replica gives the same answer to a request."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from services.completion.network import WEIGHTS
from services.completion.offers import Completer
from services.completion.predictor import ModelPredictor, load_networks
from services.completion.sentence import SourceSentence
from services.completion.stores.files import DiskFiles
from services.completion.stores.model import CompletionModel
from services.completion.tokens import has_tokens
from services.completion.transtype import TransType, TransTypeTables
from shared.contracts.completion import LEXICONS, METHODS, KeyPress, Offers
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import vocabulary

# Sentences kept ready in each worker, for each direction: more serves more translators at once, at
# about 2 MB each.
OPEN_SENTENCES = 32
# Words that no pack knows load the lemmatiser, which would otherwise hold up somebody's key.
_WARMING_TEXT = "Qxzqing щщъющий."


class DirectionCompleter:
    """Completes sentences in one direction, and keeps the latest ready."""

    def __init__(self, model: CompletionModel, weights: Path = WEIGHTS) -> None:
        self.model = model
        self._weights = weights
        self._learned = lru_cache(OPEN_SENTENCES)(self._open_learned)
        self._transtype = lru_cache(OPEN_SENTENCES)(self._open_transtype)

    def complete(self, request: KeyPress) -> Offers:
        _check_name("method", request.method, METHODS)
        _check_name("lexicon", request.lexicon, LEXICONS)
        if request.method == "transtype" and self.model.memory is None:
            raise BadRequest(
                f"The method transtype needs a memory, and this pack has none for {request.source} "
                f"to {request.target}. Add one to the recipe, or use the method learned.",
                code="no_memory",
            )
        if not has_tokens(self.model.source, request.text):
            return Offers([])
        if request.method == "transtype":
            return Offers(self._transtype(request.text).complete(request))
        return Offers(self._learned(request.text).complete(request))

    def _open_learned(self, text: str) -> Completer:
        sentence = SourceSentence(self.model, text)
        return Completer(ModelPredictor(sentence, load_networks(self._weights)))

    def _open_transtype(self, text: str) -> TransType:
        return TransType(SourceSentence(self.model, text), self._transtype_tables)

    @cached_property
    def _transtype_tables(self) -> TransTypeTables:
        return TransTypeTables(self.model.files)


class CompletionService:
    """Completes from the pack that a request names."""

    def __init__(self, home: PackHome) -> None:
        self.home = home

    def complete(self, request: KeyPress) -> Offers:
        pack = self.home.open(request.pack)
        return pack.store(_open_direction, request.source, request.target).complete(request)

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            self.complete(KeyPress(pack.id, direction.source, direction.target, _WARMING_TEXT, "Q"))


def _check_name(field: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise BadRequest(f"There is no {field} {name!r}. Use one of: {', '.join(known)}.")


def _open_direction(pack: Pack, source: str, target: str) -> DirectionCompleter:
    pairs = [(direction.source, direction.target) for direction in pack.summary.directions]
    if (source, target) not in pairs:
        raise BadRequest(f"This pack does not translate {source} to {target}.", code="unknown_pair")
    files = DiskFiles(pack.root / "completion" / f"{source}-{target}")
    sources = vocabulary(pack, source)
    targets = vocabulary(pack, target)
    model = CompletionModel(files, sources.language, targets.language, sources.readings)
    return DirectionCompleter(model)
