"""The API as typed Python methods, for `motjuste.Local`, `Remote` and the assistants' tools."""
