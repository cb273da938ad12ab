"""How a language's corpus uses each lemma: its word class, its forms and its usual neighbours."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from shared.arrays import FloatArray, IntArray
from shared.errors import PackError
from shared.pack.stores import Strings, load_array

FORMAT_VERSION = 1
FACTS = "usage.json"
WORD_CLASSES = 4
# Shares are stored as bytes, of which this is the whole.
WHOLE = 255
# The columns of a profile: a content word of each class, an article, and then each link.
ARTICLE_COLUMN = WORD_CLASSES
FIRST_LINK_COLUMN = WORD_CLASSES + 1
# Links (prepositions, mostly) that a language may have. More are rare, and widen every profile.
MOST_LINKS = 40
PROFILE_WIDTH = FIRST_LINK_COLUMN + MOST_LINKS


def usage_folder(code: str) -> str:
    """It lies among the vocabularies, which every service has."""
    return f"vocabulary/usage/{code}"


@dataclass(frozen=True)
class Usage:
    """Tables by lemma id. The later ones have the common lemmas, then a row for the rest."""

    links: list[int]  # the lemmas of the profiles' links
    classes: IntArray  # the share of each word class
    verb_kinds: IntArray  # as the grammar's `verb_kind` gives them
    paradigms: Strings | Sequence[str]  # the commonest forms and their counts, between tabs
    plural_shares: FloatArray  # NaN where it is not known
    cues: FloatArray  # how often each of the grammar's cues comes before the cited form
    cases: IntArray  # for each of the grammar's `case_links`, the share of each case after it
    before: FloatArray  # profiles: the share of each kind of neighbour on one side
    after: FloatArray

    @classmethod
    def open(cls, folder: Path) -> "Usage":
        try:
            facts = json.loads((folder / FACTS).read_bytes())
            version = facts["format"]
        except (OSError, ValueError, KeyError) as error:
            raise PackError(
                f"{folder / FACTS} cannot be read ({error}). Build it again."
            ) from error
        if version != FORMAT_VERSION:
            raise PackError(
                f"{folder} has format {version}, and this release reads {FORMAT_VERSION}. "
                "Upgrade Mot Juste, or build the pack again."
            )
        return cls(
            links=facts["links"],
            classes=load_array(folder / "classes.npy"),
            verb_kinds=load_array(folder / "verb_kinds.npy"),
            paradigms=Strings(folder / "paradigms.txt"),
            plural_shares=load_array(folder / "plural_shares.npy"),
            cues=load_array(folder / "cues.npy"),
            cases=load_array(folder / "cases.npy"),
            before=load_array(folder / "before.npy"),
            after=load_array(folder / "after.npy"),
        )

    @classmethod
    def empty(cls) -> "Usage":
        """For a pack that awaits `motjuste upgrade`."""
        profile = np.zeros((1, PROFILE_WIDTH), np.float32)
        return cls(
            links=[],
            classes=np.zeros((0, WORD_CLASSES), np.uint8),
            verb_kinds=np.zeros(1, np.uint8),
            paradigms=[],
            plural_shares=np.full(1, np.nan, np.float32),
            cues=np.zeros((1, 0), np.float32),
            cases=np.zeros((1, 0, 0), np.uint8),
            before=profile,
            after=profile,
        )

    def forms(self, lemma: int) -> dict[str, int]:
        """A lemma's folded forms with their counts, the commonest first."""
        if not 0 <= lemma < len(self.paradigms) or not self.paradigms[lemma]:
            return {}
        fields = self.paradigms[lemma].split("\t")
        return dict(zip(fields[::2], map(int, fields[1::2]), strict=True))

    def verb_kind(self, lemma: int) -> int:
        return int(self.verb_kinds[lemma]) if 0 <= lemma < len(self.verb_kinds) else 0

    def plural_share(self, lemma: int) -> float | None:
        share = float(self.plural_shares[self._row(lemma)])
        return None if np.isnan(share) else share

    def cue_shares(self, lemma: int) -> list[float]:
        shares: list[float] = self.cues[self._row(lemma)].tolist()
        return shares

    def case_shares(self, lemma: int, link: int) -> list[float]:
        """Empty if the corpus does not tell."""
        row = self.cases[self._row(lemma)]
        shares = row[link].tolist() if link < len(row) else []
        return [share / WHOLE for share in shares] if any(shares) else []

    def _row(self, lemma: int) -> int:
        last = len(self.plural_shares) - 1
        return lemma if 0 <= lemma < last else last
