"""The HTTP transport between the gateway and the services, and what every server has in common."""
