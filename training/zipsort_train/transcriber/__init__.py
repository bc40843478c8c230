"""Trains the transcriber: a small convolutional network that reads whole stretches of a line."""
