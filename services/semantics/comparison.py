"""Set the meaning of candidates against their query word's.

The default filter is that of Babych, Sharoff and Hartley, "ASSIST" (2007), section 2.3.
"""

import numpy as np

from services.semantics.store import NO_TAG, TagStore
from shared.arrays import BoolArray, IntArray
from shared.contracts.semantics import OPPOSITE, SHARES_TAG, WANTED, ClassToCompare, ComparedClass

# Two languages' lexicons tag the same sense differently, so a query word also has the first tags
# of its translations down to this probability. Lower, or more tags, lets more through the filter.
LENDING_TRANSLATION = 0.2
LENT_TAGS = 2
# A candidate passes the filter by its likeliest tags only: a rare sense would let it through by
# chance.
FILTERED_TAGS = 3
# A word is an opposite if the translations that it is listed against are this likely together, and
# this many times as likely as itself; or if one of its first tags says so. A lower share, or more
# tags, also drops good words.
OPPOSED_SHARE = 0.03
OPPOSED_RATIO = 2
POLAR_TAGS = 4
# Candidates less likely than this are not asked for their opposites: it would change little.
LEAST_WITNESS = OPPOSED_SHARE / 4
# The tags that count as the query's main ones: the first few of its likeliest reading, and the
# first of its likeliest few translations.
MAIN_TAGS = 2


def compare(
    source: TagStore,
    target: TagStore,
    words: ClassToCompare,
    shared: list[int],
    wanted: BoolArray | None,
) -> ComparedClass:
    """`shared` are the tags of the query as a whole; `wanted` has a flag for each tag number."""
    own = source.of(words.readings.ids)
    lenders = words.translations.ids[words.translations.weights >= LENDING_TRANSLATION]
    lent = target.of(lenders)[:, :LENT_TAGS]
    # A column a candidate: numpy is slow along short rows.
    theirs = target.of(words.members.ids).T.astype(np.intp, "C")
    allowed = target.flag(own, lent, np.array(shared, np.intp))
    sharing = allowed.take(theirs)
    # Nothing can be held against the candidates of an untagged word.
    shares_tag = sharing[:FILTERED_TAGS].any(0) | (not allowed.any())
    main = target.flag(own[:1, :MAIN_TAGS], lent[:MAIN_TAGS, :1])
    opposite = _listed_against(target, words) | _at_other_pole(target, theirs, main, sharing)
    relations = shares_tag * SHARES_TAG | opposite * OPPOSITE
    if wanted is not None:
        relations |= wanted.take(theirs).any(0) * WANTED
    tags = [target.names[number] for number in theirs[0].tolist()]
    return ComparedClass(relations.astype(np.int32), tags)


def _listed_against(store: TagStore, words: ClassToCompare) -> BoolArray:
    """Candidates that are listed as the opposites of enough of the likelier ones."""
    members = words.members
    likely = members.weights >= LEAST_WITNESS
    witnesses = np.concatenate([words.translations.ids, members.ids[likely]])
    beliefs = np.concatenate([words.translations.weights, members.weights[likely]])
    numbers, which = store.opposites.follow(witnesses)
    against = store.opposites.values.take(numbers) * beliefs.take(which)
    weights = against @ (store.opposites.targets.take(numbers)[:, None] == members.ids)
    listed: BoolArray = weights >= np.maximum(OPPOSED_SHARE, OPPOSED_RATIO * members.weights)
    return listed


def _at_other_pole(
    store: TagStore, theirs: IntArray, main: BoolArray, sharing: BoolArray
) -> BoolArray:
    """Candidates with one of the query's main tags at its other pole, and no shared polar tag."""
    poles = store.other_pole.take(theirs[:POLAR_TAGS])
    shares_pole = (sharing[:POLAR_TAGS] & (poles != NO_TAG)).any(0)
    opposite: BoolArray = main.take(poles).any(0) & ~shares_pole
    return opposite
