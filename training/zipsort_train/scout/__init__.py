"""The scout's shape, and what it learns from."""
