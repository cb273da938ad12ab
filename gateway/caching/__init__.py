"""The answer cache, in memory or in Redis."""
