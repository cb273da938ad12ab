"""How a server's memory is handed out and taken back."""

import ctypes
import gc
import platform

# New objects: at Python's 700, the collector would scan every request's several times.
COLLECTED_AFTER = 20_000
KEPT_BYTES = 2 << 20  # smaller blocks are kept when freed, and not mapped anew for every request
# From glibc's malloc.h.
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_ARENA_MAX = -8


def tune_allocation() -> None:
    gc.set_threshold(COLLECTED_AFTER)
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_THRESHOLD, KEPT_BYTES)
        mallopt(_M_TRIM_THRESHOLD, 2 * KEPT_BYTES)
        # With an arena a thread, each would in turn grow to hold the whole cache.
        mallopt(_M_ARENA_MAX, 1)
