"""When to read: each trigger turns a stream of frames into exactly one outcome a piece."""
