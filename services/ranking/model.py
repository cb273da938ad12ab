"""The ranker's weights: a network for words, one for pairs and one for whole phrases."""

from dataclasses import dataclass
from pathlib import Path

from shared.learning.network import Network
from shared.learning.weights import dump_networks, read_networks

SHIPPED = Path(__file__).with_name("weights.json")


@dataclass(frozen=True)
class Weights:
    """The first two make a shortlist, and the last ranks it."""

    words: Network
    pairs: Network
    phrases: Network

    def dumps(self) -> str:
        return dump_networks({"words": self.words, "pairs": self.pairs, "phrases": self.phrases})


def read_weights(path: Path) -> Weights:
    """A file without a network for phrases, as `tune` once wrote them, gets the shipped one."""
    networks = read_networks(path, required=("words", "pairs"))
    phrases = networks.get("phrases") or read_networks(SHIPPED, required=("phrases",))["phrases"]
    return Weights(networks["words"], networks["pairs"], phrases)
