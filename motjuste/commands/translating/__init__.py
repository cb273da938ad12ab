"""Commands that ask a pack or a gateway for help with a translation."""
