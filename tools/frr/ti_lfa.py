"""Records the TI-LFA backup routes of FRRouting's IS-IS on seeded random topologies.

    sudo python3 tools/frr/ti_lfa.py > tests/model/routing/frr-ti-lfa.json

It needs Linux, and Debian's `frr` and `iproute2`. Each router runs in a network namespace of its
own, which is removed afterwards. Only the control plane runs, so the kernel needs no MPLS.
"""

import contextlib
import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Link = tuple[int, int, int]

# Routers, the greatest metric, and what is protected. Small metrics give equal-cost paths.
CASES = [(9, 40, "link"), (9, 3, "link"), (9, 40, "node"), (9, 3, "node")]
DAEMONS = Path("/usr/lib/frr")
FIRST_LABEL = 16000
LOOPBACK_METRIC = 10
SETTLING_SECONDS = 60


def run(*words: object) -> str:
    return subprocess.check_output([str(word) for word in words], text=True)


def draw_links(dice: random.Random, routers: int, most: int) -> list[Link]:
    """A ring with a few chords, and one spur."""
    ring = routers - 1
    pairs = {(node, node % ring + 1) for node in range(1, ring + 1)} | {(1, routers)}
    while len(pairs) < routers + 4:
        a, b = dice.sample(range(1, ring + 1), 2)
        if (b, a) not in pairs:
            pairs.add((a, b))
    return [(a, b, dice.randint(1, most)) for a, b in sorted(pairs)]


def configuration(node: int, links: list[Link], protection: str) -> str:
    repair = "ti-lfa node-protection link-fallback" if protection == "node" else "ti-lfa"
    lines = [f"hostname r{node}", "interface lo", " ip router isis 1", " isis passive"]
    for a, b, metric in links:
        if node in (a, b):
            lines += [
                f"interface to{a + b - node}",
                " ip router isis 1",
                " isis network point-to-point",
                " isis hello-interval 2",
                f" isis metric {metric}",
                f" isis fast-reroute {repair}",
            ]
    lines += [
        "router isis 1",
        f" net 49.0000.0000.0000.{node:04}.00",
        " is-type level-2-only",
        " lsp-gen-interval 1",
        " mpls-te on",
        f" mpls-te router-address 10.255.0.{node}",
        " segment-routing on",
        f" segment-routing global-block {FIRST_LABEL} 23999",
        f" segment-routing prefix 10.255.0.{node}/32 index {node}",
    ]
    return "\n".join(lines) + "\n"


@contextlib.contextmanager
def routers_running(routers: int, links: list[Link], protection: str) -> Iterator[dict[int, Path]]:
    """The folder of each router's sockets."""
    with contextlib.ExitStack() as cleanup:
        spaces = {node: f"ti-lfa-{os.getpid()}-{node}" for node in range(1, routers + 1)}
        for node, space in spaces.items():
            run("ip", "netns", "add", space)
            cleanup.callback(run, "ip", "netns", "del", space)
            run("ip", "-n", space, "address", "add", f"10.255.0.{node}/32", "dev", "lo")
            run("ip", "-n", space, "link", "set", "lo", "up")
        for subnet, (a, b, _) in enumerate(links):
            peer = ["peer", "name", f"to{a}", "netns", spaces[b]]
            run("ip", "link", "add", f"to{b}", "netns", spaces[a], "type", "veth", *peer)
            for here, there in ((a, b), (b, a)):
                address = f"10.0.{subnet}.{here}/24"
                run("ip", "-n", spaces[here], "address", "add", address, "dev", f"to{there}")
                run("ip", "-n", spaces[here], "link", "set", f"to{there}", "up")
        folders = {}
        for node, space in spaces.items():
            folder = folders[node] = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
            shutil.chown(folder, "frr", "frr")
            (folder / "zebra.conf").write_text(f"hostname r{node}\n")
            (folder / "isisd.conf").write_text(configuration(node, links, protection))
            for name in ("zebra", "isisd"):
                files = ["-f", folder / f"{name}.conf", "-i", folder / f"{name}.pid"]
                sockets = ["-P", "0", "-z", folder / "zserv", "--vty_socket", folder]
                words = ["ip", "netns", "exec", space, DAEMONS / name, *files, *sockets]
                daemon = subprocess.Popen([str(word) for word in words], stdout=sys.stderr)
                cleanup.callback(daemon.wait)
                cleanup.callback(daemon.send_signal, signal.SIGTERM)
                time.sleep(0.5)
        yield folders


def backups(node: int, folder: Path) -> Iterator[dict[str, Any]]:
    """Each backup next hop to a loopback, with its cost and the node segments of its labels."""
    table = run("vtysh", "--vty_socket", folder, "-c", "show isis route backup")
    row = re.compile(r"\s*(?:(\S+/\d+)\s+(\d+))?\s+to(\d+)\s+\S+\s+(\S+)")
    prefix, metric = "", 0
    for found in filter(None, map(row.match, table.splitlines())):
        prefix, metric = (found[1], int(found[2])) if found[1] else (prefix, metric)
        if loopback := re.fullmatch(r"10\.255\.0\.(\d+)/32", prefix):
            labels = [int(label) - FIRST_LABEL for label in re.findall(r"\d+", found[4])]
            yield {
                "from": node,
                "to": int(loopback[1]),
                "next_hop": int(found[3]),
                "cost": metric - LOOPBACK_METRIC,
                "via": [label for label in labels if label > 0],
            }


def main() -> None:
    cases = []
    for seed, (routers, most, protection) in enumerate(CASES):
        links = draw_links(random.Random(seed), routers, most)
        with routers_running(routers, links, protection) as folders:
            time.sleep(SETTLING_SECONDS)
            rows = [row for node, folder in folders.items() for row in backups(node, folder)]
        cases.append({"protection": protection, "links": links, "backups": rows})
    version = run(DAEMONS / "isisd", "--version").splitlines()[0]
    text = json.dumps({"recorded_with": version, "cases": cases})
    print(text.replace('{"protection"', '\n{"protection"').replace('{"from"', '\n {"from"'))


if __name__ == "__main__":
    main()
