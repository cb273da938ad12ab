"""Mot Juste finds what native writers say for the phrases that dictionaries get wrong."""
