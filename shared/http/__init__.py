"""The HTTP transport: app factory, client and problem documents."""
