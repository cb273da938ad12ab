"""Which content words really occur together."""
