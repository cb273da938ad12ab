"""Italian."""

from shared.grammar.romance import Romance

GRAMMAR = Romance
