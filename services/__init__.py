"""One package a service. None imports or calls another."""
