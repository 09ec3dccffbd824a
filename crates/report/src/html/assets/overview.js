// What the panel beside the map opens on: where flows suffer, and what a failure has moved.

const OVERVIEW_ROWS = 7;
const FLOWS_PER_BOTTLENECK = 3;

function slaCell(flow) {
  if (flow.verdict !== "missed") return flow.verdict ?? ABSENT;
  return html("span", { class: "worse", title: flow.missed.join("; ") }, `✗ ${flow.missed.join("; ")}`);
}

/** How badly one flow fares, in a few words. */
function harmOf(flow) {
  if (flow.missed.length) return slaCell(flow);
  return flow.lost_bps ? `loses ${rate(flow.lost_bps)} (${percent(flow.lost_bps / flow.demand_bps)})` : (flow.detour ?? "overloaded");
}

function bottleneckEntry(explorer, at) {
  const title = at.port ? linkButton(at.name, () => explorer.pickInterface(at.port)) : at.name;
  const facts = [
    at.port && `offered ${percent(at.load)} of ${capacity(at.port)}`,
    at.flows > 0 && `${count(at.flows)} ${at.flows > 1 ? "flows" : "flow"}`,
    at.missed > 0 && `${count(at.missed)} ${at.missed > 1 ? "SLAs" : "SLA"} missed`,
    at.scenario && `worst in ${at.scenario}`,
  ];
  const flow = (row) => html("li", {}, linkButton(shortened(row.name, 44), () => explorer.pickFlow(row)), " ", harmOf(row));
  return html("div", { class: "bottleneck" }, [
    html("div", { class: "bar" }, html("b", {}, title), at.lost_bps >= 1 && html("span", { class: "worse" }, `${rate(at.lost_bps)} lost`)),
    note(facts.filter(Boolean).join(" · ")),
    html("p", { class: "remedy" }, `Remedy: ${at.remedy}`),
    html("ul", {}, at.worst.slice(0, FLOWS_PER_BOTTLENECK).map(flow)),
  ]);
}

function bottleneckList(explorer) {
  const { bottlenecks, bottleneck_count } = explorer.view;
  const rest = bottleneck_count - OVERVIEW_ROWS;
  return [
    heading("Bottlenecks, by traffic lost"),
    html("div", {}, bottlenecks.slice(0, OVERVIEW_ROWS).map((at) => bottleneckEntry(explorer, at))),
    rest > 0 && note(`The table below has the other ${count(rest)}.`),
  ];
}

function displacedList(explorer) {
  const { displaced, displaced_count } = explorer.view;
  const columns = [
    { label: "Flow", key: "name" },
    { label: "Demand", of: (flow) => flow.demand_bps || null, format: rate },
    { label: "Now", of: (flow) => (flow.after?.length ? "rerouted" : "no path") },
  ];
  const some = displaced_count > displaced.length ? `the largest ${count(displaced.length)} of ${count(displaced_count)}` : "these";
  return [
    heading("Flows that the failure moves"),
    plainTable(columns, displaced, (flow) => () => explorer.pickFlow(flow)),
    note([linkButton(`Show the paths of ${some}`, () => explorer.showFailure()), ", before and after."]),
  ];
}

function busiestList(explorer) {
  const { busiest, scenarios } = explorer.view;
  const columns = [
    { label: "Interface", key: "name" },
    { label: "Capacity", key: "capacity_bps", format: round(rate) },
    { label: "Load", key: "load", format: percent, cell: loadCell },
    { label: "Scenario", of: (port) => scenarios.get(port.causes?.[0])?.name },
  ];
  const pick = (port) => () => explorer.pickInterface(port);
  return [heading("Busiest interfaces"), plainTable(columns, busiest.slice(0, OVERVIEW_ROWS), pick)];
}

function upgradeList(explorer) {
  const columns = [
    { label: "Link", of: (port) => port.link.name },
    { label: "Now", of: (port) => port.upgrade.from_bps, format: round(rate) },
    { label: "New", of: (port) => port.upgrade.to_bps, format: round(rate) },
  ];
  const ports = report.upgrades.slice(0, 3 * OVERVIEW_ROWS).map((upgrade) => upgrade.port);
  return [heading("Upgrades"), plainTable(columns, ports, (port) => () => explorer.pickInterface(port))];
}

function overview(explorer) {
  const { bottlenecks, displaced } = explorer.view;
  return [
    report.upgrades?.length > 0 && upgradeList(explorer),
    bottlenecks.length > 0 && bottleneckList(explorer),
    displaced.length > 0 && displacedList(explorer),
    busiestList(explorer),
    note("Load is demand over capacity. Click a link or a flow for its details. An arrow leaves the router that sends."),
  ];
}

