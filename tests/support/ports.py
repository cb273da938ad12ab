"""Loopback ports for servers that start later, or start again.

Asking the system for port 0 will not do. Until the server binds that port, the system may give it
to anyone: the next caller, the other test process, or an outgoing connection. So these ports are
below the range that the system gives out, and each test process has its own block of them.
"""

import socket
from contextlib import suppress

# The system's own range starts at 32768 on Linux, and at 49152 on macOS.
FIRST = 10_000
END = 20_000
BLOCK_SIZE = 100


def _ports():
    claims = []  # kept open: whoever listens on a block's first port owns the block
    for start in range(FIRST, END, BLOCK_SIZE):
        try:
            claims.append(socket.create_server(("127.0.0.1", start)))
        except OSError:
            continue
        yield from filter(is_free, range(start + 1, start + BLOCK_SIZE))
    raise RuntimeError(f"No port from {FIRST} to {END} is free.")


_unused = _ports()


def is_free(port):
    with suppress(OSError), socket.create_server(("127.0.0.1", port)):
        return True
    return False


def free_port():
    """A port that this process has not given before, and that no other test process will."""
    return next(_unused)
