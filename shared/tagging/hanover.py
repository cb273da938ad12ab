"""English, German and Dutch, with the trigram models that come inside HanTa, the Hanover Tagger.

HanTa's own decoder tries every tag at every word, and takes each unknown word apart afresh. This
one tries only the tags that a word can have and judges an unknown word by its ending, which is what
lets a build tag a whole memory.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

# Tags less likely than a word's best by this much, in nats, are not tried: more is slower and
# hardly better.
TAG_BEAM = 6.0
PATH_BEAM = 7.0
# Endings up to this long stand in for unknown words, once this many rare words have them.
LONGEST_ENDING = 6
LEAST_EXAMPLES = 4
# Words rarer than this (log probability) are the ones that resemble unknown words.
RARE = -11.0
# Nats for a capital inside a sentence to count as a name, where the ending suggests none.
UNKNOWN_NAME = -1.5
# Tags tried for an unknown word: more is slower and hardly better.
GUESSED_TAGS = 4
_UNSEEN = -25.0
_START = (0, 1)
# By the last two tags: a score, and all the tags.
_Paths = dict[tuple[int, int], tuple[float, tuple[int, ...]]]

# The model's file, and what its tags become, by their first letters. The first match counts; the
# rest are X.
TAG_SETS = {
    "en": (
        "en",
        """NN:NOUN NP:PROPN AJ:ADJ AT:DET DT:DET DPS:DET AV:ADV CJC:CCONJ CJ:SCONJ CRD:NUM ORD:ADJ
        PN:PRON EX:PRON PR:ADP PU:PUNCT VVG:GERUND VVN:PARTICIPLE VVD:PARTICIPLE VV:VERB V:AUX
        TO:PART XX:PART POS:PART ZZ:PROPN""",
    ),
    "de": (
        "ger",
        """NN:NOUN NE:PROPN FM:PROPN ADJ(A):ADJ ADJ:ADV ADV:ADV PROAV:ADV PWAV:ADV AP:ADP ART:DET
        CARD:NUM KON:CCONJ KO:SCONJ PDAT:DET PIAT:DET PPOSAT:DET PTK:PART P:PRON VV:VERB V:AUX
        $:PUNCT""",
    ),
    "nl": (
        "dutch",
        """N(soort:NOUN N(eigen:PROPN SPEC(vreemd:PROPN SPEC(afk:PROPN ADJ(prenom:ADJ ADJ(nom:NOUN
        ADJ:ADV BW:ADV LET:PUNCT LID:DET TW(rang:ADJ TW:NUM VG(neven:CCONJ VG:SCONJ VNW(bez:DET
        VNW(aanw,det:DET VNW(onbep,det:DET VNW:PRON VZ:ADP WW(inf,nom:NOUN WW(od,prenom:ADJ
        WW(vd,prenom:ADJ WW(od,nom:NOUN WW(vd,nom:NOUN WW:VERB""",
    ),
}


class Hanover:
    """Viterbi decoding with a beam, over HanTa's tables."""

    def __init__(self, code: str) -> None:
        from HanTa import HanoverTagger

        name, listed = TAG_SETS[code]
        # By its full path: given a bare name, HanTa would unpickle a file of that name in the
        # working directory.
        model = HanoverTagger.HanoverTagger(
            str(Path(HanoverTagger.__file__).with_name(f"morphmodel_{name}.pgz"))
        )
        self._words: dict[str, list[tuple[int, float]]] = model.cache  # log p(word, tag)
        self._priors: dict[int, float] = model.LP_wtag
        self._cases: dict[int, dict[bool, float]] = model.LP_case_t
        self._moves: dict[tuple[int, int], dict[int, float]] = model.LP_trans_word
        starts = [item.split(":") for item in listed.split()]
        self._universal = {
            tag: next(
                (universal for start, universal in starts if model.int2tag[tag].startswith(start)),
                "X",
            )
            for tag in self._priors
        }
        self._endings = self._count_endings()
        self._options = cache(self._find_options)

    def tag(self, tokens: Sequence[str]) -> list[str]:
        paths: _Paths = {_START: (0.0, ())}
        floor = -math.inf
        opening = True
        for token in tokens:
            options = self._options(token, opening)
            top = -math.inf
            longer: _Paths = {}
            opening = (opening and not token[0].isalnum()) or token in '.!?:"“„'
            for state, (score, path) in paths.items():
                if score < floor:
                    continue
                moves = self._moves.get(state) or {}
                for tag, emission in options:
                    total = score + moves.get(tag, _UNSEEN) + emission
                    reached = (state[1], tag)
                    if reached not in longer or total > longer[reached][0]:
                        longer[reached] = total, (*path, tag)
                        top = total if total > top else top
            paths = longer
            floor = top - PATH_BEAM
        return _settle_participles([self._universal[tag] for tag in max(paths.values())[1]])

    def tag_shares(self, word: str) -> dict[str, float]:
        capital = word[0].isupper()
        odds: dict[str, float] = defaultdict(float)
        for tag, score in self._joint(word.lower().replace("’", "'"), capital):
            odds[self._universal[tag]] += math.exp(score + self._cases[tag][capital])
        return {tag: share / sum(odds.values()) for tag, share in odds.items()}

    def commonness(self, word: str) -> float | None:
        return max((score for _, score in self._words.get(word.lower(), ())), default=_UNSEEN)

    def _find_options(self, token: str, opening: bool) -> list[tuple[int, float]]:
        """The tags that a token may have, with log p(token | tag) up to a constant."""
        joint = self._joint(token.lower().replace("’", "'"), token[0].isupper() and not opening)
        if not opening:
            joint = [(tag, score + self._cases[tag][token[0].isupper()]) for tag, score in joint]
        floor = max(score for _, score in joint) - TAG_BEAM
        return [(tag, score - self._priors[tag]) for tag, score in joint if score >= floor]

    def _joint(self, word: str, capital: bool) -> list[tuple[int, float]]:
        if not word[0].isalnum():
            return self._words.get(word) or self._words[","]
        if not any(map(str.isalpha, word)):
            return self._words["20"]
        word = word if word in self._words else word.removesuffix("'s")
        if known := [
            (tag, score) for tag, score in self._words.get(word, ()) if tag in self._priors
        ]:
            return known
        endings = (word[-length:] for length in range(LONGEST_ENDING, 0, -1))
        seen = next(
            (self._endings[ending] for ending in endings if ending in self._endings),
            self._endings[""],
        )
        guessed = {
            tag: math.log(count / seen.total()) for tag, count in seen.most_common(GUESSED_TAGS)
        }
        if capital or not word.isalpha():
            name = next(
                tag for tag, _ in self._endings[""].most_common() if self._universal[tag] == "PROPN"
            )
            guessed[name] = max(guessed.get(name, _UNSEEN), UNKNOWN_NAME)
        return list(guessed.items())

    def _count_endings(self) -> dict[str, Counter[int]]:
        endings: dict[str, Counter[int]] = defaultdict(Counter)
        for word, options in self._words.items():
            tag, score = max(options, key=lambda option: option[1], default=(0, 0.0))
            if score < RARE and tag in self._priors and word.isalpha():
                for length in range(min(LONGEST_ENDING, len(word) - 1) + 1):
                    endings[word[len(word) - length :]][tag] += 1
        return {ending: seen for ending, seen in endings.items() if seen.total() >= LEAST_EXAMPLES}


def _settle_participles(tags: list[str]) -> list[str]:
    """English participles are adjectives inside a noun phrase ("a confirmed case"), and verbs
    elsewhere."""
    for place, tag in enumerate(tags):
        if tag in ("GERUND", "PARTICIPLE"):
            before = tags[place - 1] if place else "ADP"
            after = tags[place + 1] if place + 1 < len(tags) else ""
            opened = before in ("DET", "ADJ", "NUM") or (before == "ADP" and tag == "PARTICIPLE")
            if opened and after in ("NOUN", "ADJ", "PROPN"):
                tags[place] = "ADJ"
            else:
                tags[place] = "NOUN" if before == "ADJ" and tag == "GERUND" else "VERB"
    return tags
