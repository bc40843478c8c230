"""The shape of the transcriber."""

from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, MEANINGS
from zipsort.vision.tape import FRAMES_A_STEP, ROWS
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
    outputs=ANSWERS * FRAMES_A_STEP,
    rare=frozenset((*CHARACTERS, *MEANINGS)),
)
