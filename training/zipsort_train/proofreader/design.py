"""The shape of the proofreader."""

from zipsort.vision.portraits import COLUMNS, ROWS
from zipsort_train.convnet.network import Design, Kernel
from zipsort_train.glyphs import DIGITS

PROOFREADER_DESIGN = Design(
    recipe="portrait",
    height=ROWS,
    length=COLUMNS,
    kernels=(
        Kernel(4, 4, 32, (2, 2)),
        Kernel(3, 3, 48),
        Kernel(3, 3, 96, (2, 2)),
        Kernel(3, 3, 112),
        Kernel(2, 3, 128),
        Kernel(2, 2, 128),
    ),
    outputs=tuple(DIGITS),
)
