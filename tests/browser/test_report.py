"""What a reader does with a report."""

import json
import re

import pytest
from conftest import ROOT, Reports
from playwright.sync_api import Locator, Page, expect

STRESSED = "solve backbone.yaml --qos fifo --growth 1.3"
UNITS = {"bps": 1, "kbps": 1e3, "Mbps": 1e6, "Gbps": 1e9, "µs": 1e-3, "ms": 1, "s": 1e3, "%": 0.01}


def assert_shows(text: str, expected: float) -> None:
    """The text, such as `1.25 Gbps`, is the JSON's figure to three digits."""
    found = re.match(r"(<?)([\d.]+) ?(\w+|%)", text)
    assert found, text
    value = float(found[2]) * UNITS[found[3]]
    assert expected < value if found[1] else value == pytest.approx(expected, rel=0.006)


def fact(page: Page, label: str) -> str:
    return page.locator(f'#details dt:text-is("{label}") + dd').inner_text()


def cells(rows: Locator) -> list[list[str]]:
    return [row.split("\t") for row in rows.all_inner_texts()]


def click_arrow(page: Page, interface: int) -> None:
    page.locator(f"#network [data-interface='{interface}']").click()


def test_it_opens_on_the_missed_slas_and_the_bottleneck(reports: Reports) -> None:
    missed = [flow for flow in reports.json(STRESSED)["flows"] if flow["sla_met"] is False]
    page = reports.open(STRESSED)
    expect(page.locator("#answer h2")).to_contain_text(f"SLA missed by {len(missed)} of")
    named = re.search(r"[Bb]ottlenecks?: .* \(link (\S+)\),", page.inner_text("#answer"))
    assert named and named[1] in {flow["bottleneck_link"] for flow in missed}
    expect(page.locator("#answer")).to_contain_text(re.compile(r"loss [\d.]+% > 0.100%"))
    expect(page.locator("#answer")).to_contain_text("Remedy:")


def test_the_first_screen_says_what_is_lost_and_whether_the_remedy_works(reports: Reports) -> None:
    command = "solve backbone.yaml --fail-srlg rhine-duct"
    lost = sum(flow["lost_bps"] for flow in reports.json(command)["flows"])
    page = reports.open(command)
    assert_shows(page.inner_text("#tiles dd:has(+ dt:text-is('Lost'))"), lost)
    # Transfers lose a little whenever they fill a queue, however low its load.
    mended = re.compile(r"upgraded: \d+ kbps is lost, and no SLA is missed")
    expect(page.locator("#answer")).to_contain_text(mended)
    expect(page.locator("#details .bottleneck")).to_be_in_viewport()
    expect(page.locator("#details .bottleneck")).to_contain_text("blocking 24.5% > 1.00%")
    expect(page.locator("#network text.over")).to_have_text("128% of 10 Gbps")


def test_a_link_that_tcp_fills_is_not_coloured_as_an_overload(reports: Reports) -> None:
    links = reports.json("solve backbone.yaml")["links"]
    full = [index for index, link in enumerate(links) if link["utilization"] > 0.99]
    page = reports.open("solve backbone.yaml")
    red = page.locator("#network .arrow[fill='#9c0c38']")
    expect(red).to_have_count(0)
    expect(page.locator("#network text.capacity").first).to_have_text(re.compile(r"\d+G"))
    expect(page.locator("#details .bottleneck")).to_have_count(0)
    page.click("#network .bar >> text=Utilization")
    assert full
    expect(red).to_have_count(len(full))


def test_a_flow_and_a_failure_show_the_paths_before_and_after(reports: Reports) -> None:
    routes = "routes backbone.yaml --flow internet-frankfurt"
    before, after = (
        [f"{hop['from']} → {hop['to']}" for hop in reports.json(command)["flows"][0]["hops"]]
        for command in (routes, f"{routes} --fail-srlg rhine-duct")
    )
    page = reports.open("sweep backbone.yaml --failures srlgs")
    for view in "worst case", "srlg rhine-duct":
        page.select_option("#views", label=view)
        expect(page.locator("#network .cross")).to_have_count(0 if view == "worst case" else 2)
        page.click("#details .bottleneck >> text=internet-frankfurt")
        expect(page.locator("#details .before-path")).to_have_text(", ".join(before))
        expect(page.locator("#details .hops td:first-child")).to_have_text(after)
        expect(page.locator("#network .before")).to_have_count(len(before))


def test_a_thousand_routers_are_drawn_by_site_and_open_on_the_worst(reports: Reports) -> None:
    links = []
    for site in range(50):
        ring = [(f"pop{site}-r{n}", f"pop{site}-r{(n + 1) % 20}") for n in range(20)]
        spokes = [(f"pop{site}-r0", f"pop{site}-r{n}") for n in range(2, 19, 2)]
        trunks = [(f"pop{site}-r0", f"pop{(site + step) % 50}-r1") for step in (1, 7)]
        links += [{"from": a, "to": b, "capacity": "10G"} for a, b in ring + spokes + trunks]
    flows = [{"from": "pop31-r4", "to": "pop31-r5", "rate": "15G"}]
    (reports.folder / "large.json").write_text(json.dumps({"links": links, "flows": flows}))
    page = reports.open("solve large.json")
    routers = page.locator("#network circle:not(.site)")
    expect(page.locator("#network text.over")).to_have_text("150% of 10 Gbps")
    expect(page.locator("#network svg text", has_text="pop31-r4")).to_be_visible()
    assert routers.count() < 200

    page.click("#network >> text=Fit")
    expect(page.locator("#network .site")).to_have_count(50)
    expect(routers).to_have_count(0)
    expect(page.locator("#network .arrow")).to_have_count(2 * 100)
    page.click("#network .site[style*='#9c0c38']")
    expect(page.locator("#network text.over")).to_have_text("150% of 10 Gbps")


def test_a_click_on_a_link_shows_the_figures_of_the_json(reports: Reports) -> None:
    links = reports.json("solve backbone.yaml")["links"]
    interface, link = max(enumerate(links), key=lambda pair: pair[1]["max_loss"])
    page = reports.open("solve backbone.yaml")
    click_arrow(page, interface)
    expect(page.locator("#details h3")).to_have_text(f"{link['from']} → {link['to']}")
    assert_shows(fact(page, "Demand"), link["demand_bps"])
    assert_shows(fact(page, "Carried"), link["carried_bps"])
    assert_shows(fact(page, "Utilization"), link["utilization"])
    queues, loads = (cells(table.locator("tr")) for table in page.locator("#details tbody").all())
    for row, queue in zip(queues, link["queues"], strict=True):
        assert row[0] == queue["name"]
        for text, key in zip(
            row[1:], ["offered_bps", "carried_bps", "loss", "wait_ms"], strict=True
        ):
            assert_shows(text, queue[key])

    flows = reports.json("solve backbone.yaml")["flows"]
    through = {
        flow["name"]: flow["throughput_bps"] * hop["share"]
        for flow, route in zip(flows, reports.json("routes backbone.yaml")["flows"], strict=True)
        for hop in route["hops"]
        if (hop["link"], hop["from"]) == (link["name"], link["from"])
    }
    assert loads[0][0] == max(through, key=lambda name: through[name])


def test_the_filter_finds_a_flow_and_a_click_draws_its_path(reports: Reports) -> None:
    hops = reports.json("routes backbone.yaml --flow calls-lisbon")["flows"][0]["hops"]
    page = reports.open("solve backbone.yaml")
    page.fill("#flows input", "CALLS lisbon")
    expect(page.locator("#flows tbody tr")).to_have_count(1)
    page.click("#flows tbody tr")
    expect(page.locator("#network .halo")).to_have_count(len(hops))
    shown = page.locator("#details .hops td:first-child").all_inner_texts()
    assert shown == [f"{hop['from']} → {hop['to']}" for hop in hops]


def test_a_table_sorts_by_value_in_both_directions(reports: Reports) -> None:
    rates = [flow["throughput_bps"] for flow in reports.json("solve backbone.yaml")["flows"]]
    page = reports.open("solve backbone.yaml")
    for expected in max(rates), min(rates):
        page.click("#flows th >> text=Throughput")
        assert_shows(cells(page.locator("#flows tbody tr"))[0][5], expected)


def test_the_map_pans_zooms_and_changes_its_colours(reports: Reports) -> None:
    page = reports.open("solve backbone.yaml")
    arrow = page.locator("#network [data-interface='0']")
    whole = arrow.get_attribute("d") or ""
    page.click("#network [title='Zoom in']")
    expect(arrow).not_to_have_attribute("d", whole)
    page.click("#network >> text=Fit")
    expect(arrow).to_have_attribute("d", whole)
    area = page.locator("#network svg")
    area.drag_to(area, source_position={"x": 9, "y": 9}, target_position={"x": 60, "y": 40})
    expect(arrow).not_to_have_attribute("d", whole)
    page.click("#network .bar >> text=Loss")
    expect(page.locator("#network .legend")).to_contain_text("Loss of the worst queue")


def test_the_map_can_show_the_queue_of_one_class(reports: Reports) -> None:
    links = reports.json("solve backbone.yaml")["links"]
    interface, link = max(enumerate(links), key=lambda pair: pair[1]["max_loss"])
    page = reports.open("solve backbone.yaml")
    tooltip = page.locator(f"#network [data-interface='{interface}'] title")
    page.click("#network .bar >> text=Loss")
    assert_shows((tooltip.text_content() or "").split(": ")[1], link["max_loss"])
    page.select_option("#network [aria-label=Class]", "voice")
    assert_shows((tooltip.text_content() or "").split(": ")[1], link["queues"][0]["loss"])


def test_a_sweep_names_the_failure_behind_a_link(reports: Reports) -> None:
    command = "sweep backbone.yaml --failures srlgs"
    result = reports.json(command)
    interface, link = max(enumerate(result["links"]), key=lambda pair: pair[1]["demand_bps"])
    page = reports.open(command)
    expect(page.locator("#scenarios tbody tr")).to_have_count(len(result["scenarios"]))
    click_arrow(page, interface)
    assert_shows(fact(page, "Demand"), link["demand_bps"])
    assert fact(page, "Demand").endswith(link["demand_scenario"])
    page.click("#scenarios >> text=srlg alps")
    expect(page.locator("#network .arrow.down")).to_have_count(4)


def test_a_comparison_shows_the_policies_side_by_side(reports: Reports) -> None:
    page = reports.open("compare backbone.yaml --qos llq --qos fifo")
    expect(page.locator("#sides h3")).to_have_text(["llq", "fifo"])
    flows = reports.json("solve backbone.yaml --qos fifo")["flows"]
    rows = cells(page.locator("#compared tbody tr"))
    voice_under_fifo = rows[[row[0] for row in rows].index("voice") + 1]
    worst = max(flow["delay_ms"] for flow in flows if flow["class"] == "voice")
    column = page.locator("#compared th").all_inner_texts().index("Max delay")
    assert_shows(voice_under_fifo[column].lstrip("▲▼ "), worst)
    page.click("#changes tbody tr")
    expect(page.locator("#views")).to_have_value("1")


def test_a_comparison_ranks_by_severity_and_plots_each_class_against_growth(
    reports: Reports,
) -> None:
    page = reports.open("compare backbone.yaml --qos wfq --qos llq --failures links")
    expect(page.locator("#answer h2")).to_contain_text("Best: llq")
    expect(page.locator("#tiles dd")).to_have_text(["1. llq", "2. wfq"])
    flows = reports.json("solve backbone.yaml --qos wfq --growth 1.5")["flows"]
    worst = max(flow["loss"] for flow in flows if flow["class"] == "voice")
    point = page.locator("[aria-label='voice: Max loss'] title", has_text="wfq at \u00d71.5:")
    assert_shows((point.text_content() or "").split(": ")[1], worst)


def test_overloaded_transfers_are_told_from_flows_that_have_no_transfers(reports: Reports) -> None:
    page = reports.open("solve backbone.yaml --qos fifo --growth 2")
    rates = {row[0]: row[-1] for row in cells(page.locator("#classes tbody tr"))}
    assert (rates["business"], rates["voice"]) == ("overloaded", "\u2013")


def test_a_sizing_marks_its_upgrades_on_the_map(reports: Reports) -> None:
    command = "size backbone.yaml --max-utilization 55%"
    upgrades = reports.json(command)["upgrades"]
    page = reports.open(command)
    assert upgrades
    expect(page.locator("#network .upgrade")).to_have_count(len(upgrades))


@pytest.mark.parametrize("command", ["solve", "sweep", "compare --qos fifo --qos other", "size"])
def test_a_name_made_of_markup_runs_nothing(reports: Reports, command: str) -> None:
    name = "</script></title><img src=x onerror=alert(1)><script>alert(2)</script><!--%%data%%"
    link = {"name": name, "from": name, "to": "b", "capacity": "1Mbps", "qos": name}
    policy = {"queues": [{"name": name, "weight": 1}]}
    network = {
        "name": name,
        "qos": {name: policy, "other": policy},
        "sla": {name: {"loss": "1%"}},
        "links": [link],
        "flows": [{"name": name, "from": name, "to": "b", "class": name, "rate": "2Mbps"}],
    }
    (reports.folder / "markup.json").write_text(json.dumps(network))
    page = reports.open(f"{command} markup.json")
    click_arrow(page, 0)
    expect(page.locator("#details h3")).to_have_text(f"{name} → b")
    page.click("#flows tbody tr")
    expect(page.locator("#details h3")).to_have_text(name)
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("script")).to_have_count(2)


def test_a_large_result_keeps_the_worst_flows_and_says_so(reports: Reports) -> None:
    # In full these flows would take 12 MB. The last one alone crosses the slow link.
    rows = [f"{flow}{'x' * 180},a,b,1kbps" for flow in range(45_000)]
    (reports.folder / "flows.csv").write_text(
        "\n".join(["name,from,to,rate", *rows, "worst,b,c,2M"])
    )
    links = "[{from: a, to: b, capacity: 1G}, {from: b, to: c, capacity: 1M}]"
    (reports.folder / "line.yaml").write_text(f"links: {links}")
    page = reports.open("solve line.yaml --flows flows.csv")
    assert reports.file.stat().st_size < 10e6
    expect(page.locator("#flows .pager")).to_contain_text("of 45,001 flows")
    expect(page.locator("#flows tbody td").first).to_have_text("worst")


def test_a_click_on_a_tunnel_shows_its_path_and_reservation(reports: Reports) -> None:
    reports.file.with_name("tunnels.yaml").write_text(
        (ROOT / "topologies/tunnels.yaml").read_text(encoding="utf-8"), encoding="utf-8"
    )
    command = "solve tunnels.yaml --fail-link paris-frankfurt --fast-reroute"
    tunnel = reports.json(command)["tunnels"][0]
    page = reports.open(command)
    row = page.locator("#tunnels tbody tr").first
    expect(row).to_contain_text("repaired")
    expect(row).to_contain_text(" → ".join(tunnel["paths"][0]["nodes"]))
    row.click()
    expect(page.locator("#details h3")).to_have_text(tunnel["name"])
    assert_shows(fact(page, "Reserved"), tunnel["reserved_bps"])


def test_an_optimisation_lists_its_changes(reports: Reports) -> None:
    command = "optimize backbone.yaml --change metrics --objective utilization --steps 200"
    changes = reports.json(command)["changes"]
    page = reports.open(command)
    assert changes
    assert cells(page.locator("#changes tbody tr")) == [list(row.values()) for row in changes][:15]


def test_the_panel_names_the_ports_at_both_ends(reports: Reports) -> None:
    link = {"from": "a", "to": "b", "capacity": "1G", "from_interface": "Gi1", "to_interface": "e2"}
    network = {"links": [link], "flows": [{"from": "a", "to": "b", "rate": "2G"}]}
    (reports.folder / "ports.json").write_text(json.dumps(network))
    page = reports.open("solve ports.json")
    page.click("#details .bottleneck >> text=a Gi1 → b")
    assert (fact(page, "Interface"), fact(page, "Far end's interface")) == ("Gi1", "e2")
