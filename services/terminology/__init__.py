"""What a translation memory teaches: word links, compounds, terms, a concordance and fuzzy
matches."""
