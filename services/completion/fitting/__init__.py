"""Fits the weights that ship in the two weights.json files. No server imports this."""
