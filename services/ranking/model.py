"""The ranker's weights: one network for words and one for pairs."""

from dataclasses import dataclass
from pathlib import Path

from shared.learning.network import Network
from shared.learning.weights import dump_networks, read_networks

SHIPPED = Path(__file__).with_name("weights.json")


@dataclass(frozen=True)
class Weights:
    """The networks that score a word's translations, and pairs of them."""

    words: Network
    pairs: Network

    def dumps(self) -> str:
        return dump_networks({"words": self.words, "pairs": self.pairs})


def read_weights(path: Path) -> Weights:
    networks = read_networks(path, required=("words", "pairs"))
    return Weights(networks["words"], networks["pairs"])
