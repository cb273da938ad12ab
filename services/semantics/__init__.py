"""Semantic fields and opposites."""
