"""The network, and all that can be asked of it."""

from __future__ import annotations

import html
import json
import os
import tempfile
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _studies
from ._document import LINK_KEYS, NODE_KEYS, ORIGIN, REVERSE, to_text, with_file_keys
from ._errors import InputError, Places, warn
from ._frames import Path, Tabular, to_csv, to_input, to_rows
from ._progress import runner
from ._provenance import Provenance
from ._results import Comparison, Estimate, Optimization, Routes, Sizing, Solution, Sweep
from ._settings import other_link_settings, other_node_settings, take_links, with_columns
from ._studies import ModelOptions, Names, StudyOptions, listed
from ._table import Table

if TYPE_CHECKING:
    import networkx
    from typing_extensions import Unpack


class Network:
    """Routers, links, policies and flows that are consistent with each other.

    It never changes: each edit returns a new network, checked as a file would be.

    Args:
        links: A table, or a list of dicts, with the keys of a link in a network file. A heading
            may give the unit, as `capacity_gbps` and `Delay (ms)` do. A bare rate is bit/s.
        flows: A table or a list of dicts, read as a flow CSV is, or the path of one.
        nodes: Names, or a table with `name`, `lat` and `lon`. By default, the ends of the links.
        name: What reports call it.
        sections: Any other section of a network file, such as `qos`, `sla`, `defaults` or
            `tunnels`, as dicts and lists.
    """

    __module__ = "flowplan"
    _handle: _native.Network
    _provenance: Provenance
    _reading: str

    def __init__(
        self,
        links: Tabular,
        flows: Path | Tabular | None = None,
        *,
        nodes: Iterable[str] | Tabular | None = None,
        name: str = "network",
        **sections: Any,
    ) -> None:
        document = {"name": name, **sections, "links": with_file_keys(to_rows(links), LINK_KEYS)}
        if nodes is not None:
            document["nodes"] = _nodes(nodes)
        self._handle, self._provenance, self._reading = _read(document, flows)

    @classmethod
    def _of(cls, handle: _native.Network, provenance: Provenance, reading: str = "") -> Network:
        network = cls.__new__(cls)
        network._handle, network._provenance, network._reading = handle, provenance, reading
        return network

    def _edited(self, handle: _native.Network) -> Network:
        return self._of(handle, self._provenance)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Network:
        """The network that a file of this content would give. Flows with a `time` are a series."""
        flows = document.get("flows")
        if isinstance(flows, list) and any("time" in flow for flow in flows[:1]):
            return cls._of(*_read({k: v for k, v in document.items() if k != "flows"}, flows))
        return cls._of(*_read(document, None))

    def to_dict(self) -> dict[str, Any]:
        """The content of its network file, for `from_dict`; of a series, a flow for each sample."""
        if self.times:
            return {**json.loads(self._handle.topology_json()), "flows": to_rows(self.flows)}
        return dict(json.loads(self._handle.to_json()))

    def to_yaml(self, flow_file: str | None = None) -> str:
        """The text of its network file, with the flows in it unless it is to name a `flow_file`.

        A network file cannot hold a series, so that of one names `flows.csv` by default, and warns.
        """
        if flow_file is None and self.times:
            flow_file = "flows.csv"
            warn(["the series is not in this text, which names flows.csv; `save` writes both"])
        return self._handle.to_yaml(flow_file)

    def save(self, path: Path) -> None:
        """Writes its network file, whole or not at all. Over 500 flows go to a CSV beside it.

        Of the files that it was read from, it replaces only its own network file, by name.
        """
        is_own = os.path.realpath(path) == self._provenance.network_file
        self._handle.save(os.fspath(path), [] if is_own else list(self._provenance.files))

    def to_networkx(self) -> networkx.MultiDiGraph[str]:
        """A graph with an edge for each direction of each link, keyed by the link's name.

        Nodes have `lat` and `lon` where they are known. Edges have `name`, `capacity_bps`,
        `delay_ms`, `metric`, `qos` and `srlgs`. It warns of any other setting, which it leaves out.
        """
        import networkx

        document = json.loads(self._handle.topology_json())
        nodes, links = Table._of(self._handle.nodes()), Table._of(self._handle.links())
        others = [*other_node_settings(document), *other_link_settings(document)]
        others += ["tunnels"] if "tunnels" in document else []
        if lacking := dict.fromkeys(f"`{key.removeprefix(REVERSE)}`" for key in others):
            warn([f"the graph leaves out {', '.join(lacking)}; `to_dict` keeps everything"])
        graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph(name=self.name)
        for node in to_rows(nodes):
            graph.add_node(node.pop("name"), **node)
        for link in links:
            for ends, way in ((("from", "to"), ""), (("to", "from"), "reverse_")):
                own = {
                    key: link[way + key] for key in ("capacity_bps", "delay_ms", "metric", "qos")
                }
                first, second = (link[end] for end in ends)
                graph.add_edge(
                    first, second, link["name"], name=link["name"], srlgs=link["srlgs"], **own
                )
        return graph

    @property
    def name(self) -> str:
        """What reports call it."""
        return self._handle.name()

    @property
    def nodes(self) -> Table:
        """A row for each router, with `overload` if any has it."""
        others = other_node_settings(json.loads(self._handle.topology_json()))
        return with_columns(Table._of(self._handle.nodes()), others)

    @property
    def links(self) -> Table:
        """A row for each link, with the main settings of both directions.

        Any other setting that some link has, such as `members`, is as its network file writes it.
        """
        others = other_link_settings(json.loads(self._handle.topology_json()))
        return with_columns(Table._of(self._handle.links()), others)

    @property
    def flows(self) -> Table:
        """The rows of its flow CSV, with rates in bit/s. `with_flows` takes them back."""
        return Table._of(self._handle.flows())

    @property
    def times(self) -> list[str]:
        """The times of its traffic, if that is a series."""
        return self._handle.times()

    @property
    def account(self) -> str:
        """How its files were read, and its total capacity, total demand and greatest load."""
        return self._reading + self._handle.totals()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self._handle == other._handle

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._handle.topology_json(), self._handle.flows_csv(), self._provenance)

    def __repr__(self) -> str:
        return f"<flowplan.Network {self.name}: {self._handle.describe()}>"

    def _repr_html_(self) -> str:
        title = f"<b>{html.escape(self.name)}</b>: {html.escape(self._handle.describe())}"
        return f"<p>{title}</p><pre>{html.escape(self.account)}</pre>"

    def edit(self, change: Callable[[dict[str, Any]], object]) -> Network:
        """The network after `change` has altered the content of its file, which lacks the flows.

        >>> stricter = example().edit(lambda file: file["sla"]["voice"].update(delay="20ms"))
        """
        document = json.loads(self._handle.topology_json())
        names = Table._of(self._handle.links())["name"]
        for link, name in zip(document.get("links", ()), names, strict=True):
            link["name"] = name
        change(document)
        places = Places()
        text = to_text(document, places)
        places.add(f"{ORIGIN} (flows)", lambda line: f"flows[{line - 2}]" if line > 1 else "flows")
        with places.translating():
            handle, _, warnings, *_ = _native.parse(text, ORIGIN, self._handle.flows_csv())
        places.warn(_without_empty(warnings))
        return self._edited(handle)

    def with_link(self, names: Names, /, **fields: Any) -> Network:
        """With other values of these keys, such as `capacity="100G"`, on one link or several.

        A value holds in both directions, unless `reverse={...}` gives the way back its own.
        """
        places = self._handle.find_links(listed(names))
        [given] = with_file_keys([fields], LINK_KEYS)

        def change(document: dict[str, Any]) -> None:
            replaced = given.keys() | ({"delay"} if "length" in given else set())
            for link in (document["links"][place] for place in places):
                back = link.pop("reverse", {})
                for key in replaced:
                    link.pop(key, None)
                    back.pop(key, None)
                link.update(given, reverse={**back, **given.get("reverse", {})})

        return self.edit(change)

    def add_links(self, links: Tabular) -> Network:
        """With these links too, and any routers that are new among their ends.

        They take the `defaults` of its file.
        """
        added = with_file_keys(to_rows(links), LINK_KEYS)
        ends = (str(link[end]) for link in added for end in ("from", "to") if end in link)
        known = set(self.nodes["name"])

        def change(document: dict[str, Any]) -> None:
            document["nodes"] += [name for name in dict.fromkeys(ends) if name not in known]
            present, new = take_links(document), added
            if defaults := self._provenance.defaults.get("link"):
                alone: dict[str, Any] = {
                    key: document[key] for key in ("nodes", "qos") if key in document
                }
                alone.update(defaults={"link": defaults}, links=added)
                new = take_links(json.loads(_read(alone, None, is_known=True)[0].topology_json()))
            if (
                present
                and all("qos" in link for link in present)
                and any("qos" not in link for link in new)
            ):
                warn(
                    ["a new link has no `qos`, so it is fifo, though all the others have a policy"]
                )
            document["links"] = present + new

        return self.edit(change)

    def remove_links(self, names: Names) -> Network:
        """Without these links. To study a failure, give `fail_links` to `solve`."""
        removed = set(self._handle.find_links(listed(names)))

        def change(document: dict[str, Any]) -> None:
            links = enumerate(document["links"])
            document["links"] = [link for place, link in links if place not in removed]

        return self.edit(change)

    def with_internet_traffic(self) -> Network:
        """With its traffic matrix read as TCP transfers, as `--matrix internet` does.

        Transfers have packets of 1,500 B, and it warns of any other `packet_size` that is dropped.
        """
        return self.edit(lambda file: file.update(matrix="internet"))

    def with_qos(self, policy: str) -> Network:
        """With one of its policies, or "fifo", on every interface."""
        return self._edited(self._handle.with_policy(policy))

    def add_policies(self, other: Network) -> Network:
        """With the QoS policies of another network too, for `with_qos` and `compare` to name."""
        return self._edited(self._handle.with_policies_of(other._handle))

    def with_flows(self, flows: Path | Tabular) -> Network:
        """With these flows in place of its own: a flow CSV, or a table that is read as one."""
        return self._with_flows(flows, keep=False)

    def add_flows(self, flows: Path | Tabular) -> Network:
        """With these flows too. Like those of `with_flows`, they take its file's `defaults`."""
        return self._with_flows(flows, keep=True)

    def _with_flows(self, flows: Path | Tabular, keep: bool) -> Network:
        provenance = self._provenance.and_files(
            [flows] if isinstance(flows, str | os.PathLike) else []
        )
        places = Places()
        if defaults := provenance.defaults.get("flow"):
            document = json.loads(self._handle.topology_json())
            document["defaults"] = {**document.get("defaults", {}), "flow": defaults}
            alone = _read(document, flows, is_known=True)[0]
            if not keep:
                return self._of(alone, provenance)
            source: tuple[str, str | None] = ("<flows>", alone.flows_csv() or "from,to\n")
        else:
            source = to_input(flows, "flows", places)
        with places.translating():
            handle, warnings = self._handle.with_flows(source, keep)
        places.warn(warnings)
        return self._of(handle, provenance)

    def at(self, time: object) -> Network:
        """With the traffic of one of its `times`, or of "busy-hour", "peak" or "p95"."""
        return self._edited(self._handle.at(str(time)))

    def _under(self, qos: str | None) -> _native.Network:
        return self._handle if qos is None else self._handle.with_policy(qos)

    def solve(
        self,
        *,
        growth: float = 1.0,
        fail_links: Names = (),
        fail_nodes: Names = (),
        fail_srlgs: Names = (),
        fast_reroute: bool = False,
        qos: str | None = None,
        **options: Unpack[ModelOptions],
    ) -> Solution:
        """Works out each flow's loss, delay, jitter and throughput.

        Args:
            growth: A factor on all traffic.
            fail_links: The links that are down. Likewise `fail_nodes` and `fail_srlgs`.
            fast_reroute: Whether to solve the moments after the failure, before routing converges.
            qos: A policy to use on every interface.
            model: "refined" or "classic".
            transfer_model: As `--transfer-model`; "auto" by default.
            tolerance: The relative error in any queue at which a solve has converged; 0.001.
            max_iterations: Where a solve that has not converged stops.
            threads: One for each core by default. The result is the same on any number.
        """
        _studies.check_keys(options, ModelOptions)
        scenario = _studies.scenario(fail_links, fail_nodes, fail_srlgs, growth, fast_reroute)
        with runner(options.get("threads")) as run:
            outcome = _native.solve(self._under(qos), scenario, _studies.models(options), run)
        return Solution(outcome, self._provenance.files)

    def routes(
        self,
        flows: Names | None = None,
        *,
        fail_links: Names = (),
        fail_nodes: Names = (),
        fail_srlgs: Names = (),
        fast_reroute: bool = False,
        max_paths: int = 16,
    ) -> Routes:
        """The paths of these flows, or of all, with at most `max_paths` listed for each."""
        scenario = _studies.scenario(fail_links, fail_nodes, fail_srlgs, 1.0, fast_reroute)
        names = None if flows is None else listed(flows)
        return Routes(
            _native.routes(self._handle, scenario, names, max_paths), self._provenance.files
        )

    def sweep(
        self,
        failures: Names = "all",
        *,
        headroom: bool = False,
        qos: str | None = None,
        **options: Unpack[StudyOptions],
    ) -> Sweep:
        """Solves every failure, and finds the worst that happens to each flow and link.

        It takes `fast_reroute` too, and the arguments of `solve` from `model` on.

        Args:
            failures: Any of "links", "nodes", "srlgs" and bundles' "members"; or "all", or "none".
            headroom: Whether to find the growth at which the first SLA is missed.
            qos: A policy to use on every interface.
            depth: 1 for single failures, 2 for every pair of them as well.
            growth: One or more factors on the traffic; each failure is solved at each.
            progress: True, False, or a function of the stage, the steps done and their total. By
                default, long work shows a line in a terminal or a notebook.
        """
        study = _studies.scenarios(failures, options, headroom)
        with runner(options.get("threads"), options.get("progress")) as run:
            outcome = _native.sweep(self._under(qos), study, run)
        return Sweep(outcome, self._provenance.files)

    def compare(
        self, qos: Names, failures: Names = "none", **options: Unpack[StudyOptions]
    ) -> Comparison:
        """Sets QoS policies side by side; a single one, against the network as it is.

        It takes the options of `sweep`. For other changes, see `flowplan.compare`.
        """
        sides = {policy: self.with_qos(policy) for policy in listed(qos)}
        return compare(sides if len(sides) > 1 else {self.name: self, **sides}, failures, **options)

    def size(
        self,
        failures: Names = "none",
        *,
        speeds: Names | Mapping[str, float] | None = None,
        max_load: float | str | None = None,
        qos: str | None = None,
        **options: Unpack[StudyOptions],
    ) -> Sizing:
        """Finds the link upgrades that meet every SLA in the scenarios of a `sweep`.

        Args:
            failures: As for `sweep`, whose other options it takes too.
            speeds: The port speeds on offer, or each with its price: `{"40G": 2, "100G": 4}`.
            max_load: The greatest demand over capacity on any link, such as 0.8 or "80%".
            qos: A policy to use on every interface.
        """
        if isinstance(speeds, Mapping):
            speeds = [f"{speed}={price}" for speed, price in speeds.items()]
        offered = None if speeds is None else ",".join(map(str, listed(speeds)))
        limit = None if max_load is None else str(max_load)
        study = _studies.scenarios(failures, options)
        with runner(options.get("threads"), options.get("progress")) as run:
            outcome, sized, cost = _native.size(self._under(qos), study, offered, limit, run)
        return Sizing(outcome, self._edited(sized), cost)

    def optimize(
        self,
        change: Literal["metrics", "segments", "queues"],
        failures: Names = "none",
        *,
        objective: Literal["utilization", "sla"] | None = None,
        max_changes: int | None = None,
        max_segments: int = 2,
        freeze: Names = (),
        time_limit: float | str | None = None,
        steps: int | None = None,
        seed: int = 1,
        qos: str | None = None,
        **options: Unpack[StudyOptions],
    ) -> Optimization:
        """Searches for settings that mend the network without buying links.

        Args:
            change: What may change.
            failures: As for `sweep`, whose other options it takes too.
            objective: By default the SLAs, if any flow has one.
            max_changes: The most metrics, policies or settings that may change.
            max_segments: The most segments in a list, not counting the tail.
            freeze: The names of what must not change, as for `--freeze`.
            time_limit: Seconds, or a time such as "5min"; 30 s unless `steps` is given.
            steps: The most moves to try. With the same `seed`, the result is the same each time.
            qos: A policy to use on every interface.
        """
        search = {
            "change": change,
            "objective": objective,
            "max_changes": max_changes,
            "max_segments": max_segments,
            "freeze": listed(freeze),
            "time_limit": time_limit if isinstance(time_limit, str | None) else f"{time_limit}s",
            "steps": steps,
            "seed": seed,
        }
        study = _studies.scenarios(failures, options)
        with runner(options.get("threads"), options.get("progress")) as run:
            outcome, tuned, max_load = _native.optimize(self._under(qos), study, search, run)
        return Optimization(outcome, self._edited(tuned), max_load)

    def estimate(self, counters: Path | Tabular, edge: Path | Tabular | None = None) -> Estimate:
        """Finds the traffic between each pair of routers that explains the links' counters.

        Args:
            counters: `from`, `to` and `rate` for each direction of a link, with `link` where links
                are parallel.
            edge: `node`, `ingress` and `egress`: what enters and leaves the network there. Both
                may have a `time`.
        """
        places = Places()
        links = to_input(counters, "counters", places)
        at_edge = None if edge is None else to_input(edge, "edge", places)
        with places.translating():
            flows, residuals, summary, warnings = _native.estimate_traffic(
                self._handle, links, at_edge
            )
        places.warn(warnings)
        told = list(map(places.translate, warnings))
        return Estimate(Table._of(flows), Table._of(residuals), summary, told)


def _nodes(nodes: Any) -> list[Any]:
    is_table = hasattr(nodes, "columns") or isinstance(nodes, Mapping)
    entries = to_rows(nodes) if is_table else list(nodes)
    return [
        with_file_keys([node], NODE_KEYS)[0] if isinstance(node, Mapping) else node
        for node in entries
    ]


def _without_empty(warnings: Iterable[str]) -> list[str]:
    """A network that is built in steps has no flows at first, which is no slip."""
    return [warning for warning in warnings if "has no flows" not in warning]


def _provenance(defaults: str, files: Iterable[Path], own: Path | None = None) -> Provenance:
    network_file = None if own is None else os.path.realpath(own)
    return Provenance(json.loads(defaults) or {}, (), network_file).and_files(files)


def _read(
    document: Mapping[str, Any], flows: Path | Tabular | None, is_known: bool = False
) -> tuple[_native.Network, Provenance, str]:
    """If the document `is_known`, only what concerns the flows is warned of."""
    places = Places()
    csv = None
    if isinstance(flows, str | os.PathLike):
        document = {**document, "flow_files": [*document.get("flow_files", ()), os.fspath(flows)]}
    elif flows is not None:
        if "flow_files" in document:
            raise InputError("give `flows` or `flow_files`, and add the rest with `add_flows`")
        csv = to_csv(flows, "flows")
        places.add_table(f"{ORIGIN} (flows)", "flows")
    text = to_text(document, places)
    with places.translating():
        handle, reading, warnings, defaults, files = _native.parse(text, ORIGIN, csv)
    places.warn(
        _without_empty(w for w in warnings if not (is_known and w.startswith(f"{ORIGIN}:")))
    )
    return handle, _provenance(defaults, files), places.translate(reading)


def _restore(topology: str, flows: str | None, provenance: Provenance) -> Network:
    return Network._of(_native.parse(topology, ORIGIN, flows)[0], provenance)


def load(path: Path, flows: Path | Iterable[Path] | Tabular | None = None) -> Network:
    """Reads a network file, and the flow CSVs that it names.

    Args:
        path: The file, in YAML or JSON.
        flows: More flows, which take the file's `defaults`: one or more CSVs, or a table.

    Raises:
        InputError: With every fault, and the `file` and `line` of the first.
    """
    places = Places()
    given: Any = [] if flows is None else [flows] if isinstance(flows, str | os.PathLike) else flows
    is_paths = isinstance(given, list | tuple) and all(
        isinstance(one, str | os.PathLike) for one in given
    )
    if is_paths:
        handle, reading, warnings, defaults, files = _native.load(
            os.fspath(path), list(map(os.fspath, given))
        )
    else:
        with tempfile.TemporaryDirectory() as folder, places.translating():
            table = os.path.join(folder, "flows.csv")
            places.add_table(table, "flows")
            with open(table, "w", encoding="utf-8", newline="") as file:
                file.write(to_csv(given, "flows"))
            handle, reading, warnings, defaults, files = _native.load(os.fspath(path), [table])
    places.warn(_without_empty(warnings) if flows is None else warnings)
    return Network._of(
        handle, _provenance(defaults, [path, *files], path), places.translate(reading)
    )


def parse(text: str, origin: str = "network") -> Network:
    """Reads the text of a network file. `origin` is its name in messages."""
    handle, reading, warnings, defaults, files = _native.parse(text, origin, None)
    warn(_without_empty(warnings))
    return Network._of(handle, _provenance(defaults, files), reading)


def example(
    name: Literal["backbone", "tutorial", "tunnels", "carrier", "branch"] = "backbone",
) -> Network:
    """A network that `flowplan example` prints. Its traffic is synthetic."""
    examples = dict(_native.examples())
    if name not in examples:
        raise InputError(f"the example must be one of {', '.join(examples)}, not `{name}`")
    return parse(examples[name], f"{name}.yaml")


def compare(
    networks: Mapping[str, Network], failures: Names = "none", **options: Unpack[StudyOptions]
) -> Comparison:
    """Sets networks side by side, by name, and ranks them. The first is the baseline.

    It takes the options of `Network.sweep`.
    """
    sides = [(name, network._handle) for name, network in networks.items()]
    study = _studies.scenarios(failures, options)
    with runner(options.get("threads"), options.get("progress")) as run:
        outcome = _native.compare(sides, study, run)
    return Comparison(
        outcome, (file for side in networks.values() for file in side._provenance.files)
    )
