"""Tells when an index of words has to be made again."""

import hashlib
from functools import cache
from pathlib import Path

from shared.text import language


@cache
def fingerprint(source: str, target: str, *indexing_code: str) -> str:
    """Changes with either lemmatiser, the languages' rules, or the files in `indexing_code`."""
    digest = hashlib.sha256()
    paths = [Path(name) for name in indexing_code]
    for rules in (language(source), language(target)):
        digest.update(rules.lemmatiser.encode())
        paths += rules.fingerprint_sources()
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
