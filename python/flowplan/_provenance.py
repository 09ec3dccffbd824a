"""What a network keeps of the files that it came from."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ._frames import Path


@dataclass(frozen=True)
class Provenance:
    """It passes from a network to its edits and its results.

    Attributes:
        defaults: The `defaults` of its file, for the links and flows that are added later.
        files: All that were read, which nothing is saved over.
        network_file: The one among them that a network may replace.
    """

    defaults: Mapping[str, Any] = field(default_factory=dict)
    files: tuple[str, ...] = ()
    network_file: str | None = None

    def and_files(self, files: Iterable[Path]) -> Provenance:
        """With these too, by paths that hold in any working directory."""
        return replace(self, files=(*self.files, *map(os.path.realpath, files)))
