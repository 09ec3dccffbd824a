// The embedded figures, with their indices turned into references.

/** Turns each `{columns, rows}` into an array of objects. */
function expanded(value) {
  if (Array.isArray(value)) return value.map(expanded);
  if (value === null || typeof value !== "object") return value;
  if (value.columns) {
    return value.rows.map((row) => Object.fromEntries(value.columns.map((name, at) => [name, row[at]])));
  }
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, expanded(member)]));
}

function joinTopology(topology) {
  topology.nodes.forEach((node, id) => Object.assign(node, { id, degree: 0 }));
  const parallel = new Map();
  topology.links.forEach((link, id) => {
    const pair = [link.from, link.to].sort().join();
    if (!parallel.has(pair)) parallel.set(pair, []);
    parallel.get(pair).push(link);
    Object.assign(link, { id, from: topology.nodes[link.from], to: topology.nodes[link.to] });
    link.from.degree++;
    link.to.degree++;
  });
  // Parallel links bow to either side of the straight line.
  for (const links of parallel.values()) {
    links.forEach((link, rank) => {
      link.bow = (rank - (links.length - 1) / 2) * (link.from.id < link.to.id ? 1 : -1);
    });
  }
  joinSites(topology);
  topology.joined = true;
}

function joinInterfaces(view) {
  view.policies.forEach((policy, at) => {
    policy.queueOf = new Map(view.classes.map((row) => [row.name, row.queues[at]]));
  });
  view.interfaces.forEach((port, id) => {
    const link = view.topology.links[id >> 1];
    const [from, to] = id % 2 ? [link.to, link.from] : [link.from, link.to];
    const name = [from.name, port.interface, "→", to.name].filter(Boolean).join(" ");
    const up = port.utilization !== null;
    Object.assign(port, { id, link, from, to, name, up, policy: view.policies[port.policy] });
  });
  for (const row of view.queues) {
    const port = view.interfaces[row.interface];
    port.carried_bps = row.carried_bps;
    port.queues = row.queues.map(([offered_bps, carried_bps, loss, wait_ms], at) => {
      return { name: port.policy.queues[at], offered_bps, carried_bps, loss, wait_ms };
    });
  }
}

function joinFlows(view) {
  const { nodes } = view.topology;
  for (const flow of view.flows) {
    Object.assign(flow, { from: nodes[flow.from], to: nodes[flow.to] });
    const hop = ([id, share, queue]) => ({ port: view.interfaces[id], share, queue });
    Object.assign(flow, { before: flow.before.map(hop), after: flow.after?.map(hop) });
    flow.hops = flow.after ?? flow.before;
    if (flow.bottleneck) {
      const port = view.interfaces[flow.bottleneck[0]];
      flow.bottleneck = { port, name: `${port.name} [${port.policy.queues[flow.bottleneck[1]]}]` };
    }
  }
  const byId = new Map(view.flows.map((flow) => [flow.id, flow]));
  for (const row of view.loads) {
    view.interfaces[row.interface].loads = row.loads.map(([id, bps]) => ({ flow: byId.get(id), bps }));
  }
  const kept = (ids) => ids.map((id) => byId.get(id)).filter(Boolean);
  view.displaced = kept(view.displaced);
  for (const at of view.bottlenecks) {
    const port = view.interfaces[at.interface];
    Object.assign(at, { port, name: port?.name ?? capitalised(at.name), worst: kept(at.worst) });
    if (port) port.bottleneck = at;
  }
}

/** A view, ready to show. The work waits until then, since a sweep has many. */
function viewAt(index) {
  const view = report.views[index];
  if (!view.joined) {
    Object.assign(view, { index, joined: true, topology: report.topologies[view.topology] });
    if (!view.topology.joined) joinTopology(view.topology);
    joinInterfaces(view);
    joinFlows(view);
    view.scenarios = new Map(view.scenarios.map((row) => [row.id, row]));
    view.busiest = view.interfaces.filter((port) => port.up).sort(byLoad);
  }
  return view;
}

/** The index of the view that shows a scenario of a sweep in full, or null. */
function viewOfScenario(id) {
  const position = report.scenarios_in_full?.indexOf(id) ?? -1;
  return position < 0 ? null : position + 1;
}

const byLoad = (a, b) => b.load - a.load || b.utilization - a.utilization;
const sum = (items, figure) => items.reduce((total, item) => total + figure(item), 0);
const greatest = (items, figure) => items.reduce((most, item) => Math.max(most, figure(item)), -Infinity);

const report = expanded(JSON.parse(document.getElementById("data").textContent));

