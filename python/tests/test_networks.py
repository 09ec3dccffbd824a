"""Networks come from files, tables and graphs, and are edited."""

import pickle
from datetime import timedelta

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import flowplan

pytestmark = pytest.mark.filterwarnings("error::flowplan.FlowplanWarning")

LINKS = {
    "Source": ["a", "b"],
    "Target": ["b", "c"],
    "capacity_gbps": [1.0, 2.5],
    "Delay (ms)": [2, 1],
}
FLOWS = {
    "src": ["a", "c"],
    "dst": ["c", "b"],
    "Rate (Mbps)": [1.234, 200.0],
    "class": ["x,y", None],
}
EXPECTED = """
name: network
links:
  - {from: a, to: b, capacity: 1Gbps, delay: 2ms}
  - {from: b, to: c, capacity: 2.5Gbps, delay: 1ms}
flows:
  - {from: a, to: c, rate: 1234kbps, class: "x,y"}
  - {from: c, to: b, rate: 200Mbps}
"""


def as_categories(columns):
    frame = pd.DataFrame(columns)
    return frame.astype({name: "category" for name in frame.columns[:2]})


@pytest.mark.parametrize(
    "table",
    [
        dict,
        pd.DataFrame,
        pl.DataFrame,
        pa.table,
        as_categories,
        lambda columns: pl.from_pandas(as_categories(columns)),
        lambda columns: pd.DataFrame(columns).to_dict("records"),
        lambda columns: pd.DataFrame(columns).set_index(list(columns)[:2]),
    ],
)
def test_every_kind_of_table_gives_the_same_network(table):
    assert flowplan.Network(table(LINKS), table(FLOWS)) == flowplan.parse(EXPECTED)


def test_cells_may_be_mixed_lists_dicts_and_durations():
    flows = pd.DataFrame(
        [
            {"from": "a", "to": "c", "rate": "1G", "path": ["a", "b", "c"], "sla": {"loss": 0.01}},
            {"from": "a", "to": "b", "rate": 5e6},
            {"from": "a", "to": "b", "type": "tcp", "extra_rtt": timedelta(milliseconds=20)},
        ]
    )
    assert flowplan.Network(LINKS, flows).to_dict()["flows"] == [
        {"from": "a", "to": "c", "rate": "1Gbps", "path": ["a", "b", "c"], "sla": {"loss": "1%"}},
        {"from": "a", "to": "b", "rate": "5Mbps"},
        {"from": "a", "to": "b", "type": "tcp", "extra_rtt": "20ms"},
    ]


def test_a_matrix_may_be_a_frame():
    matrix = pd.DataFrame([[None, 5e6], [7e6, None]], index=["a", "b"], columns=["a", "b"])
    assert flowplan.Network(LINKS).with_flows(matrix).flows["rate"] == [5e6, 7e6]


def test_a_series_may_be_a_frame():
    times = pd.to_datetime(["2026-03-02 10:00", "2026-03-02 10:05"])
    series = pd.DataFrame({"from": "a", "to": "b", "rate": [4e8, 7e8]}, index=times)
    network = flowplan.Network(LINKS, series)
    assert len(network.times) == 2
    assert max(network.sweep("none").links["demand_bps"]) == 7e8
    with pytest.raises(flowplan.InputError, match="at\\('busy-hour'\\)"):
        network.solve()
    assert network.at("peak").solve().links["demand_bps"][0] == 7e8
    assert "70.0% from a to b" in network.account
    assert pickle.loads(pickle.dumps(network)) == network


def test_flows_for_load_take_the_defaults_of_the_file(tmp_path):
    file = tmp_path / "net.yaml"
    file.write_text("defaults: {flow: {class: web}}\nlinks: [{from: a, to: b, capacity: 1G}]")
    network = flowplan.load(file, pl.DataFrame({"from": ["a"], "to": ["b"], "rate": [1e6]}))
    assert network.flows["class"] == ["web"]


@pytest.mark.parametrize("name", ["tutorial", "backbone"])
def test_a_network_survives_each_form(name, tmp_path):
    network = flowplan.example(name)
    network.save(tmp_path / "net.yaml")
    assert flowplan.load(tmp_path / "net.yaml") == network
    assert flowplan.parse(network.to_yaml()) == network
    assert flowplan.Network.from_dict(network.to_dict()) == network
    assert pickle.loads(pickle.dumps(network)) == network
    assert network.with_flows(network.flows.to_pandas()) == network
    assert network.edit(lambda file: None) == network


def test_edits_leave_the_original_alone(pair):
    edited = (
        pair.with_link("east", capacity="10G", reverse={"metric": 5})
        .remove_links("west")
        .add_links([{"from": "b", "to": "c", "capacity_mbps": 100}])
        .add_flows([{"from": "c", "to": "a", "rate": "1M"}])
    )
    links = edited.links
    assert links["name"] == ["east", "b-c"]
    assert links["reverse_capacity_bps"] == [1e10, 1e8]
    assert (links["metric"], links["reverse_metric"]) == ([1, 1], [5, 1])
    assert links["delay_ms"] == [2, 0]
    assert edited.flows["rate"] == [1.25e9, 1e6]
    assert pair.links["capacity_bps"] == [1e9, 1e9]


def test_a_policy_is_taken_from_another_network(pair):
    edited = pair.add_policies(flowplan.example()).with_qos("llq")
    assert edited.links["qos"] == ["llq", "llq"]


def test_a_graph_goes_in_and_comes_out(pair):
    graph = nx.Graph()
    graph.add_node("a", lat=48.9, lon=2.4)
    graph.add_edge("a", "b", capacity_gbps=10, delay_ms=2.5, weight=7, srlgs={"duct"})
    graph.add_edge("b", 3, capacity="OC-48", delay_ms=1, weight=1)
    network = flowplan.from_networkx(graph)
    assert network.links["capacity_bps"] == [1e10, 2488.32e6]
    assert network.links["srlgs"] == [["duct"], []]
    out = network.to_networkx()
    assert out.nodes["a"] == {"lat": 48.9, "lon": 2.4}
    assert nx.shortest_path_length(out, "3", "a", weight="metric") == 8

    uneven = pair.with_link("west", reverse={"capacity": "200M"})
    assert list(flowplan.from_networkx(uneven.to_networkx()).links) == list(uneven.links)
    assert list(flowplan.Network(uneven.links).links) == list(uneven.links)


def test_an_import_gives_its_account_and_names_the_argument_that_settles_it():
    links = pd.DataFrame({"A-End": [*"ab"], "Z-End": [*"bc"], "Status": ["Live", "Soon"]})
    with pytest.raises(flowplan.InputError, match=r"links\[1\]: .*in_service='Soon'"):
        flowplan.import_network(links, default_capacity="1G")
    network = flowplan.import_network(
        links,
        default_capacity="1G",
        in_service="soon",
        demands=[{"from": "a", "to": "c", "Mbps": 800}],
    )
    assert "capacity: 4 Gbps" in network.account
    assert "greatest load: 80.0% from a to b" in network.account


def test_an_error_has_its_file_and_line(tmp_path):
    file = tmp_path / "net.yaml"
    file.write_text("links:\n  - {from: a, to: b, capcity: 1G}\n")
    (tmp_path / "links.csv").write_text("from,to,capacity\na,b,1G\nb,c,fast\n")
    for read, path, line in (
        (flowplan.load, file, 2),
        (flowplan.load, tmp_path / "absent.yaml", None),
        (flowplan.import_network, tmp_path / "links.csv", 3),
    ):
        with pytest.raises(flowplan.InputError) as caught:
            read(path)
        error = pickle.loads(pickle.dumps(caught.value))
        assert (error.file, error.line) == (str(path), line)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: flowplan.Network({**LINKS, "colour": [None, "red"]}), r"links\[1\]: unknown key"),
        (lambda: flowplan.Network({**LINKS, "Speed": [1, 2]}), "unknown key `Speed`"),
        (lambda: flowplan.Network(LINKS, {**FLOWS, "dst": [*"cx"]}), r"flows\[1\]: unknown node"),
        (lambda: flowplan.Network(LINKS, sla={"x": {"delay": 5}}), r"sla\['x'\]: .*needs a unit"),
        (lambda: flowplan.from_networkx(nx.path_graph(3)), r"edge \(0, 1\): .*default_capacity="),
    ],
)
def test_an_error_in_python_objects_has_its_place(make, message):
    with pytest.raises(flowplan.InputError, match=message):
        make()


def test_a_warning_points_at_the_caller():
    with pytest.warns(flowplan.FlowplanWarning, match=r"flows\[0\]: the rate `250`") as caught:
        flowplan.Network(LINKS, [{"from": "a", "to": "b", "rate": 250}])
    assert caught[0].filename == __file__
