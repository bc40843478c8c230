"""The shape of the proofreader."""

from zipsort.stages.by_line.penmanship import ANSWERS
from zipsort.vision.portraits import COLUMNS, ROWS
from zipsort_train.convnet.network import Design, Kernel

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
        Kernel(2, 2, 192),
    ),
    outputs=ANSWERS,
)
