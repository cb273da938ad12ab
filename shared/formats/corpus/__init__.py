"""The formats of monolingual text."""
