"""What solving, sweeping, comparing, sizing, optimizing and estimating return."""

from __future__ import annotations

import html
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from . import _native
from ._errors import ConvergenceWarning, SlaError, warn
from ._frames import Path
from ._table import Table

if TYPE_CHECKING:
    from ._network import Network


class Result:
    """What every result has. `print` gives the command's summary, and a notebook shows its page."""

    __module__ = "flowplan"

    def __init__(self, outcome: _native.Outcome, inputs: Iterable[str]) -> None:
        self._outcome = outcome
        self._inputs = list(inputs)
        self._tables: dict[str, Table] = {}
        if not outcome.converged:
            warn(["a solve did not converge, so its figures are rough"], ConvergenceWarning)
        warn(text for text in outcome.warnings if outcome.converged or "converge" not in text)

    @property
    def converged(self) -> bool:
        """Whether every solve behind it converged."""
        return self._outcome.converged

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the figures. Each was issued as a Python warning too."""
        return self._outcome.warnings

    @property
    def findings(self) -> list[str]:
        """The answer in a few sentences: what is wrong, where, how badly, and what mends it."""
        return self._outcome.findings()

    @property
    def verdict(self) -> Literal["met", "missed", "unchecked"]:
        """Of the SLAs. It is "met" only if something was checked, and all of it is met."""
        return self._outcome.verdict()

    def check_sla(self) -> None:
        """Raises `SlaError`, with the reason, unless it converged and the `verdict` is "met"."""
        if reason := self._outcome.failure() if self.converged else "a solve did not converge":
            raise SlaError(reason)

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        return self._outcome.tables

    def table(self, name: str) -> Table:
        """One of its `tables`."""
        if name not in self._tables:
            self._tables[name] = Table._of(*self._outcome.table(name))
        return self._tables[name]

    def to_json(self) -> str:
        """The text that `--format json` writes."""
        return self._outcome.write("json")

    def to_html(self) -> str:
        """The self-contained page that `--format html` writes."""
        return self._outcome.write("html")

    def save(self, path: Path, *, rows: str | None = None) -> None:
        """Writes it whole or not at all: as .json, .html or .csv, and else as text.

        It replaces no file that its network was read from.

        Args:
            path: The file, whose extension gives the format.
            rows: Which of its `tables` a CSV holds; by default the first.
        """
        self._outcome.save(os.fspath(path), rows, self._inputs)

    def __str__(self) -> str:
        return self._outcome.write("table")

    def __repr__(self) -> str:
        return f"<flowplan.{type(self).__name__}: {' '.join(self.findings)}>"

    def _repr_html_(self) -> str:
        # In a frame of its own, the page's styles and scripts cannot reach the notebook.
        return (
            '<iframe sandbox="allow-scripts" title="flowplan report" '
            'style="width: 100%; height: 720px; border: 0; resize: vertical" '
            f'srcdoc="{html.escape(self.to_html())}"></iframe>'
        )


class Solution(Result):
    """The figures of one scenario."""

    __module__ = "flowplan"

    @property
    def flows(self) -> Table:
        """A row for each flow."""
        return self.table("flows")

    @property
    def links(self) -> Table:
        """A row for each direction of each link."""
        return self.table("links")

    @property
    def queues(self) -> Table:
        """A row for each queue of each direction."""
        return self.table("queues")

    @property
    def bottlenecks(self) -> Table:
        """A row for each place at which flows lose traffic or miss their SLAs, with its remedy."""
        return self.table("bottlenecks")


class Sweep(Solution):
    """Each figure at its worst over the scenarios, with the scenario that causes it."""

    __module__ = "flowplan"

    @property
    def scenarios(self) -> Table:
        """A row for each scenario."""
        return self.table("scenarios")

    @property
    def headroom(self) -> Table:
        """A row for each failure, with the growth that it allows. It needs `headroom=True`."""
        return self.table("headroom")


class Comparison(Result):
    """Networks or policies side by side; the first is the baseline."""

    __module__ = "flowplan"

    @property
    def sides(self) -> Table:
        """A row for each side."""
        return self.table("sides")

    @property
    def classes(self) -> Table:
        """A row for each class on each side."""
        return self.table("classes")

    @property
    def flows(self) -> Table:
        """A row for each flow on each side."""
        return self.table("flows")

    @property
    def links(self) -> Table:
        """A row for each direction of each link on each side."""
        return self.table("links")


class Sizing(Result):
    """The upgrades that meet every SLA.

    Attributes:
        network: The upgraded network.
        cost: The price of the upgrades, where the speeds have prices.
    """

    __module__ = "flowplan"

    def __init__(self, outcome: _native.Outcome, network: Network, cost: float | None) -> None:
        super().__init__(outcome, network._provenance.files)
        self.network = network
        self.cost = cost

    @property
    def upgrades(self) -> Table:
        """A row for each link to upgrade."""
        return self.table("upgrades")

    @property
    def unmet(self) -> Table:
        """A row for each term of an SLA that no upgrade meets."""
        return self.table("unmet")


class Optimization(Result):
    """The settings that a search changed, verified by a fresh sweep.

    Attributes:
        network: The tuned network.
        max_load: The greatest demand over capacity, before and after.
    """

    __module__ = "flowplan"

    def __init__(
        self, outcome: _native.Outcome, network: Network, max_load: tuple[float, float]
    ) -> None:
        super().__init__(outcome, network._provenance.files)
        self.network = network
        self.max_load = max_load

    @property
    def changes(self) -> Table:
        """A row for each setting, with its value before and after."""
        return self.table("changes")


class Routes(Result):
    """The paths that flows take."""

    __module__ = "flowplan"

    @property
    def paths(self) -> Table:
        """A row for each path of each flow, with its share."""
        return self.table("paths")

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self.paths._repr_html_()


class Estimate:
    """The traffic that explains a network's counters. `print` says how well it fits.

    Attributes:
        flows: `from`, `to` and `rate` in bit/s, and `time` if the counters have times. Add them
            to the network with `add_flows`.
        residuals: A row for each counter, with what it measured and what the flows give.
        warnings: What was left out, or looks wrong.
    """

    __module__ = "flowplan"

    def __init__(self, flows: Table, residuals: Table, summary: str, warnings: list[str]) -> None:
        self.flows = flows
        self.residuals = residuals
        self.warnings = warnings
        self._summary = summary

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._summary)}</pre>{self.flows._repr_html_()}"
