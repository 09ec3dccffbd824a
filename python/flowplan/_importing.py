"""Networks from other tools' files, from tables and from NetworkX."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _native
from ._errors import InputError, Places
from ._frames import Path, Tabular, plain, to_input
from ._network import Network
from ._provenance import Provenance
from ._studies import check_keys, listed

if TYPE_CHECKING:
    import networkx
    from typing_extensions import Unpack


class ImportOptions(TypedDict, total=False):
    """What a file may leave unsaid; see `import_network`."""

    demands: Path | Tabular | None
    gravity: str | float | None
    default_capacity: str | float | None
    default_delay: str | None
    rate_unit: str | None
    demand_unit: str | None
    delay_unit: str | None
    length_unit: str | None
    edges: Literal["links", "directions"] | None
    downstream: Literal["forward", "reverse"] | None
    columns: Mapping[str, str]
    in_service: str | Iterable[str]
    out_of_service: str | Iterable[str]


QUANTITIES = ("gravity", "default_capacity", "default_delay")
UNITS = ("rate_unit", "demand_unit", "delay_unit", "length_unit")


def _with_arguments(message: str) -> str:
    """The message with this package's arguments in place of the command's flags."""
    message = re.sub(r"--column '([^']*)=([^'=]*)'", r"columns={'\1': '\2'}", message)
    message = re.sub(
        r"--(edges|downstream) (links|directions|forward|reverse)", r"\1='\2'", message
    )
    flags = "|".join(name.replace("_", "-") for name in ImportOptions.__annotations__)
    message = re.sub(rf"--({flags})\b", lambda flag: flag[1].replace("-", "_") + "=", message)
    return message.replace("= '", "='").replace("--column", "columns=")


def _is_first(name: str, given: object, words: tuple[str, str]) -> bool | None:
    if given is not None and given not in words:
        raise InputError(f"{name} must be {words[0]!r} or {words[1]!r}, not {given!r}")
    return None if given is None else given == words[0]


def _import(
    inputs: list[tuple[str, str | None]], places: Places, options: ImportOptions
) -> Network:
    check_keys(options, ImportOptions)
    demands = options.get("demands")
    native = {
        **{k: None if (v := options.get(k)) is None else str(v) for k in QUANTITIES + UNITS},
        "demands": None if demands is None else to_input(demands, "demands", places),
        "directed": _is_first("edges", options.get("edges"), ("directions", "links")),
        "downstream_is_forward": _is_first(
            "downstream", options.get("downstream"), ("forward", "reverse")
        ),
        "columns": list(options.get("columns", {}).items()),
        "in_service": listed(options.get("in_service", ())),
        "out_of_service": listed(options.get("out_of_service", ())),
    }
    try:
        with places.translating():
            network, summary, files = _native.import_sources(inputs, native)
    except InputError as error:
        raise InputError(_with_arguments(str(error)), error.file, error.line) from None
    summary = _with_arguments(places.translate(summary))
    to_check = summary.partition("\nTo check\n")[2].splitlines()
    # Traffic is often added in a later step.
    places.warn(line.strip() for line in to_check if "there is no traffic" not in line)
    return Network._of(network, Provenance().and_files(files), summary)


def import_network(
    source: Path | Iterable[Path] | Tabular, **options: Unpack[ImportOptions]
) -> Network:
    """Makes a network from another tool's files, as `flowplan import` does.

    Read the network's `account`, which says what was read, assumed and left out. Whatever it lists
    under "To check" is also a warning.

    Args:
        source: A file of any format that the command reads; a folder or a list of routers' files;
            or a table of links, whose headings are read as those of a CSV.
        demands: The traffic: a file, or a table that is a list of flows or a matrix.
        gravity: Synthetic traffic of this total rate, in place of `demands`.
        default_capacity: That of links that have none, such as "10Gbps".
        default_delay: That of links with no delay, length or coordinates.
        rate_unit: The unit of bare capacities and demands, such as "Gbps". Likewise
            `demand_unit`, `delay_unit` and `length_unit`.
        edges: Whether an edge is one of the "links" or of the "directions" of a link.
        downstream: Whether a downstream rate runs "forward", from a link's first end, or in
            "reverse".
        columns: The meaning of headings, such as `{"Neu": "capacity (Gbps)", "Cost": "ignore"}`.
        in_service: Statuses whose links are kept, such as "planned".
        out_of_service: Statuses whose links are left out.
    """
    places = Places()
    given: Any = source
    is_paths = isinstance(given, list | tuple) and all(
        isinstance(one, str | os.PathLike) for one in given
    )
    inputs = [to_input(one, "links", places) for one in (given if is_paths else [given])]
    return _import(inputs, places, options)


def from_networkx(graph: networkx.Graph[Any], **options: Unpack[ImportOptions]) -> Network:
    """Makes a network from a NetworkX graph, with the options of `import_network`.

    An edge of an undirected graph is a link, and one of a directed graph is a direction. Attributes
    are read by their names, such as `capacity_gbps`, `delay_ms`, `weight`, `lat` and `lon`.
    """
    ids = {node: place for place, node in enumerate(graph)}

    def attributes(data: Mapping[Any, Any]) -> dict[str, Any]:
        return {str(key): value for key, value in data.items()}

    def label(node: object, data: Mapping[Any, Any]) -> dict[str, str]:
        return (
            {}
            if {"label", "name"} & data.keys() and not isinstance(node, str)
            else {"label": str(node)}
        )

    nodes = [
        {**attributes(d), **label(node, d), "id": ids[node]} for node, d in graph.nodes(data=True)
    ]
    edges = list(graph.edges(data=True))
    links = [{**attributes(d), "source": ids[a], "target": ids[b]} for a, b, d in edges]
    about = {"name": "graph", **attributes(graph.graph)}
    head = {"directed": graph.is_directed(), "graph": about, "nodes": nodes}
    lines = ",\n".join(json.dumps(link, default=plain) for link in links)
    text = f'{json.dumps(head, default=plain)[:-1]}, "links": [\n{lines}]}}'
    places = Places()
    places.add(
        "<graph>",
        lambda line: f"the edge {edges[line - 2][:2]!r}" if 2 <= line < len(edges) + 2 else "graph",
    )
    return _import([("<graph>", text)], places, options)
