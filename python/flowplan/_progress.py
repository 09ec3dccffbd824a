"""How long work is run and shown."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

from ._errors import InputError

Callback: TypeAlias = Callable[[str, int, int], object]
Progress: TypeAlias = Callback | bool | None

# Work that ends sooner shows nothing, unless it is asked to.
QUIET_SECONDS = 1.0
MAX_THREADS = 1024


@dataclass(frozen=True)
class Runner:
    """What the native module needs to run a job."""

    threads: int | None
    progress: Callback | None


class Line:
    """One line on stderr that is written over."""

    def __init__(self, quiet_seconds: float) -> None:
        self._shown_from = time.monotonic() + quiet_seconds
        self._width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() >= self._shown_from:
            text = f"{stage}: {done:,} of {total:,}"
            self._width = max(self._width, len(text))
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Leaves the line empty."""
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def runner(threads: int | None, progress: Progress = False) -> Iterator[Runner]:
    """With `progress=None`, a line is shown in a terminal or a notebook."""
    if threads is not None and not 1 <= threads <= MAX_THREADS:
        raise InputError(f"threads must be from 1 to {MAX_THREADS}")
    is_watched = "ipykernel" in sys.modules or sys.stderr is not None and sys.stderr.isatty()
    line = Line(QUIET_SECONDS if progress is None else 0)
    shown = line if progress or progress is None and is_watched else None
    try:
        yield Runner(threads, progress if callable(progress) else shown)
    finally:
        line.clear()
