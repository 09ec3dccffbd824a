"""Each job gives what arithmetic says, and what the command line gives."""

import json
import os
import signal
import subprocess
import sys
import threading

import pandas as pd
import polars as pl
import pytest

import flowplan

pytestmark = pytest.mark.filterwarnings("ignore::flowplan.FlowplanWarning")


@pytest.mark.parametrize(
    ("job", "options", "flags"),
    [
        ("solve", {"growth": 1.2}, "--growth 1.2"),
        ("solve", {"qos": "fifo", "model": "classic"}, "--qos fifo --model classic"),
        ("sweep", {"failures": "links"}, "--failures links"),
        ("sweep", {"growth": [1, 2], "headroom": True}, "--growth 1,2 --headroom"),
        ("size", {"growth": 3, "speeds": {"1G": 1, "10G": 4}}, "--growth 3 --speeds 1G=1,10G=4"),
        ("routes", {}, ""),
    ],
)
def test_the_figures_are_those_of_the_command(job, options, flags, command, tmp_path):
    flowplan.example("tutorial").save(tmp_path / "net.yaml")
    result = getattr(flowplan.load(tmp_path / "net.yaml"), job)(**options)
    assert json.loads(result.to_json()) == command(job, "net.yaml", *flags.split())
    for name in result.tables:
        assert len(result.table(name).to_pandas()) == len(result.table(name).to_polars())


@pytest.mark.parametrize("job", ["solve", "sweep"])
@pytest.mark.parametrize("rows", ["flows", "links"])
def test_the_columns_are_the_fields_of_the_json(job, rows):
    result = getattr(flowplan.example("tutorial"), job)()
    expected = json.loads(result.to_json())[rows]
    for row, fields in zip(result.table(rows), expected, strict=True):
        fields.pop("queues", None)
        assert {key: row[key] for key in fields} == fields


def test_a_failure_loses_what_does_not_fit(pair):
    assert pair.solve().verdict == "met"
    for failure in ({"fail_links": "east"}, {"fail_srlgs": ["duct"]}):
        solution = pair.solve(**failure)
        assert solution.flows["loss"] == pytest.approx([0.2], abs=1e-3)
        with pytest.raises(flowplan.SlaError):
            solution.check_sla()
    assert pair.solve(fail_nodes="b").flows["reachable"] == [False]
    assert pair.sweep("links").links.to_pandas().demand_bps.max() == 1.25e9


def test_sizing_returns_a_network_that_meets_its_slas(pair):
    sizing = pair.size("links", speeds={"1G": 1, "2G": 3, "10G": 9})
    assert sizing.network.links["capacity_bps"] == [2e9, 2e9]
    sizing.network.sweep("links").check_sla()


def test_a_comparison_has_each_side(pair):
    sides = {"today": pair, "faster": pair.with_link(["east", "west"], capacity="10G")}
    flows = flowplan.compare(sides, "links").flows
    assert flows["loss"] == pytest.approx([0.2, 0], abs=1e-3)
    assert len(flowplan.example("tutorial").compare("fifo").sides) == 2


def test_tuned_metrics_share_the_load():
    links = [{"from": a, "to": b, "capacity": "1G"} for a, b in ("ab", "ac", "cb")]
    triangle = flowplan.Network(links, [{"from": "a", "to": "b", "rate": "1.2G"}])
    tuned = triangle.optimize("metrics", steps=200)
    assert tuned.max_load == (1.2, 0.6)
    assert len(tuned.changes) == 1
    assert max(tuned.network.solve().links["demand_bps"]) == 6e8


def test_an_estimate_explains_the_counters():
    line = flowplan.Network([{"from": a, "to": b, "capacity": "1G"} for a, b in ("ab", "bc")])
    counters = pd.DataFrame({"from": [*"abcb"], "to": [*"bcba"], "Mbps": [300, 500, 0, 0]})
    edge = {"node": [*"abc"], "ingress": [3e8, 4e8, 0], "egress": [0, 2e8, 5e8]}
    estimate = line.estimate(counters, edge)
    # b takes 200 of a's 300 Mbps, so 100 go on to c.
    rates = {(row["from"], row["to"]): row["rate"] for row in estimate.flows}
    assert rates["a", "c"] == pytest.approx(1e8, rel=0.01)
    loads = line.add_flows(estimate.flows).solve().links["demand_bps"]
    assert loads == pytest.approx([3e8, 0, 5e8, 0], abs=3e6)


def test_tables_pass_through_arrow_with_their_types(pair):
    flows = pair.solve().flows
    assert pl.DataFrame(flows).schema["loss"] == pl.Float64
    assert flows["blocking"] == [None]
    frame = flows.to_pandas()
    assert frame.blocking.isna().all()
    assert frame[~frame.sla_met].empty
    assert sorted(pair.sweep("links").scenarios["failed_links"]) == [[], ["east"], ["west"]]


def test_results_are_saved_and_drawn_with_names_as_text(tmp_path):
    name = '<img src=x onerror="alert(1)">'
    network = flowplan.Network(
        [{"from": name, "to": "b", "capacity": "1G"}],
        [{"from": name, "to": "b", "rate": "1M"}],
        name=name,
    )
    solution = network.solve()
    for drawn in (network, solution, solution.flows, network.routes()):
        assert "<img" not in drawn._repr_html_()
    solution.save(tmp_path / "links.csv", rows="links")
    assert list(pd.read_csv(tmp_path / "links.csv")) == solution.links.columns
    with pytest.raises(OSError, match="absent"):
        solution.save(tmp_path / "absent" / "report.html")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda network: network.solve(fail_links="eats"), "did you mean `east`"),
        (lambda network: network.solve(model="exact"), "refined, classic"),
        (lambda network: network.solve(growth=float("nan")), "growth"),
        (lambda network: network.solve(threads=0), "threads"),
        (lambda network: network.sweep("ducts"), "links, nodes, srlgs"),
        (lambda network: network.sweep(depth=3), "depth"),
        (lambda network: network.size(max_load=80), "max_load"),
        (lambda network: network.solve().table("upgrades"), "flows, links"),
    ],
)
def test_a_wrong_argument_is_refused(pair, call, cause):
    with pytest.raises(flowplan.InputError, match=cause):
        call(pair)


def test_an_unknown_keyword_is_refused(pair):
    with pytest.raises(TypeError, match="grwoth"):
        pair.sweep(grwoth=2)


def test_progress_reaches_its_total(pair, capsys):
    steps = []
    pair.sweep("links", progress=lambda *step: steps.append(step))
    assert steps[-1][1:] == (3, 3)
    pair.sweep("links", progress=True)
    assert "3 of 3" in capsys.readouterr().err


def endless_sweep(**options):
    flowplan.example().sweep(depth=2, growth=[1 + step / 1000 for step in range(100)], **options)


def test_other_threads_run_and_ctrl_c_stops_the_work():
    started = threading.Event()

    # It can send the signal only if the sweep has let go of the GIL.
    def interrupt():
        started.wait()
        os.kill(os.getpid(), signal.SIGINT)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        endless_sweep(progress=lambda *_: started.set())
    signal.signal(signal.SIGINT, usual)


def test_an_exception_in_the_callback_stops_the_work():
    with pytest.raises(ZeroDivisionError):
        endless_sweep(progress=lambda *_: 1 / 0)


def test_a_forked_process_can_solve():
    script = """
import multiprocessing, flowplan
network = flowplan.example("tutorial")
network.solve()
def converges(network): return network.solve().converged
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.map(converges, [network]) == [True]
"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


def test_the_tolerance_and_the_iterations_are_those_of_the_command(command, tmp_path):
    network = flowplan.example()
    network.save(tmp_path / "net.yaml")
    loose = command("solve", "net.yaml", "--tolerance", 0.1)
    assert json.loads(network.solve(tolerance=0.1).to_json())["residual"] == loose["residual"]
    with pytest.warns(flowplan.ConvergenceWarning):
        assert not network.sweep("none", max_iterations=1).converged
    with pytest.raises(flowplan.InputError, match="tolerance"):
        network.solve(tolerance=0)
