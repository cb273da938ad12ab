"""Recipe to pack."""
