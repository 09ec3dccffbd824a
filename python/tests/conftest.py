import json
import subprocess
import sys

import pytest

import flowplan

PAIR = """
sla: {default: {loss: 1%}}
links:
  - {name: east, from: a, to: b, capacity: 1Gbps, delay: 2ms, srlgs: [duct]}
  - {name: west, from: a, to: b, capacity: 1Gbps, delay: 2ms}
flows:
  - {name: feed, from: a, to: b, rate: 1.25Gbps}
"""


@pytest.fixture
def pair():
    """1.25 Gbps over two links of 1 Gbps: losing either loses a fifth of it."""
    return flowplan.parse(PAIR, "pair.yaml")


@pytest.fixture
def command(tmp_path):
    """Runs the package's command in `tmp_path`, and returns its JSON."""

    def run(*arguments):
        line = [sys.executable, "-m", "flowplan", *map(str, arguments), "--format", "json"]
        return json.loads(subprocess.check_output(line, cwd=tmp_path))

    return run
