"""The small network that scores lists of candidates: its use, its training and its file."""
