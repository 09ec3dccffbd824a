"""Times pyNTM (pip install pyNTM==5.0.0) on a full mesh of LSPs, for `cargo bench`.

Reads {"links": [[a, b, metric, capacity]], "demands": [[a, b, rate]]} from standard input, with an
auto-bandwidth LSP for each demand, and prints the mean CPU seconds of one link's failure. Loading
the model is not counted.
"""

import contextlib
import importlib
import io
import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

# Loaded by name so that this file type-checks where it is not installed.
pyntm = importlib.import_module("pyNTM")

FAILURES = 3


def model_file(case: dict[str, Any]) -> str:
    """The tables of a pyNTM model, in Mbit/s."""
    interfaces = [
        (f"r{x}", f"r{y}", f"link{circuit}", metric, round(capacity / 1e6), circuit)
        for circuit, (a, b, metric, capacity) in enumerate(case["links"], 1)
        for x, y in ((a, b), (b, a))
    ]
    demands = [(f"r{a}", f"r{b}", max(1, round(rate / 1e6))) for a, b, rate in case["demands"]]
    tables: dict[str, list[tuple[object, ...]]] = {
        "INTERFACES_TABLE": [
            (
                "node_object_name",
                "remote_node_object_name",
                "name",
                "cost",
                "capacity",
                "circuit_id",
            ),
            *interfaces,
        ],
        "NODES_TABLE": [
            ("name", "lon", "lat"),
            *((name, 0, 0) for name in sorted({row[0] for row in interfaces})),
        ],
        "DEMANDS_TABLE": [
            ("source", "dest", "traffic", "name"),
            *((a, b, rate, f"{a}-{b}") for a, b, rate in demands),
        ],
        "RSVP_LSP_TABLE": [
            ("source", "dest", "name"),
            *((a, b, f"{a}-{b}") for a, b, _ in demands),
        ],
    }
    return "\n\n".join(
        "\n".join([title, *("\t".join(map(str, row)) for row in rows)])
        for title, rows in tables.items()
    )


def main() -> None:
    case = json.load(sys.stdin)
    links = case["links"]
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        file = Path(folder, "model.csv")
        file.write_text(model_file(case), encoding="utf-8")
        model = pyntm.Model.load_model_file(str(file))
        start = time.process_time()
        for index in (step * len(links) // FAILURES for step in range(FAILURES)):
            interface = f"link{index + 1}", f"r{links[index][0]}"
            model.fail_interface(*interface)
            model.update_simulation()
            model.unfail_interface(*interface)
        seconds = (time.process_time() - start) / FAILURES
    print(seconds)


if __name__ == "__main__":
    main()
