"""Fits the weights that ship in weights.json. No server imports this."""
