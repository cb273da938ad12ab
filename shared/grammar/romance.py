"""What the grammars of French, Italian, Portuguese and Spanish have in common."""

from collections.abc import Sequence

from shared.contracts.syntax import Node, Relation, WordClass, is_attributive
from shared.grammar.base import AFTER, BEFORE, Construction, Grammar


class Romance(Grammar):
    """An adjective usually follows its noun, and an adverb its verb."""

    def constructions(self, head: Node, dependant: Node) -> Sequence[Construction]:
        is_linked = dependant.relation == Relation.PREPOSITIONAL
        attribute = head.word_class == WordClass.NOUN and is_attributive(dependant)
        adverb = head.word_class == WordClass.VERB and dependant.word_class == WordClass.ADVERB
        if (attribute and not is_linked) or adverb:
            return (AFTER, BEFORE)
        return super().constructions(head, dependant)
