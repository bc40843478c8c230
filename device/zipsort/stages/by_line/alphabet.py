"""What the transcriber answers for each frame of a tape."""

import string

# Log odds against "nothing here". Letters have no case.
SPACE, DASH, DOT, SIGN, FOREIGN = " ", "-", ".", "#", "?"
GLYPHS, SEPARATORS = string.digits + string.ascii_uppercase + FOREIGN, SPACE + DASH + DOT + SIGN
CHARACTERS = GLYPHS + SEPARATORS
# Log odds. The characters are read as if they stood the right way up.
TRAITS = ("upside_down", "by_hand", "boxed")
# The line's offset from the tape's middle, in SHIFT_UNIT_PX; log2 of its digits' height over
# DIGIT_PX; and log2 of the character's width over that height.
MEASURES = ("shift", "size", "width")
SHIFT_UNIT_PX = 8
# Log odds that a character is part of a heading or a code's title that is known by sight: in
# Chinese, Japanese or Farsi, or a scrawled "From". Older transcribers lack these answers.
MEANINGS = DESTINATION, SENDER, CODE_TITLE = "destination", "sender", "code_title"
ANSWERS = (*CHARACTERS, *TRAITS, *MEASURES, *MEANINGS)
