"""The models as a pack keeps them, shared by the build and the server."""
