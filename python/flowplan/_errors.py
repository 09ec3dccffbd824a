"""Exceptions and warnings."""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

# More would bury the output of a notebook's cell; a result's `warnings` has them all.
MAX_WARNINGS = 8


class InputError(ValueError):
    """A file, a table or an argument is wrong. The message has every fault, one to a line.

    Attributes:
        file: The file of the first fault; None if it is in a table or an argument.
        line: Its line, counted from 1; None if the whole file is meant.
    """

    __module__ = "flowplan"

    def __init__(self, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(message)
        self.file = file
        self.line = line


class SlaError(AssertionError):
    """An SLA is missed, or could not be checked."""

    __module__ = "flowplan"


class FlowplanWarning(UserWarning):
    """The input is legal but probably wrong, or a figure is less sure than usual."""

    __module__ = "flowplan"


class ConvergenceWarning(FlowplanWarning):
    """A solve did not converge, so its figures are not to be trusted."""

    __module__ = "flowplan"


def warn(messages: Iterable[str], category: type[Warning] = FlowplanWarning) -> None:
    """Issues each as a warning at the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    listed = list(messages)
    if len(listed) > MAX_WARNINGS + 1:
        listed[MAX_WARNINGS:] = [f"and {len(listed) - MAX_WARNINGS} more"]
    for message in listed:
        warnings.warn(message, category, stacklevel=level)


class Places:
    """Turns the lines of text that was made from Python objects back into places in them."""

    def __init__(self) -> None:
        self._describers: dict[str, Callable[[int], str]] = {}

    def add(self, origin: str, describe: Callable[[int], str]) -> None:
        """`describe` gives the place of a line of the text called `origin`; 0 is all of it."""
        self._describers[origin] = describe

    def add_table(self, origin: str, name: str) -> None:
        """The same for a table, whose CSV has two lines above its row 0."""
        self.add(origin, lambda line: f"{name}[{line - 3}]" if line > 2 else name)

    def translate(self, message: str) -> str:
        """The message with its places as the caller knows them."""
        if not self._describers:
            return message
        origins = "|".join(map(re.escape, sorted(self._describers, key=len, reverse=True)))
        return re.sub(
            rf"({origins})(?::(\d+))?",
            lambda found: self._describers[found[1]](int(found[2] or 0)),
            message,
        )

    def warn(self, messages: Iterable[str]) -> None:
        """Issues translated warnings."""
        warn(map(self.translate, messages))

    @contextmanager
    def translating(self) -> Iterator[None]:
        """Translates an `InputError` that is raised inside."""
        try:
            yield
        except InputError as error:
            place = (None, None) if error.file in self._describers else (error.file, error.line)
            raise InputError(self.translate(str(error)), *place) from None
