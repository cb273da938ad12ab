"""Learning from a memory. Builds and commands import this; the server never does."""
