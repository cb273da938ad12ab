"""A suggestion's way through the services."""
