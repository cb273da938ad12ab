"""Learning at once from the units of a live memory that come with a key press."""
