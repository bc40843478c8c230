"""Builds the shipped reading models from public glyph sets and generated mail."""
