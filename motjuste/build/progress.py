"""Numbered stages with a bar each, on standard error."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

STAGES = (
    "Fetch",
    "Read",
    "Tokenise",
    "Merge",
    "Lemmatise",
    "Index",
    "Prepare",
    "Count",
    "Bridge",
    "Terms",
    "Phrases",
    "Publish",
)


class Display:
    """What a build shows while it runs."""

    def __init__(self, quiet: bool = False) -> None:
        self._console = Console(
            stderr=True, quiet=quiet, highlight=False, markup=False, soft_wrap=True
        )

    @contextmanager
    def stage(self, name: str, steps: int) -> Iterator[Callable[[], None]]:
        """Yields the function to call when a step is done."""
        title = f"[{STAGES.index(name) + 1:2}/{len(STAGES)}] {name:<9}"
        started = time.monotonic()
        columns = (
            TextColumn(title, markup=False),
            BarColumn(),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
        )
        # Downloads draw their own bars.
        hidden = not self._console.is_terminal or name == "Fetch"
        with Progress(*columns, console=self._console, transient=True, disable=hidden) as bar:
            task = bar.add_task(name, total=steps)
            yield lambda: bar.advance(task)
        self.say(f"{title} {time.monotonic() - started:6.1f} s")

    def say(self, line: str) -> None:
        self._console.print(line)

    def warn(self, line: str) -> None:
        self._console.print(f"Warning: {line}", style="yellow")
