"""The store that the settings choose."""

import logging

from gateway.caching.store import MemoryStore, Store
from shared.settings import Settings

log = logging.getLogger(__name__)


def open_store(settings: Settings) -> Store:
    """Raises for a Redis that can never serve. One that is merely out is waited for."""
    if not settings.redis:
        return MemoryStore(settings.cache_megabytes << 20)
    from gateway.caching.redis_store import RedisStore

    store = RedisStore(settings.redis, caches=settings.cache, counts=settings.needs_keys)
    if cause := store.check():
        log.warning("Redis cannot be used yet, so answers go uncached for now (%s)", cause)
    return store
