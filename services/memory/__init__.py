"""Live translation memories: edited while serving, and kept outside packs."""
