"""Commands that run and administer servers."""
