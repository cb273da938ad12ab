"""The mutable stores, glossaries and live memories: named collections in LMDB, by owner."""
