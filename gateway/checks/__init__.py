"""The check of finished translations."""
