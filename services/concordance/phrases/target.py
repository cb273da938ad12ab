"""All that wording needs of one target language."""

from functools import lru_cache, partial

from services.concordance.index import PositionalIndex
from shared.grammar import grammar
from shared.grammar.phrases import read_phrase
from shared.pack.pack import Pack

# Ready translations that are kept parsed, at about 1 KB each.
REMEMBERED_PHRASES = 5000


class TargetLanguage:
    """Open it with `pack.store`, so that it lives as long as the pack."""

    def __init__(self, pack: Pack, code: str) -> None:
        self.grammar = grammar(pack, code)
        self.index = pack.store(PositionalIndex, code)
        self.read = lru_cache(REMEMBERED_PHRASES)(partial(read_phrase, self.grammar))
