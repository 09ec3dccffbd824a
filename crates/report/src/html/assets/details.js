// The panel beside the map: one interface, or one flow.

const MAX_HOP_ROWS = 200;

const heading = (text) => html("h4", {}, text);

/** Each fact is [label, value], and may have a remark after them. */
function facts(list) {
  const fact = ([label, value, remark]) =>
    html("div", {}, html("dt", {}, label), html("dd", {}, value, remark && html("span", { class: "note" }, remark)));
  return html("dl", { class: "facts" }, list.filter(([, value]) => value !== ABSENT).map(fact));
}

function detailsTitle(explorer, title) {
  return html("div", { class: "bar" }, html("h3", {}, title), linkButton("Close", () => explorer.clear()));
}

/** The name of a scenario of a worst-case view; a link where the page holds it in full. */
function scenarioLink(explorer, scenario, then) {
  const [name, view] = [explorer.view.scenarios.get(scenario).name, viewOfScenario(scenario)];
  return view === null ? name : linkButton(name, () => explorer.show(view, then));
}

function interfaceDetails(explorer, port) {
  const other = explorer.view.interfaces[port.id ^ 1];
  const cause = (figure) =>
    port.causes && scenarioLink(explorer, port.causes[figure], (view) => explorer.pickInterface(view.interfaces[port.id]));
  const upgrade = port.upgrade && `${round(rate)(port.upgrade.from_bps)} to ${round(rate)(port.upgrade.to_bps)}`;
  return [
    detailsTitle(explorer, port.name),
    note([`Link ${port.link.name} · QoS ${port.policy.name} · `, linkButton("Other direction", () => explorer.pickInterface(other))]),
    !port.up && html("p", { class: "miss" }, "This link is down."),
    port.bottleneck && html("p", { class: "miss" }, `Remedy: ${port.bottleneck.remedy}`),
    facts([
      ...(port.interface ? [["Interface", port.interface]] : []),
      ...(other.interface ? [["Far end's interface", other.interface]] : []),
      ["Capacity", round(rate)(port.capacity_bps), upgrade && `upgrade: ${upgrade}`],
      ...(port.port_bps ? [["Shaped from", round(rate)(port.port_bps)]] : []),
      ["Demand", rate(port.demand_bps), cause(0)],
      ["Load", percent(port.load)],
      ["Carried", rate(port.carried_bps)],
      ["Utilization", percent(port.utilization), cause(1)],
      ["Max loss", percent(port.max_loss), port.max_loss >= MIN_LOSS && cause(2)],
      ["Max wait", millis(port.max_wait_ms), cause(3)],
      ["Propagation", millis(port.propagation_ms)],
    ]),
    port.is_filled_by_tcp && note("Long-lived TCP takes what the demand leaves, as it would at any speed."),
    port.up && [...queueDetails(port), ...heldDetails(explorer, port), ...loadDetails(explorer, port)],
  ];
}

const LEFT_OUT = "Left out to keep this file small; the JSON and CSV hold every figure.";

function queueDetails(port) {
  const columns = [
    { label: "Queue", key: "name" },
    { label: "Offered", key: "offered_bps", format: rate },
    { label: "Carried", key: "carried_bps", format: rate },
    { label: "Loss", key: "loss", format: percent },
    { label: "Wait", key: "wait_ms", format: millis },
  ];
  const title = port.causes ? "Queues, each figure at its worst" : "Queues";
  return [heading(title), port.queues ? plainTable(columns, port.queues) : note(LEFT_OUT)];
}

function heldDetails(explorer, { bottleneck }) {
  if (!bottleneck?.worst.length) return [];
  const columns = [{ label: "Flow", key: "name" }, LOST, { label: "SLA", key: "verdict", cell: (_, flow) => slaCell(flow) }];
  const title = `Flows that it holds back (${outOf(bottleneck.worst.length, bottleneck.flows)})`;
  return [heading(title), plainTable(columns, bottleneck.worst, (flow) => () => explorer.pickFlow(flow))];
}

function loadDetails(explorer, port) {
  const title = heading(`Flows that load it most${port.causes ? ", with nothing down" : ""}`);
  if (!port.loads?.length) return [title, note(port.loads ? "No flow is routed over it." : LEFT_OUT)];
  const cell = (bps) => metered(rate(bps), bps / port.capacity_bps, LEVELS[1].colour);
  const columns = [
    { label: "Flow", of: (load) => load.flow.name },
    { label: "Class", of: (load) => load.flow.class },
    { label: "Delivered", key: "bps", format: rate, cell },
  ];
  return [title, plainTable(columns, port.loads, (load) => () => explorer.pickFlow(load.flow))];
}

function flowDetails(explorer, flow) {
  const figures = ALL_FIGURES.map(({ label, key, format }) => [label, format(flow[key])]);
  const same = () => explorer.pickFlowById(flow.id);
  const worstCase = flow.scenario !== null;
  return [
    detailsTitle(explorer, flow.name),
    note(`${flow.from.name} to ${flow.to.name} · class ${flow.class} · ${flow.type}${flow.verdict ? ` · SLA ${flow.verdict}` : ""}`),
    flow.missed.length > 0 && html("p", { class: "miss" }, `SLA missed: ${flow.missed.join("; ")}`),
    flow.detour && html("p", { class: "miss" }, `Route: ${flow.detour}`),
    facts([...figures, ["Lost", rate(flow.lost_bps)]]),
    worstCase && [heading("Fares worst in"), html("p", {}, scenarioLink(explorer, flow.scenario, same))],
    flow.bottleneck && [
      heading("Bottleneck"),
      linkButton(flow.bottleneck.name, () => explorer.pickInterface(flow.bottleneck.port)),
    ],
    flow.after && [heading("Before the failure"), html("p", { class: "before-path" }, flow.before.map((hop) => hop.port.name).join(", "))],
    flow.hops.length > 0 && hopDetails(explorer, flow, worstCase),
  ];
}

function hopDetails(explorer, flow, worstCase) {
  const hops = flow.hops.map(({ port, share, queue }) => {
    // The worst cases of a path's queues come from different scenarios, and do not add up.
    const { wait_ms, loss } = (!worstCase && port.queues?.[queue]) || {};
    return { port, name: port.name, share, propagation_ms: port.propagation_ms, wait_ms, loss };
  });
  const longest = greatest(hops, (hop) => Math.max(hop.propagation_ms, hop.wait_ms ?? 0));
  const mostLost = Math.max(MIN_LOSS, greatest(hops, (hop) => hop.loss ?? 0));
  const figure = (label, key, format, most, level) => {
    const cell = (value) => [format(value), html("br"), metered("", value / most, LEVELS[level].colour)];
    return { label, key, format, cell };
  };
  const split = hops.some((hop) => hop.share < 1);
  const columns = [
    { label: "Hop", key: "name" },
    { label: "Share", of: (hop) => (split ? hop.share : null), format: round(percent) },
    figure("Propagation", "propagation_ms", millis, longest, 1),
    figure("Wait", "wait_ms", millis, longest, 3),
    figure("Loss", "loss", percent, mostLost, 4),
  ];
  const cut = hops.length > MAX_HOP_ROWS ? ` The first ${MAX_HOP_ROWS} of ${count(hops.length)} hops.` : "";
  return [
    heading(flow.after ? "After the failure" : worstCase ? "Its path with nothing down" : "Hop by hop"),
    html("div", { class: "hops" }, plainTable(columns, hops.slice(0, MAX_HOP_ROWS), (hop) => () => explorer.pickInterface(hop.port))),
    note(`${worstCase ? "" : "Wait and loss are those of the flow's queue at each hop; transmission adds to the delay."}${cut}`),
  ];
}

