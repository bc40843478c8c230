"""The shape of the tracer."""

from zipsort.vision.lanes import CELLS_A_STEP, COLUMNS
from zipsort.vision.traces import ANSWERS
from zipsort_train.convnet.network import Design, Kernel

TRACER_DESIGN = Design(
    recipe="lanes",
    height=COLUMNS,
    # Two layers make steps of the ink; three more look four heights of the text around.
    kernels=(
        Kernel(8, 8, 16, (4, 4)),
        Kernel(4, 4, 48, (2, 2)),
        Kernel(3, 3, 32),
        Kernel(3, 3, 32),
        Kernel(3, 3, 48),
    ),
    outputs=ANSWERS * CELLS_A_STEP**2,
)
