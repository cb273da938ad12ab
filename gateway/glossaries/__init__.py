"""Users' glossaries: their schemas, and their effect on answers."""
