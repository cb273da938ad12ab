"""Packs: the immutable stores that a build writes and the services read."""
