"""The public HTTP API: it composes the services' answers and holds no linguistics."""
