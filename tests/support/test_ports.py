import subprocess
import sys
from pathlib import Path

from tests.support.ports import BLOCK_SIZE, free_port

MANY = 3 * BLOCK_SIZE


def test_no_port_is_given_twice_here_or_in_another_process():
    here = [free_port() for _ in range(MANY)]
    script = f"from tests.support.ports import *; print(*(free_port() for _ in range({MANY})))"
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2])
    assert len({*here, *map(int, printed.split())}) == 2 * MANY
