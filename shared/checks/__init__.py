"""The checks of a translation that need nothing but its source and the two languages."""
