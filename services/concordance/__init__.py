"""Real sentences, and phrases as the corpus words them."""
