"""Completes a translation as it is typed."""
