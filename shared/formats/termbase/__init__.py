"""The formats of term bases."""
