"""Build: a memory's tokens as the model numbers them, each tied to a token of the other side."""

import numpy as np

from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import hashes
from services.completion.stores.tables import SourceHashes
from services.completion.training.material import AlignedMemory
from services.completion.training.texts import TargetForms
from shared.arrays import BoolArray, FloatArray, IntArray

# A weaker link leaves its target word unlinked: lower links more function words, and more of them
# wrongly.
LEAST_STRENGTH = 0.35


class LinkedBitext:
    """Tokens are known by their places in `source.ids` and `target.ids`.

    Target sentences end with BOUNDARY.
    """

    def __init__(self, memory: AlignedMemory, forms: TargetForms) -> None:
        side = memory.source
        self.source = side.text.sentences
        self.target = forms.memory
        self.owners: IntArray = self.source.owners()
        self.hashes = SourceHashes.of(side.text.types, side.lemmas, side.rules).at(self.source.ids)

        words = np.flatnonzero(self.target.ids != BOUNDARY)
        self.link_sources: IntArray = memory.links.source
        self.link_targets: IntArray = words[memory.links.target]
        self.link_strengths: FloatArray = memory.links.strength

        # These have an entry for each target token.
        self.linked = self._strongest()
        self.affiliated = self._affiliate()
        self.last_linked = self._last_linked()
        spelt_alike = hashes(forms.folded)[self.target.ids] == self.hashes.forms[self.linked]
        self.copied: BoolArray = (self.linked >= 0) & spelt_alike

    def unlinked_shares(self) -> FloatArray:
        """For each form, the share of its uses that translate no source word."""
        unlinked = np.bincount(self.target.ids[self.linked < 0], minlength=self.target.size)
        return np.asarray(unlinked / (self.target.frequencies() + 1))

    def _strongest(self) -> IntArray:
        """The source token that each target token translates, or -1."""
        best = np.full(len(self.target.ids), LEAST_STRENGTH, self.link_strengths.dtype)
        np.maximum.at(best, self.link_targets, self.link_strengths)
        won = self.link_strengths == best[self.link_targets]
        linked = np.full(len(best), -1)
        np.maximum.at(linked, self.link_targets[won], self.link_sources[won])
        return linked

    def _affiliate(self) -> IntArray:
        """A source token for every target token: an unlinked word leads to the next linked one."""
        anchors = self.linked.copy()
        anchors[self.target.offsets[1:] - 1] = self.source.offsets[1:] - 1
        places = np.flatnonzero(anchors >= 0)
        return anchors[np.repeat(places, np.diff(places, prepend=-1))]

    def _last_linked(self) -> IntArray:
        """For each target token, the source token last translated before it, or -1."""
        stops = (self.linked >= 0) | (self.target.ids == BOUNDARY)
        latest = np.maximum.accumulate(np.where(stops, np.arange(len(stops)), -1))
        return np.roll(self.linked[latest], 1)
