"""Make one draft of two that turn out to be the same phrase."""

from dataclasses import replace

from services.concordance.phrases.measures import MeasuredDraft
from shared.grammar.base import Grammar


def merge(grammar: Grammar, kept: MeasuredDraft, same: MeasuredDraft, choice: int) -> MeasuredDraft:
    """`same` is the later one, and comes from the choice of this number."""
    kept = _respelled(grammar, kept, same)
    _take_from(kept, same, choice)
    return kept


def _respelled(grammar: Grammar, kept: MeasuredDraft, same: MeasuredDraft) -> MeasuredDraft:
    """Of "centre" and "center", the corpus's usual spelling is shown."""
    if kept.pattern.lemmas == same.pattern.lemmas or min(same.pattern.lemmas) <= 0:
        return kept
    counts = grammar.words.counts
    if counts.take(same.pattern.lemmas).sum() <= counts.take(kept.pattern.lemmas).sum():
        return kept
    kept.draft.slots = same.draft.slots
    kept.draft.lemmas = same.draft.lemmas
    return replace(kept, pattern=same.pattern)


def _take_from(kept: MeasuredDraft, same: MeasuredDraft, choice: int) -> None:
    """A ready translation of the whole knows its articles and its edges better than a guess."""
    if choice not in kept.draft.choices:
        kept.draft.choices.append(choice)
    is_ready = len(same.tree.pieces) == 1 and (
        same.tree.pieces[0].listed or not same.draft.composed
    )
    is_alike = kept.pattern.lemmas == same.pattern.lemmas
    is_alike &= len(kept.draft.slots) == len(same.draft.slots)
    if kept.draft.composed and is_ready and is_alike:
        kept.draft.slots = same.draft.slots
        kept.draft.trailing = same.draft.trailing
        kept.draft.composed = False
    elif not kept.draft.trailing and len(same.tree.pieces) == 1:
        kept.draft.trailing = same.draft.trailing
