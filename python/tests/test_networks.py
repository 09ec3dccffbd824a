"""Networks come from files, tables and graphs, and are edited."""

import gc
import pickle
import warnings
from datetime import timedelta
from typing import get_args, get_type_hints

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


DETAILED = """
defaults: {link: {overhead: 24B}}
nodes: [a, {name: b, overload: true}, c]
links:
- {from: a, to: b, capacity: 1G, buffer: 64, from_interface: ge-0/0/0, to_interface: "1",
   reverse: {buffer: 5ms, loss: 2%, te_metric: 9}}
- {from: b, to: c, capacity: 1G, rsvp: false, buffer: 10ms}
- {from: a, to: c, capacity: 3G, members: 3, min_members: 2, loss: 1%, te_metric: 7,
   reservable: 50%, affinities: [red, blue]}
"""


@pytest.mark.parametrize("form", ["to_arrow", "to_pandas", "to_polars"])
def test_the_tables_of_links_and_nodes_keep_every_setting(form):
    network = flowplan.parse(DETAILED)
    links, nodes = (getattr(table, form)() for table in (network.links, network.nodes))
    assert flowplan.Network(links, nodes=nodes).to_dict() == network.to_dict()


def test_a_graph_names_the_settings_that_it_leaves_out():
    with pytest.warns(flowplan.FlowplanWarning, match="`overload`, `overhead`.*`loss`.*`members`"):
        flowplan.parse(DETAILED).to_networkx()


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


@pytest.mark.parametrize("cell", ["1e4", " 10000", "10000.", "2x5000", "10G", 1e4])
def test_a_cell_takes_its_headings_unit_unless_it_has_one(cell):
    network = flowplan.Network([{"from": "a", "to": "b", "capacity_mbps": cell}])
    assert network.links["capacity_bps"] == [1e10]


@pytest.mark.filterwarnings("ignore:.*rows are read as the destinations")
@pytest.mark.parametrize(
    ("rows", "columns", "sender"),
    [
        (None, None, "a"),
        (None, "source", "b"),
        ("to", "from", "b"),
        ("src", "dst", "a"),
        ("node", "source", "b"),
    ],
)
def test_the_names_of_a_matrix_say_which_way_it_runs(pair, rows, columns, sender):
    index, heads = pd.Index(["a", "b"], name=rows), pd.Index(["a", "b"], name=columns)
    matrix = pd.DataFrame([[0, 5e8], [0, 0]], index=index, columns=heads)
    assert pair.with_flows(matrix).flows["from"] == [sender]


def test_what_is_added_takes_the_defaults_of_the_file():
    network = flowplan.parse("""
defaults:
  link: {<<: {qos: core}, capacity: 1G, reverse: {capacity: 100M}}
  flow: {class: voice}
qos: {core: {queues: [{name: rt, classes: [voice], priority: 1}, {name: default, weight: 1}]}}
links: [{from: a, to: b}]
flows: [{from: a, to: b, rate: 1M}]
""")
    grown = pickle.loads(pickle.dumps(network)).add_links(
        [{"from": "b", "to": "c"}, {"from": "c", "to": "a", "capacity": "10G"}]
    )
    assert grown.links["qos"] == ["core"] * 3
    assert grown.links["reverse_capacity_bps"] == [1e8, 1e8, 1e10]
    more = [{"from": "b", "to": "c", "rate": "2M"}]
    assert grown.add_flows(more).solve().flows["class"] == ["voice"] * 2
    assert grown.with_flows(more).solve().flows["class"] == ["voice"]


def test_nothing_is_saved_over_an_input(pair, tmp_path):
    warnings.filterwarnings("ignore", ".*the SLA is judged with the traffic matrix as Poisson")
    pair.save(tmp_path / "net.yaml")
    flows = tmp_path / "more.csv"
    flows.write_text("from,to,rate\nb,a,1M\n")
    network = flowplan.load(tmp_path / "net.yaml", flows).with_link("east", capacity="2G")
    for saver in (network, network.solve(), network.size(), network.size().network):
        with pytest.raises(OSError, match="is an input"):
            saver.save(flows)
    with pytest.raises(flowplan.InputError, match="no network file"):
        network.solve().save(tmp_path / "net.yaml")
    assert flows.read_text() == "from,to,rate\nb,a,1M\n"
    network.save(tmp_path / "net.yaml")
    assert flowplan.load(tmp_path / "net.yaml") == network


def test_a_series_goes_to_a_dict_and_back(pair):
    samples = {"time": ["08:00", "08:05"], "from": ["a"] * 2, "to": ["b"] * 2, "rate": [1e8, 2e8]}
    series = pair.with_flows(samples)
    assert flowplan.Network.from_dict(series.to_dict()) == series
    with pytest.warns(flowplan.FlowplanWarning, match="series is not in this text"):
        assert "flow_files: [flows.csv]" in series.to_yaml()


def test_a_small_default_capacity_needs_its_unit():
    with pytest.raises(flowplan.InputError, match="default_capacity: give it a unit"):
        flowplan.import_network([{"from": "a", "to": "b"}], default_capacity=100)


def test_queue_link_and_traffic_settings_are_those_of_a_file():
    queues = [
        {"classes": ["ef"], "priority": 1, "police": "20%", "police_when": "congested"},
        {"guarantee": "30%", "ecn": True, "wred": [{"min": "5ms", "max": "20ms"}]},
    ]
    link = {"from": "a", "to": "b", "capacity": "1G", "qos": "edge"}
    flows = [
        {
            "from": "a",
            "to": "b",
            "class": "ef",
            "rate": "1M",
            "packet_size": [{"size": 64}, {"size": 99}],
        },
        {"from": "a", "to": "b", "rate": "1M", "packet_size": "imix"},
        {"from": "a", "to": "b", "type": "tcp", "congestion_control": "bbr"},
    ]
    qos = {"edge": {"shape": "55M", "queues": queues}}
    links = pd.DataFrame([link | {"loss (%)": 0.1, "overhead (B)": 24}])
    network = flowplan.Network(links, pd.DataFrame(flows), qos=qos)
    written = [link | {"loss": "0.1%", "overhead": "24B"}]
    assert network == flowplan.Network.from_dict(
        {"name": "network", "qos": qos, "links": written, "flows": flows}
    )
    assert network.with_flows(network.flows.to_pandas()) == network
    assert network.edit(lambda file: None) == network


def test_a_table_of_many_parts_keeps_its_order_and_outlives_its_result():
    rates = range(1, 20_001)
    flows = {
        "from": ["a"] * len(rates),
        "to": ["b"] * len(rates),
        "rate_kbps": [rate / 100 for rate in rates],
    }
    table = flowplan.Network([{"from": "a", "to": "b", "capacity": "9G"}], flows).solve().flows
    gc.collect()
    assert (table.to_pandas()["throughput_bps"] / 10).round().tolist() == list(rates)


def test_a_matrix_may_stand_for_internet_traffic(pair):
    assert pair.with_internet_traffic() == flowplan.parse(
        f"matrix: internet\n{pair.to_yaml()}", "pair.yaml"
    )
    assert pair.with_internet_traffic().flows["type"] == ["transfers"]


def test_internet_traffic_warns_of_the_packet_sizes_that_it_drops(pair):
    small = pair.with_flows([{"from": "a", "to": "b", "rate": "1M", "packet_size": 200}])
    with pytest.warns(flowplan.FlowplanWarning, match="`packet_size` is ignored in 1 "):
        small.with_internet_traffic()


@pytest.mark.parametrize("name", get_args(get_type_hints(flowplan.example)["name"]))
def test_every_example_that_the_type_names_has_flows(name):
    assert len(flowplan.example(name).flows) > 0
