"""Build: a translation memory with its words linked."""

import numpy as np

from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Indices, Numbers, hashes
from services.completion.stores.tables import Spellings
from services.completion.training.material import Aligned
from services.completion.training.texts import TargetForms
from shared.text import language

# A weaker link leaves its target word unlinked: lower links more function words, and more of them
# wrongly.
LEAST_STRENGTH = 0.35


class Bitext:
    """Tokens are known by their places in `source.ids` and `target.ids`. Target sentences end with
    BOUNDARY."""

    def __init__(self, memory: Aligned, forms: TargetForms) -> None:
        side, links = memory.source, memory.links
        self.source, self.target = side.text.sentences, forms.memory
        self.owners = self.source.owners()
        self.spellings = Spellings.of(side.text.types, side.lemmas, language(side.code)).at(
            self.source.ids
        )
        words = np.flatnonzero(self.target.ids != BOUNDARY)
        self.link_sources: Indices = links.source
        self.link_targets: Indices = words[links.target]
        self.link_strengths: Numbers = links.strength
        self.linked = self._strongest()
        self.affiliated = self._affiliate()
        self.last_linked = self._last_linked()
        self.copied = (self.linked >= 0) & (
            hashes(forms.folded)[self.target.ids] == self.spellings.forms[self.linked]
        )

    def unlinked_shares(self) -> Numbers:
        unlinked = np.bincount(self.target.ids[self.linked < 0], minlength=self.target.size)
        return np.asarray(unlinked / (self.target.frequencies() + 1))

    def _strongest(self) -> Indices:
        """The source token that each target token translates, or -1."""
        best = np.full(len(self.target.ids), LEAST_STRENGTH, self.link_strengths.dtype)
        np.maximum.at(best, self.link_targets, self.link_strengths)
        won = self.link_strengths == best[self.link_targets]
        linked = np.full(len(best), -1)
        np.maximum.at(linked, self.link_targets[won], self.link_sources[won])
        return linked

    def _affiliate(self) -> Indices:
        """A source token for every target token: an unlinked word leads up to the next linked
        one."""
        anchors = self.linked.copy()
        anchors[self.target.offsets[1:] - 1] = self.source.offsets[1:] - 1
        places = np.flatnonzero(anchors >= 0)
        return anchors[np.repeat(places, np.diff(places, prepend=-1))]

    def _last_linked(self) -> Indices:
        """For each target token, the source token last translated before it, or -1."""
        stops = (self.linked >= 0) | (self.target.ids == BOUNDARY)
        latest = np.maximum.accumulate(np.where(stops, np.arange(len(stops)), -1))
        return np.roll(self.linked[latest], 1)
