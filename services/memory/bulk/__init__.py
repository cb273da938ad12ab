"""Work that is too long for one transaction: imports, restores, sweeping and indexing."""
