#!/usr/bin/env python3
"""Draws seeded networks as operators configure them, for `testbed linux` to measure.

    draw.py FOLDER --seed 7 --count 3 [FAMILY]...

It writes FAMILY-NUMBER.yaml, numbered from --first. A file depends on its name and the seed alone.
"""

import argparse
import math
import random
from collections.abc import Callable
from pathlib import Path

VOICE_MBPS = 0.8


class Case:
    """A line of equal links, r1 to rN, and the flows along it."""

    def __init__(self, dice: random.Random) -> None:
        self.dice = dice
        self.policy: list[str] = []
        self.links: list[str] = []
        self.flows: list[str] = []

    def between(self, low: float, high: float) -> float:
        """Every order of magnitude is as likely."""
        return math.exp(self.dice.uniform(math.log(low), math.log(high)))

    def queues(self, *queues: str, shape: float | None = None) -> None:
        parent = [f"shape: {shape:.4g}Mbps"] if shape else []
        self.policy = [*parent, "queues:", *(f"  - {{{queue}}}" for queue in queues)]

    def line(
        self, speeds: list[int], buffers: list[int], hops: int = 1, delay: tuple[int, int] = (3, 25)
    ) -> tuple[int, int]:
        """Returns the links' Mbit/s and their buffer in ms."""
        speed, buffer = self.dice.choice(speeds), self.dice.choice(buffers)
        self.links = [
            f"from: r{hop}, to: r{hop + 1}, capacity: {speed}Mbps, "
            f"delay: {self.between(*delay):.3g}ms, buffer: {buffer}ms"
            for hop in range(1, hops + 1)
        ]
        return speed, buffer

    def flow(self, name: str, fields: str, label: str, ends: tuple[int, int] | None) -> None:
        first, last = ends or (1, len(self.links) + 1)
        path = ", ".join(f"r{node}" for node in range(first, last + 1))
        self.flows.append(
            f"name: {name}{len(self.flows) + 1}, from: r{first}, to: r{last}, path: [{path}], "
            + (f"class: {label}, " if label else "")
            + fields
        )

    def voice(self, label: str = "") -> None:
        fields = "type: udp, count: 10, rate: 80kbps, packet_size: 200, arrivals: constant"
        self.flow("voice", fields, label, None)

    def video(self, mbps: float, label: str) -> None:
        count, burst = self.dice.choice([4, 8, 16]), self.dice.choice([20, 50, 200])
        fields = (
            f"type: udp, count: {count}, rate: {mbps / count:.4g}Mbps, packet_size: 1200, "
            f"arrivals: constant, on_time: {burst}ms, off_time: {burst}ms"
        )
        self.flow("video", fields, label, None)

    def tcp(
        self, most: int, label: str = "", ends: tuple[int, int] | None = None, kind: str = "cubic"
    ) -> None:
        fields = (
            f"type: tcp, count: {self.dice.randint(max(1, most // 5), most)}, "
            f"congestion_control: {kind}, extra_rtt: {self.between(4, 60):.3g}ms"
        )
        self.flow("tcp", fields, label, ends)

    def web(
        self, mbps: float, speed: float, label: str = "", ends: tuple[int, int] | None = None
    ) -> None:
        fields = (
            f"type: transfers, rate: {mbps:.4g}Mbps, "
            f"peak_rate: {speed * self.between(0.03, 0.5):.4g}Mbps, "
            f"mean_size: {self.between(90, 700):.0f}kB"
        )
        self.flow("web", fields, label, ends)

    def text(self, name: str) -> str:
        qos = ["qos:", "  edge:", *(f"    {line}" for line in self.policy)] if self.policy else []
        nodes = ", ".join(f"r{node + 1}" for node in range(len(self.links) + 1))
        lines = [
            "version: 1",
            f"name: {name}",
            *qos,
            f"nodes: [{nodes}]",
            "links:",
            *(f"  - {{{link}{', qos: edge' if qos else ''}}}" for link in self.links),
            "flows:",
            *(f"  - {{{flow}}}" for flow in self.flows),
        ]
        return "\n".join(lines) + "\n"


def internet(case: Case) -> None:
    hops = case.dice.choice([1, 1, 2])
    speed, _ = case.line([30, 50, 100] if hops == 1 else [30, 50], [10, 25, 50, 100], hops, (5, 25))
    load, part = case.dice.uniform(0.6, 0.94) * speed - VOICE_MBPS, case.dice.uniform(0.3, 0.7)
    case.voice()
    case.web(load * part, speed)
    for hop in range(1, hops + 1):
        case.web(load * (1 - part), speed, ends=(hop, hop + 1))


def classes(case: Case) -> None:
    case.queues(
        "name: realtime, classes: [voice], priority: 1",
        f"name: business, classes: [business], weight: {case.dice.choice([20, 40, 60])}",
        "name: scavenger, classes: [bulk], weight: 3",
        f"name: default, weight: {case.dice.choice([20, 40])}",
    )
    speed, _ = case.line([50, 100], [15, 25, 50], delay=(5, 25))
    load, part = case.dice.uniform(0.55, 0.88) * speed, case.dice.uniform(0.25, 0.6)
    for label in ("voice", "business", ""):
        case.voice(label)
    case.web(load * part, speed, "business")
    case.web(load * (1 - part), speed)
    if case.dice.random() < 0.5:
        case.tcp(6, "bulk")


def small(case: Case) -> None:
    speed, _ = case.line([10, 20, 50], [25, 50, 100, 250])
    case.voice()
    case.flow("udp", f"type: udp, rate: {speed * 50}kbps, packet_size: 1200", "", None)
    most = case.dice.choice([3, 8, 25, 70])
    case.tcp(most)
    case.tcp(most)


def capped(case: Case, key: str, queue: str = "weight: 50") -> None:
    percent = case.dice.choice([20, 30, 50])
    case.queues(
        f"name: capped, classes: [capped], {queue}, {key}: {percent}%", "name: default, weight: 50"
    )
    speed, _ = case.line([20, 50], [15, 25, 50])
    cap, kind = speed * percent / 100, case.dice.random()
    case.voice("capped")
    if kind < 0.5:
        case.tcp(16, "capped")
    elif kind < 0.75:
        case.video(case.dice.uniform(0.7, 1.1) * cap - VOICE_MBPS, "capped")
    else:
        case.web(case.dice.uniform(0.6, 0.88) * cap - VOICE_MBPS, speed / 2, "capped")
    if case.dice.random() < 0.5:
        case.tcp(13)


def wred(case: Case, more: str = "") -> None:
    _, buffer = case.line([10, 20, 50], [50, 100])
    low, drop = case.dice.choice([0.3, 0.45, 0.6]), case.dice.choice([5, 10, 100])
    profiles = f"{{min: {low * buffer:g}ms, max: {buffer}ms, drop: {drop}%}}"
    if case.dice.random() < 0.5:
        ends = f"min: {(low - 0.2) * buffer:.3g}ms, max: {(low + 0.1) * buffer:.3g}ms"
        profiles += f", {{classes: [excess], {ends}, drop: {drop}%}}"
    case.queues(f"name: default, wred: [{profiles}]{more}")
    case.voice()
    case.tcp(6)
    case.tcp(9, "excess")


def bbr(case: Case) -> None:
    case.line([20, 50], [15, 50, 150], delay=(3, 20))
    case.voice()
    case.tcp(7, kind="bbr")
    case.tcp(9, kind="bbr" if case.dice.random() < 0.25 else "cubic")


def chain(case: Case) -> None:
    hops = case.dice.randint(3, 5)
    case.line([10, 20], [20, 50], hops, (1, 8))
    case.voice()
    case.tcp(8)
    case.tcp(8, ends=(1, 3))
    for hop in range(1, hops + 1):
        case.tcp(8, ends=(hop, hop + 1))


def parent(case: Case) -> None:
    case.line([100], [5, 10, 25])
    rate = case.dice.choice([10, 20, 55])
    case.queues(
        "name: realtime, classes: [voice], priority: 1",
        f"name: business, classes: [business], weight: {case.dice.choice([20, 40, 60])}",
        "name: default, weight: 40",
        shape=rate,
    )
    case.voice("voice")
    case.voice()
    case.video(case.dice.uniform(0.15, 0.5) * rate, "business")
    case.tcp(12)


def deep(case: Case) -> None:
    case.line([10, 20, 50], [300, 600, 1000])
    case.voice()
    case.tcp(6)
    case.tcp(6)


def shared(case: Case) -> None:
    """Transfers and long-lived connections in one queue."""
    speed, _ = case.line([20, 30], [25, 50, 100], delay=(5, 25))
    case.voice()
    case.web(case.dice.uniform(0.2, 0.7) * speed, speed)
    case.tcp(8)


def weighted(case: Case) -> None:
    """Poisson streams in three weighted queues, near or over their shares."""
    labels = ("business", "bulk", "")
    case.queues(
        *(
            f"name: {label or 'default'}, weight: {case.dice.choice([5, 10, 20, 40, 80])}"
            + (f", classes: [{label}]" if label else "")
            for label in labels
        )
    )
    speed, _ = case.line([5], [25])
    load, parts = case.dice.uniform(0.7, 1.2), [case.dice.uniform(0.2, 1) for _ in labels]
    for label, part in zip(labels, parts, strict=True):
        rate = load * speed * part / sum(parts)
        case.flow("udp", f"type: udp, rate: {rate:.4g}Mbps, packet_size: 500", label, None)


def borrowing(case: Case) -> None:
    """A priority queue over the rate of its conditional policer, beside transfers."""
    percent = case.dice.choice([10, 20, 30])
    case.queues(
        f"name: capped, classes: [capped], priority: 1, police: {percent}%, police_when: congested",
        "name: default, weight: 50",
    )
    speed, _ = case.line([15, 20], [25, 50, 100], delay=(5, 25))
    load = case.dice.uniform(1.1, 2) * speed * percent / 100
    case.voice("capped")
    fields = f"type: udp, count: 8, rate: {(load - VOICE_MBPS) / 8:.4g}Mbps, packet_size: 1200"
    case.flow("video", f"{fields}, arrivals: constant", "capped", None)
    case.voice()
    case.web(case.dice.uniform(0.5, 1) * (speed - load - VOICE_MBPS), speed)


def precedence(case: Case) -> None:
    """Transfers in a queue with two WRED profiles."""
    speed, buffer = case.line([15, 20], [50, 100], delay=(5, 25))
    low, drop = case.dice.choice([0.1, 0.2, 0.3]) * buffer, case.dice.choice([10, 100])
    case.queues(
        f"name: default, wred: [{{min: {0.6 * buffer:g}ms, max: {buffer}ms, drop: {drop}%}}, "
        f"{{classes: [excess], min: {low:g}ms, max: {low + 0.2 * buffer:g}ms, drop: {drop}%}}]"
    )
    load = case.dice.uniform(0.65, 0.92) * speed - 2 * VOICE_MBPS
    part = case.dice.choice([0, 0.3, 0.6])
    case.voice()
    case.voice("excess")
    case.web(load * (1 - part), speed)
    if part:
        case.web(load * part, speed, "excess")


def lossy(case: Case) -> None:
    """Transfers that lose packets after the link that they load."""
    speed, _ = case.line([10, 15], [25, 50], 2, (2, 8))
    case.links[1] += f", loss: {case.between(0.5, 8):.2g}%"
    case.voice()
    case.web(case.dice.uniform(0.5, 0.8) * speed - VOICE_MBPS, speed)


def rivals(case: Case) -> None:
    """BBR beside BBR of another round trip."""
    case.line([10, 20], [15, 50, 150], delay=(3, 20))
    case.voice()
    case.tcp(5, kind="bbr")
    case.tcp(7, kind="bbr")


FAMILIES: dict[str, Callable[[Case], None]] = {
    "internet": internet,
    "classes": classes,
    "small": small,
    "police": lambda case: capped(case, "police"),
    "shape": lambda case: capped(case, "shape"),
    "wred": wred,
    "bbr": bbr,
    "chain": chain,
    "deep": deep,
    "shared": shared,
    "weighted": weighted,
    "parent": parent,
    "conditional": lambda case: capped(case, "police", "priority: 1, police_when: congested"),
    "ecn": lambda case: wred(case, ", ecn: true"),
    "borrowing": borrowing,
    "precedence": precedence,
    "lossy": lossy,
    "rivals": rivals,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("families", nargs="*", help=f"of {', '.join(FAMILIES)}; all by default")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=3, help="cases of each family")
    parser.add_argument("--first", type=int, default=1, help="the number of the first")
    args = parser.parse_intermixed_args()
    if unknown := set(args.families) - set(FAMILIES):
        parser.error(f"no such family: {', '.join(sorted(unknown))}")
    args.folder.mkdir(parents=True, exist_ok=True)
    for family in args.families or FAMILIES:
        for number in range(args.first, args.first + args.count):
            name = f"{family}-{number:02}"
            case = Case(random.Random(f"{args.seed} {name}"))
            FAMILIES[family](case)
            (args.folder / f"{name}.yaml").write_text(case.text(name))


if __name__ == "__main__":
    main()
