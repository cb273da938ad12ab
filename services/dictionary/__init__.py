"""Analyses a query and looks its words up, in both directions."""
