"""Running the gateway and the services under gunicorn."""
