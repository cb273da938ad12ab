"""Fit the network that chooses word order and prepositions.

python -m motjuste.tuning.joints PROBLEMS... --pack PACK \\
    -o services/concordance/phrases/weights.json
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from threadpoolctl import threadpool_limits

from gateway.suggestions.phrases import draft_message
from motjuste.evaluation.problems import PhraseProblem, read_phrase_problems
from motjuste.tuning.fitting import gather, tasks_for
from motjuste.tuning.phrases import PosedPhrase, pose_phrases
from services.concordance.phrases.drafting import Drafting
from services.concordance.phrases.joints import JOINT_FEATURES, WAY_IS_BEFORE, Joint
from services.ranking.model import SHIPPED, read_weights
from shared.contracts.syntax import WordClass
from shared.grammar.base import Grammar
from shared.learning.lists import Lists
from shared.learning.training import Training, fit
from shared.learning.weights import dump_networks

TRAINING = Training(hidden=(24,), none_of_these=False, epochs=15)
# Content words that may stand between a dependant and the preposition that opens its phrase.
MOST_MODIFIERS = 2
# Letters by which a compound's first part is known.
COMPOUND_START = 4


class _Token(NamedTuple):
    form: str
    lemmas: set[int]
    link: int
    is_content: bool


class _Joining(NamedTuple):
    before: bool
    link: int


def joint_lists(pack: Path, problems: Sequence[PhraseProblem]) -> Lists | None:
    """A list of ways for each joint and each accepted wording that has both of its words."""
    with threadpool_limits(1):
        posed = pose_phrases(pack, problems, read_weights(SHIPPED))
        lists = [own for phrase in posed for own in lists_of(phrase)]
    return Lists.join(lists) if lists else None


def lists_of(posed: PosedPhrase) -> Iterator[Lists]:
    grammar = posed.target.grammar
    drafting = Drafting(posed.target, draft_message(posed.request, posed.query, posed.choices))
    if not drafting.joints:
        return
    ways = drafting.ways()
    for text in posed.problem.accepted:
        tokens = _tokens(grammar, text)
        for number, joint in enumerate(drafting.joints):
            joining = _joining(grammar, tokens, joint)
            if joining is None:
                continue
            links = ways.links[number]
            same_link = links == joining.link
            if joining.link < 0:
                same_link = (links > 0) == bool(posed.query.structure.nodes[joint.word].link)
            right = same_link & np.equal(WAY_IS_BEFORE, joining.before)
            possible = ways.possible[number]
            if right[possible].any():
                yield Lists.one(ways.features[number][possible], right[possible])


def _tokens(grammar: Grammar, text: str) -> list[_Token]:
    words = grammar.words
    forms = [form for form in grammar.language.forms(text) if form[0].isalnum()]
    tokens: list[_Token] = []
    for form, following in zip(forms, [*forms[1:], "."], strict=False):
        lemmas = {words.id(reading.lemma) for reading in words.readings(form)}
        link = grammar.link_numbers.item(grammar.token_lemma(form))
        if tokens and words.phrasal(tokens[-1].form, form) > 0:
            link = 0
        lemmas.add(words.phrasal(form, following))
        tokens.append(_Token(form, lemmas - {-1}, link, grammar.language.is_content(form)))
    return tokens


def _joining(grammar: Grammar, tokens: list[_Token], joint: Joint) -> _Joining | None:
    """How a wording joins the two. The link is -1 if it would stand before the wording's start."""
    heads = [at for at, token in enumerate(tokens) if joint.head in token.lemmas]
    dependants = [at for at, token in enumerate(tokens) if joint.dependant in token.lemmas]
    if not heads or not dependants or heads[0] == dependants[0]:
        closed = joint.compound_count >= 0 and any(
            _is_compound(grammar, t.form, joint) for t in tokens
        )
        return _Joining(True, 0) if closed else None
    head = heads[0]
    dependant = dependants[0]
    if dependant > head:
        return _Joining(False, max(_opening_link(tokens[head + 1 : dependant]), 0))
    between = [token.link for token in tokens[dependant + 1 : head] if token.link]
    if grammar.links_between:
        return _Joining(True, between[0] if between else 0)
    if joint.head_class == WordClass.NOUN:
        return None if between else _Joining(True, 0)
    return _Joining(True, _opening_link(tokens[:dependant]))


def _opening_link(preceding: list[_Token]) -> int:
    modifiers = 0
    for token in reversed(preceding):
        modifiers += token.is_content
        if token.link or modifiers > MOST_MODIFIERS:
            return token.link
    return -1


def _is_compound(grammar: Grammar, form: str, joint: Joint) -> bool:
    lemma = grammar.words.readings(form)[0].lemma
    start = grammar.words.lemma(joint.dependant)[:COMPOUND_START]
    return lemma.startswith(start) and grammar.words.lemma(joint.head) in lemma[len(start) :]


@click.command()
@click.argument("problems", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--pack", "packs", multiple=True, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--out", required=True, type=click.Path(dir_okay=False, path_type=Path))
def main(problems: tuple[Path, ...], packs: tuple[Path, ...], out: Path) -> None:
    posed = [problem for path in problems for problem in read_phrase_problems(path)]
    lists = gather(joint_lists, tasks_for(packs, posed), workers=None, least=1)
    out.write_text(dump_networks({"joints": fit(lists, JOINT_FEATURES, TRAINING).network}))


if __name__ == "__main__":
    main()
