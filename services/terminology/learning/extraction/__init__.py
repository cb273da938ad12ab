"""Bilingual term extraction."""
