"""What the transcriber is made of and taught: it reads whole stretches of a line."""
