"""Runs the shell and Python blocks of the manual's pages, in order, in an empty folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FLOWPLAN = Path(os.environ.get("FLOWPLAN", ROOT / "target/debug/flowplan")).resolve()
INTERPRETERS = {"sh": ["bash", "-e", "-c"], "python": [sys.executable, "-W", "error", "-c"]}


@pytest.mark.parametrize(
    "page", ["importing.md", "routers.md", "estimating.md", "optimizing.md", "output.md"]
)
def test_the_examples_run(page: str, tmp_path: Path) -> None:
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert blocks
    environment = os.environ | {"PATH": f"{FLOWPLAN.parent}{os.pathsep}{os.environ['PATH']}"}
    for language, code in blocks:
        subprocess.run([*INTERPRETERS[language], code], cwd=tmp_path, env=environment, check=True)
