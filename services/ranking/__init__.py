"""Chooses and orders the candidates."""
