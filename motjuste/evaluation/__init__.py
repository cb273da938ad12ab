"""Measures suggestions and completions on test sets."""
