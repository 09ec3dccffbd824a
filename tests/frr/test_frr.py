"""Runs FRRouting in network namespaces, imports its files, and compares the next hops.

It needs Debian's `frr` and `iproute2`, and root or sudo. The namespaces are its own, and joined
only to each other. FLOWPLAN names the binary (default: target/debug/flowplan).
"""

import contextlib
import itertools
import json
import os
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
FLOWPLAN = Path(os.environ.get("FLOWPLAN", ROOT / "target/debug/flowplan")).resolve()
DAEMONS = Path("/usr/lib/frr")
ROUTERS = range(1, 8)
# Each subnet's routers with their metrics: parallel links, unequal directions, ties, a link at
# the default metric, and a LAN.
SUBNETS = [
    {1: 10, 2: 10},
    {1: 30, 2: 5},
    {1: 10, 3: 10},
    {2: 10, 4: 40},
    {3: 10, 4: 10},
    {2: 25, 5: 7},
    {4: 20, 5: 4, 6: 12},
    {6: None, 7: None},
    {7: 3, 1: 3},
]
OVERLOADED = 7

pytestmark = pytest.mark.skipif(not (DAEMONS / "zebra").exists(), reason="FRR is not installed")


def as_root(*command):
    words = [*([] if os.geteuid() == 0 else ["sudo", "-n"]), *map(str, command)]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def namespace(router):
    return f"flowplan-{os.getpid()}-{router}"


def wire(stack):
    for router in [*ROUTERS, "lan"]:
        as_root("ip", "netns", "add", namespace(router))
        stack.callback(as_root, "ip", "netns", "del", namespace(router))
        as_root("ip", "-n", namespace(router), "link", "set", "lo", "up")
    lan = ["ip", "-n", namespace("lan"), "link"]
    as_root(*lan, "add", "switch", "up", "type", "bridge")
    for number, subnet in enumerate(SUBNETS):
        ends = [(namespace(router), f"eth{number}") for router in subnet]
        cables = [ends]
        if len(ends) > 2:
            cables = [[end, (namespace("lan"), f"port{at}")] for at, end in enumerate(ends)]
        for (near, port), (far, far_port) in cables:
            peer = ["peer", "name", far_port, "netns", far]
            as_root("ip", "-n", near, "link", "add", port, "up", "type", "veth", *peer)
            switched = ["master", "switch"] if len(ends) > 2 else []
            as_root("ip", "-n", far, "link", "set", far_port, "up", *switched)


def configurations(router, protocol):
    """The text of zebra.conf, and of the IGP daemon's file."""
    zebra = [f"hostname r{router}", "interface lo", f" ip address 10.255.0.{router}/32"]
    igp = [f"hostname r{router}", "interface lo"]
    igp += [" ip router isis 1", " isis passive"] if protocol == "isis" else []
    for number, subnet in enumerate(SUBNETS):
        if router not in subnet:
            continue
        zebra += [f"interface eth{number}", f" ip address 10.0.{number}.{router}/24"]
        zebra += [
            " link-params",
            "  enable",
            f"  max-bw {number + 2}e9",
            f"  delay {number + 1}000",
            f"  max-rsv-bw {number + 1}e9",
            f"  metric {number + 700}",
            "  admin-grp 0x4",
        ]
        zebra += [" exit-link-params"]
        word, metric = ("isis", "metric") if protocol == "isis" else ("ip ospf", "cost")
        igp += [f"interface eth{number}", *([" ip router isis 1"] if protocol == "isis" else [])]
        igp += [f" {word} hello-interval 1"]
        igp += [" ip ospf dead-interval 4"] if protocol == "ospf" else []
        igp += [f" {word} network point-to-point"] if len(subnet) == 2 else []
        igp += [f" {word} {metric} {subnet[router]}"] if subnet[router] else []
    if protocol == "isis":
        igp += ["router isis 1", f" net 49.0001.0000.0000.000{router}.00", " lsp-gen-interval 1"]
        igp += [" is-type level-2-only", *([" set-overload-bit"] if router == OVERLOADED else [])]
    else:
        igp += ["router ospf", f" ospf router-id 10.255.0.{router}", " network 10.0.0.0/8 area 0"]
        igp += [" capability opaque"]
    igp += [" mpls-te on", f" mpls-te router-address 10.255.0.{router}"]
    return "\n".join(zebra) + "\n", "\n".join(igp) + "\n"


def start(stack, folder, router, protocol):
    home = folder / "configs" / f"r{router}"
    home.mkdir(parents=True)
    run = folder / f"run{router}"
    as_root("install", "-d", "-o", "frr", "-g", "frr", run)
    for daemon, text in zip(
        ["zebra", f"{protocol}d"], configurations(router, protocol), strict=True
    ):
        (home / f"{daemon}.conf").write_text(text)
        # `-P 0` opens no TCP port.
        options = ["-d", "-P", 0, "-f", home / f"{daemon}.conf", "-i", run / f"{daemon}.pid"]
        options += ["-z", run / "zserv", "--vty_socket", run, "--log", f"file:{run}/log"]
        as_root("ip", "netns", "exec", namespace(router), DAEMONS / daemon, *options)
        stack.callback(as_root, "kill", as_root("cat", run / f"{daemon}.pid").strip())


def real_next_hops():
    """From the kernels' routing tables; the last byte of an address is its router."""
    found = {}
    for router in ROUTERS:
        for route in json.loads(as_root("ip", "-n", namespace(router), "-j", "route")):
            if route["dst"].startswith("10.255.0."):
                hops = route.get("nexthops", [route])
                gateways = {int(hop["gateway"].split(".")[-1]) for hop in hops}
                found[router, int(route["dst"].split(".")[-1])] = gateways
    return found


def converged():
    """The next hops, once every pair has some and they have stood for longer than any timer."""
    last, since, deadline = None, 0, time.monotonic() + 180
    while time.monotonic() < deadline:
        found = real_next_hops()
        if found != last or len(found) < len(ROUTERS) * (len(ROUTERS) - 1):
            last, since = found, time.monotonic()
        elif time.monotonic() - since > 12:
            return found
        time.sleep(1)
    pytest.fail(f"FRR did not converge: {last}")


def planned_next_hops(folder, *sources):
    network = folder / "network.yaml"
    options = ["--default-capacity", "10Gbps", "--gravity", "1Gbps", "--out", network]
    subprocess.run([FLOWPLAN, "import", *sources, *options], check=True)
    routes = subprocess.check_output([FLOWPLAN, "routes", network, "--format", "json"])
    found = {}
    for flow in json.loads(routes)["flows"]:
        if not any(flow[end].startswith("lan-") for end in ["from", "to"]):
            # A router is `r3` or `10.255.0.3`.
            paths = [path["nodes"] for path in flow["paths"]]
            paths = [[int(n[-1]) for n in path if not n.startswith("lan-")] for path in paths]
            found[paths[0][0], paths[0][-1]] = {path[1] for path in paths}
    return found


@pytest.mark.parametrize(
    ("protocol", "commands"),
    [
        ("isis", ["show isis database detail"]),
        ("ospf", [f"show ip ospf database {it}" for it in ["router", "network", "opaque-area"]]),
    ],
)
def test_the_next_hops_are_those_of_the_routing_tables(protocol, commands):
    with contextlib.ExitStack() as stack:
        # The daemons run as `frr`, who cannot enter pytest's own folders.
        folder = Path(tempfile.mkdtemp())
        folder.chmod(0o755)
        stack.callback(as_root, "rm", "-r", folder)
        wire(stack)
        for router in ROUTERS:
            start(stack, folder, router, protocol)
        real = converged()
        assert any(len(hops) > 1 for hops in real.values())
        asked = itertools.chain.from_iterable(["-c", command] for command in commands)
        database = folder / "database.txt"
        database.write_text(as_root(shutil.which("vtysh"), "--vty_socket", folder / "run1", *asked))
        assert planned_next_hops(folder, database) == real
        links = yaml.safe_load((folder / "network.yaml").read_text())["links"]
        advertised = {(f"{8 * (at + 2)}Gbps", f"{at + 1}ms") for at in range(len(SUBNETS))}
        assert {(link["capacity"], link["delay"]) for link in links} == advertised
        reservable = {(f"{8 * (at + 1)}Gbps", "bit-2") for at in range(len(SUBNETS))}
        assert {(link["reservable"], *link["affinities"]) for link in links} == reservable
        # A link to a LAN costs 1 less, and the way out of it 1.
        assert {link["te_metric"] for link in links} <= set(range(699, 700 + len(SUBNETS)))
        assert planned_next_hops(folder, folder / "configs") == real
        assert planned_next_hops(folder, folder / "configs", database) == real
