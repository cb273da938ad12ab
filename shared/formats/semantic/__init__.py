"""Semantic lexicons, WordNet and word vectors."""
