"""The learned method's wording: order and prepositions by search, endings by grammar."""
