"""What the proofreader is made of and taught: it names one digit from its portrait."""
