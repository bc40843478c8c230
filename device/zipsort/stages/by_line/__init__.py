"""Reads stretches of lines whole, with the transcriber. The shipped models read this way."""
