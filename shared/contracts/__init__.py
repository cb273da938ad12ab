"""What travels between the gateway and the services."""
