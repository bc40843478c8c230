"""Fits small convolutional networks in plain numpy, and stores them in fixed point."""
