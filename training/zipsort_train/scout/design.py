"""The shape of the scout."""

import numpy as np

from zipsort.features.ribbon import ROWS
from zipsort.stages.scouting import (
    DIGITS,
    DIGITS_REVERSED,
    NOTHING,
    SCOUT_CLASSES,
    TEXT,
    TEXT_REVERSED,
)
from zipsort_train.convnet.network import Design, Kernel

# By index in SCOUT_CLASSES.
TURNED = np.array([NOTHING, DIGITS_REVERSED, TEXT_REVERSED, DIGITS, TEXT])
IS_DIGIT = np.isin(range(len(SCOUT_CLASSES)), (DIGITS, DIGITS_REVERSED))

SCOUT_DESIGN = Design(
    recipe="ribbon",
    height=ROWS,
    # Four layers narrow the ribbon to one cell a window; three more look along the line, for a
    # glyph that could be anything is known by its word.
    kernels=(
        Kernel(6, 6, 32, (4, 4)),
        Kernel(3, 3, 48),
        Kernel(4, 2, 80, (2, 2)),
        Kernel(3, 2, 96),
        Kernel(3, 1, 80, spacing=2),
        Kernel(3, 1, 64, spacing=4),
        Kernel(3, 1, 48, spacing=7),
    ),
    outputs=(*SCOUT_CLASSES, "count"),
)
