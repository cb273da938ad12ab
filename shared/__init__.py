"""What the gateway, the services and the command line have in common."""
