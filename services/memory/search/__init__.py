"""What is asked of live memories: matches, a concordance, renderings and pages of units."""
