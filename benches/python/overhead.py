"""Times a solve from Python beside the same one on the command line.

    python benches/python/overhead.py NETWORK.yaml

The network's flows must be in one CSV. Each way runs in a fresh process, and the least of a few
runs counts. Python's time starts once its modules are imported, as in a notebook.
"""

import multiprocessing
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import pandas
import yaml

import flowplan

REPEATS = 3
Work = Callable[[], object]


def command_line(network: Path, scratch: Path) -> Work:
    """CSV in, CSV out."""
    line = [sys.executable, "-m", "flowplan", "solve", "-q", str(network)]
    return lambda: subprocess.run([*line, "--out", str(scratch / "flows.csv")], check=True)


def files_to_pandas(network: Path, scratch: Path) -> Work:
    """CSV in, a data frame out."""
    return lambda: flowplan.load(network).solve().flows.to_pandas()


def pandas_to_pandas(network: Path, scratch: Path) -> Work:
    """A data frame in, a data frame out."""
    document = yaml.safe_load(network.read_text(encoding="utf-8"))
    [flow_file] = document.pop("flow_files")
    flows = pandas.read_csv(network.parent / flow_file, low_memory=False)
    return lambda: flowplan.Network(flows=flows, **document).solve().flows.to_pandas()


def cpu_seconds() -> float:
    """Of this process and its children."""
    both = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in both)


def measure(way: Callable[[Path, Path], Work], network: Path) -> tuple[float, float]:
    """The CPU time and the wall time."""
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        work = way(network, Path(scratch))
        cpu, wall = cpu_seconds(), time.perf_counter()
        work()
        return cpu_seconds() - cpu, time.perf_counter() - wall


def main() -> None:
    """Prints a table in Markdown."""
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    network = Path(sys.argv[1])
    print("| way | CPU | wall | CPU over the command's |\n|---|--:|--:|--:|")
    baseline = 0.0
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for way in (command_line, files_to_pandas, pandas_to_pandas):
            runs = [pool.apply(measure, (way, network)) for _ in range(REPEATS)]
            cpu, wall = map(min, zip(*runs, strict=True))
            baseline = baseline or cpu
            name = way.__name__.replace("_", " ")
            print(f"| {name} | {cpu:.2f} s | {wall:.2f} s | {cpu / baseline:.2f} |")


if __name__ == "__main__":
    main()
