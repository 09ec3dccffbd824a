"""The settings of nodes and links that only some have, as further columns of their tables."""

from __future__ import annotations

from typing import Any

from ._document import NODE_KEYS, REVERSE
from ._frames import to_arrow
from ._table import Table


def take_links(document: dict[str, Any]) -> list[dict[str, Any]]:
    """Its links, each with the values that the writer found most links to share."""
    shared = document.pop("defaults", {}).get("link", {})
    return [{**shared, **link} for link in document.pop("links", ())]


def _other_columns(rows: list[dict[str, Any]], usual: set[str]) -> dict[str, list[Any]]:
    keys = dict.fromkeys(key for row in rows for key in row)
    others = (key for key in keys if key.removeprefix(REVERSE) not in usual)
    return {key: [row.get(key) for row in rows] for key in others}


def other_node_settings(document: dict[str, Any]) -> dict[str, list[Any]]:
    """The columns for the keys that the native table of nodes lacks."""
    nodes = [node if isinstance(node, dict) else {} for node in document.get("nodes", ())]
    return _other_columns(nodes, set(NODE_KEYS))


def other_link_settings(document: dict[str, Any]) -> dict[str, list[Any]]:
    """The columns for the keys that the native table of links lacks."""
    links = take_links(dict(document))
    for link in links:
        link.update({REVERSE + key: value for key, value in link.pop("reverse", {}).items()})
    usual = {"name", "from", "to", "capacity", "delay", "metric", "qos", "srlgs"}
    return _other_columns(links, usual)


def with_columns(table: Table, columns: dict[str, list[Any]]) -> Table:
    """The table with these columns after its own."""
    arrow, more = table.to_arrow(), to_arrow(columns)
    for name in columns:
        arrow = arrow.append_column(name, more[name])
    return Table(arrow)
