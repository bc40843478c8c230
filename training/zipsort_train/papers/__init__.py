"""Reruns the papers' experiments, one paper a file. Each has ``tables(study)``."""
