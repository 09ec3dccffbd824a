"""The arguments that several jobs share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypedDict

from ._progress import Progress


class ModelOptions(TypedDict, total=False):
    """The models, and how to run them; see `Network.solve`."""

    model: str
    transfer_model: str
    tolerance: float
    max_iterations: int
    threads: int | None


class StudyOptions(ModelOptions, total=False):
    """The scenarios besides the failures; see `Network.sweep`."""

    depth: int
    growth: float | Iterable[float]
    fast_reroute: bool
    progress: Progress


Names = str | Iterable[str]


def listed(names: Names) -> list[str]:
    """One name, or several, as a list."""
    return [names] if isinstance(names, str) else list(names)


def check_keys(options: Iterable[str], known: type) -> None:
    """Refuses a keyword that is no key of a `TypedDict`, as Python would."""
    if unknown := set(options) - known.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")


def models(options: ModelOptions) -> dict[str, Any]:
    """The models as the native module takes them."""
    limits = {"tolerance": None, "max_iterations": None}
    return {"model": "refined", "transfer_model": "auto", **limits, **options}


def scenarios(failures: Names, options: StudyOptions, headroom: bool = False) -> dict[str, Any]:
    """A study as the native module takes it."""
    check_keys(options, StudyOptions)
    growth = options.get("growth", 1.0)
    return {
        "failures": [kind.strip() for kinds in listed(failures) for kind in kinds.split(",")],
        "depth": options.get("depth", 1),
        "growth": list(growth) if isinstance(growth, Iterable) else [growth],
        "headroom": headroom,
        "fast_reroute": options.get("fast_reroute", False),
        "models": models(options),
    }


def scenario(
    links: Names, nodes: Names, srlgs: Names, growth: float, fast_reroute: bool
) -> dict[str, Any]:
    """One scenario as the native module takes it."""
    return {
        "fail_links": listed(links),
        "fail_nodes": listed(nodes),
        "fail_srlgs": listed(srlgs),
        "growth": growth,
        "fast_reroute": fast_reroute,
    }
