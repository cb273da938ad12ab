"""Users' glossaries: the only data that changes, kept outside packs."""
