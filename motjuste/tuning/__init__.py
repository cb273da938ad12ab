"""Fit the ranker to translations that people made."""
