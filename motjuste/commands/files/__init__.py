"""Commands that read a user's files and learn from them."""
