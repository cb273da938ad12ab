"""Commands that make, check and measure packs."""
