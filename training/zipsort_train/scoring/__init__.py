"""Measures the reader on whole pictures with known codes."""
