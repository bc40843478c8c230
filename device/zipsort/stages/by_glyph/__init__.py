"""Cuts lines into glyphs and classifies each. A model with no transcriber reads this way."""
