"""The shape of the transcriber."""

from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS
from zipsort.vision.tape import FRAME_PX, ROWS, STEP_PX
from zipsort_train.convnet.network import Design, Kernel

TRANSCRIBER_DESIGN = Design(
    recipe="tape",
    height=ROWS,
    # Five layers narrow the tape to one cell; two more look two digit heights to either side.
    kernels=(
        Kernel(6, 6, 32, (2, 2)),
        Kernel(4, 4, 64, (2, 2)),
        Kernel(3, 3, 96),
        Kernel(3, 3, 112, (1, 2)),
        Kernel(3, 2, 192),
        Kernel(3, 1, 160, spacing=2),
        Kernel(3, 1, 128, spacing=4),
    ),
    outputs=ANSWERS * (STEP_PX // FRAME_PX),
    rare=frozenset(CHARACTERS),
)
