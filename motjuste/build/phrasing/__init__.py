"""The stores that wording needs: how each word is used, and the memory's phrase table."""
