"""The tracer's shape, and what it learns from."""
