"""From a picture to proposed glyphs: ink, lines, the piece, boxes and cuts."""
