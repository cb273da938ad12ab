"""Where steps run: in this process, in a pool on this machine, or on a Dask cluster."""

import multiprocessing
import os
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

from shared.errors import MotJusteError

DEFAULT_MEMORY = 4 << 30
# What a worker needs whatever its block size: a lemmatiser, a vocabulary, a matrix to factor.
WORKER_MEMORY = 1500 << 20
# What counting takes for each occurrence in a block.
BYTES_AN_OCCURRENCE = 800
# A larger block is slower, for no longer fitting the processor's cache.
LARGEST_BLOCK = 50_000
BYTES_A_POSTING = 4
CONNECT_SECONDS = 30


@dataclass(frozen=True)
class BuildLimits:
    """How much of the machine, or which cluster, a build may use."""

    memory: int = DEFAULT_MEMORY  # bytes, for all workers together
    workers: int | None = None  # by default as many as the cores and the memory allow
    scheduler: str | None = None  # a Dask scheduler's address

    @property
    def processes(self) -> int:
        cores = (
            len(os.sched_getaffinity(0))
            if hasattr(os, "sched_getaffinity")
            else os.cpu_count() or 1
        )
        return self.workers or max(1, min(cores, self.memory // WORKER_MEMORY))

    @property
    def block(self) -> int:
        """Occurrences counted at a time; each block's counts go to disk before the next is
        begun."""
        return max(1, min(LARGEST_BLOCK, self.memory // self.processes // BYTES_AN_OCCURRENCE))

    @property
    def postings(self) -> int:
        """Positions sorted at a time, in a quarter of a worker's share; a larger corpus takes more
        passes."""
        return max(1, self.memory // self.processes // 4 // BYTES_A_POSTING)


@contextmanager
def executor_for(limits: BuildLimits) -> Iterator[Executor | None]:
    if limits.scheduler:
        with _cluster(limits.scheduler) as executor:
            yield executor
    elif limits.processes == 1:
        yield None
    else:
        pool = ProcessPoolExecutor(
            limits.processes, multiprocessing.get_context("spawn"), _start_worker
        )
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A killed build must leave no worker writing into the pack."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError as error:
        raise MotJusteError(
            "--scheduler needs Dask. Install Mot Juste with its `dask` extra."
        ) from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise MotJusteError(f"No Dask scheduler answers at {address} ({error}).") from error
    with client:
        yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
