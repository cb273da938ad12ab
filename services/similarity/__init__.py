"""Words that keep the same company, within a language and across two."""
