"""Keeps the memory of one picture for the next."""

import numpy as np

# Just under the most that glibc will learn, on a 64-bit system.
_LARGEST_KEPT_BYTES = 31 << 20


def keep_freed_memory() -> None:
    """Spare each frame some two thousand page faults, which cost more than half its decoding.

    glibc hands free memory back to the system once there is twice as much as the largest block
    that it has seen freed (mallopt(3), M_MMAP_THRESHOLD). This block is never touched, so it
    takes no memory, and other allocators take no notice.
    """
    np.empty(_LARGEST_KEPT_BYTES, np.uint8)
