"""Fuzzy matching of whole segments, for every kind of memory: which units to compare, their scores,
and the placeholders that a match must carry."""
