"""Model folders, and the two backends that run them."""
