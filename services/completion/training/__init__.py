"""Builds a direction's models from corpora and memories. The server never imports this."""
