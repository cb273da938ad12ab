"""Answers key presses. It keeps no session: any replica gives the same answer to a request."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from services.completion.live.exact import ExactMatchFirst
from services.completion.live.mixture import (
    MIXTURE_WEIGHTS,
    MixturePredictor,
    MixtureShortlists,
    load_mixture,
)
from services.completion.live.model import learn
from services.completion.network import WEIGHTS
from services.completion.offers import Completer
from services.completion.predictor import ModelPredictor, load_networks
from services.completion.sentence import SourceSentence
from services.completion.stores.files import DiskFiles
from services.completion.stores.model import CompletionModel
from services.completion.tokens import has_tokens
from services.completion.transtype import TransType, TransTypeTables
from shared.contracts.completion import LEXICONS, METHODS, KeyPress, Offers, RecentUnit
from shared.errors import BadRequest, PackError
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import vocabulary
from shared.text import language

# Sentences kept ready in each worker, for each direction: more serves more translators at once, at
# about 2 MB each.
OPEN_SENTENCES = 32
# Words that no pack knows load the lemmatiser, which would otherwise hold up somebody's key.
_WARMING_TEXT = "Qxzqing щщъющий."


class DirectionCompleter:
    """Completes sentences from one direction of a pack, and keeps the latest ready.

    What is learned from live memories is kept under the very units that it came from. So only a
    caller who sends those units can be answered from it.
    """

    def __init__(
        self, model: CompletionModel, weights: Path = WEIGHTS, mixture: Path = MIXTURE_WEIGHTS
    ) -> None:
        self.model = model
        self._weights = weights
        self._mixture = mixture
        self._learned = lru_cache(OPEN_SENTENCES)(self._open_learned)
        self._transtype = lru_cache(OPEN_SENTENCES)(self._open_transtype)

    def complete(self, request: KeyPress) -> Offers:
        _check(request, has_memory=self.model.memory is not None)
        if not has_tokens(self.model.source, request.text):
            return Offers([])
        if request.method == "transtype":
            return Offers(self._transtype(request.text).complete(request))
        return Offers(self._learned(request.text, tuple(request.recent)).complete(request))

    def _open_learned(self, text: str, recent: tuple[RecentUnit, ...]) -> Completer:
        networks = load_networks(self._weights)
        from_pack = ModelPredictor(SourceSentence(self.model, text), networks)
        if not recent:
            return Completer(from_pack)
        model = learn(self.model.source.code, self.model.target.code, recent)
        live = ModelPredictor(SourceSentence(model, text), networks)
        mixed = MixturePredictor(MixtureShortlists(from_pack, live), load_mixture(self._mixture))
        return Completer(ExactMatchFirst(mixed) if live.exact_match else mixed)

    def _open_transtype(self, text: str) -> TransType:
        return TransType(SourceSentence(self.model, text), self._transtype_tables)

    @cached_property
    def _transtype_tables(self) -> TransTypeTables:
        return TransTypeTables(self.model.files)


class CompletionService:
    """Completes from the pack that a request names, and from the units that it brings."""

    def __init__(self, home: PackHome | None) -> None:
        self._home = home
        self._without_pack = lru_cache(OPEN_SENTENCES)(_open_without_pack)

    def complete(self, request: KeyPress) -> Offers:
        if request.pack:
            if self._home is None:
                raise PackError(
                    "The completion service has no pack. Give it the one that the others have."
                )
            pack = self._home.open(request.pack)
            return pack.store(_open_direction, request.source, request.target).complete(request)
        _check(request, has_memory=False)
        if not has_tokens(language(request.source), request.text):
            return Offers([])
        recent = tuple(request.recent)
        completer = self._without_pack(request.source, request.target, request.text, recent)
        return Offers(completer.complete(request))

    def warm(self, pack: Pack | None) -> None:
        if pack is None:
            return
        recent = [RecentUnit(_WARMING_TEXT, _WARMING_TEXT)]
        for pair in pack.summary.directions:
            self.complete(
                KeyPress(pack.id, pair.source, pair.target, _WARMING_TEXT, "Q", recent=recent)
            )


def _check(request: KeyPress, has_memory: bool) -> None:
    _check_name("method", request.method, METHODS)
    _check_name("lexicon", request.lexicon, LEXICONS)
    if request.method == "transtype" and not has_memory:
        raise BadRequest(
            f"The method transtype needs a memory in the pack, which has none for {request.source} "
            f"to {request.target}. Add one to the recipe, or use the method learned.",
            code="no_memory",
        )


def _check_name(field: str, name: str, known: Sequence[str]) -> None:
    if name not in known:
        raise BadRequest(f"There is no {field} {name!r}. Use one of: {', '.join(known)}.")


def _open_without_pack(
    source: str, target: str, text: str, recent: tuple[RecentUnit, ...]
) -> Completer:
    live = ModelPredictor(SourceSentence(learn(source, target, recent), text), load_networks())
    return Completer(ExactMatchFirst(live) if live.exact_match else live)


def _open_direction(pack: Pack, source: str, target: str) -> DirectionCompleter:
    pairs = [(direction.source, direction.target) for direction in pack.summary.directions]
    if (source, target) not in pairs:
        raise BadRequest(f"This pack does not translate {source} to {target}.", code="unknown_pair")
    files = DiskFiles(pack.root / "completion" / f"{source}-{target}")
    sources = vocabulary(pack, source)
    targets = vocabulary(pack, target)
    model = CompletionModel(files, sources.language, targets.language, sources.readings)
    return DirectionCompleter(model)
