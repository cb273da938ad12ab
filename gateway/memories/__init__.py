"""Users' live memories: their schemas, their uploads, and their effect on answers."""
