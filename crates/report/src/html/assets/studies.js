// What each kind of page shows around its explorer: the tiles of its answer, and its own cards.

const outOf = (some, all) => `${count(some)} of ${count(all)}`;
const classTotal = (view, key) => sum(view.classes, (row) => row[key]);
const positive = (key) => (row) => row[key] || null;

function slasMet(view) {
  return classTotal(view, "with_sla") ? outOf(classTotal(view, "met"), classTotal(view, "with_sla")) : ABSENT;
}

function greatestDemand(view) {
  return view.busiest.length ? percent(greatest(view.busiest, METRICS.load.of)) : ABSENT;
}

/** A card for the first of `all` rows, if there are any. */
function partCard(all, table) {
  const cut = all > table.rows.length ? `This file keeps ${outOf(table.rows.length, all)}; the JSON holds them all. ` : "";
  return table.rows.length > 0 && tableCard({ ...table, remark: cut + (table.remark ?? "") });
}

function solvePage(explorer) {
  const view = viewAt(0);
  const tiles = [
    ["SLAs met", slasMet(view)],
    ["Lost", rate(classTotal(view, "lost_bps"))],
    ["Delivered", rate(classTotal(view, "throughput_bps"))],
    ["Greatest load", greatestDemand(view)],
    ["Unreachable", count(classTotal(view, "unreachable") || null)],
  ];
  return { tiles, cards: [explorer.element] };
}

function sweepPage(explorer) {
  const worst = viewAt(0);
  const open = (row) => {
    const view = viewOfScenario(row.id);
    return view && (() => explorer.show(view, () => explorer.reveal()));
  };
  const name = (text, row) => html("span", { class: open(row) && "link" }, text);
  const columns = [
    { label: "Scenario", key: "name", cell: name },
    { label: "SLAs missed", of: positive("sla_violations"), format: count },
    { label: "Cut off", of: positive("unreachable_flows"), format: count },
    { label: "Endpoint down", of: positive("end_down_flows"), format: count },
    LOST,
    { label: "Greatest load", key: "max_load", format: percent, cell: loadCell },
    { label: "On", of: (row) => worst.interfaces[row.busiest]?.name },
    { label: "Note", of: (row) => (row.converged ? null : "not converged") },
  ];
  const remark = `The worst come first.${report.views.length > 1 ? " Click one in blue to see its paths before and after." : ""}`;
  const headroom = [
    { label: "Failure", key: "failure" },
    { label: "Growth it can take", of: (row) => row.growth ?? Infinity, format: (growth) => (growth < Infinity ? `× ${growth.toFixed(3)}` : "any") },
    { label: "First limit reached", of: (row) => row.first_limit.replace(" -> ", " → ") },
  ];
  explorer.stage.after(...present([
    seriesCard(report.times),
    partCard(report.scenario_count, { id: "scenarios", title: "Scenarios", remark, columns, rows: report.scenarios, pick: open }),
    partCard(0, { id: "headroom", title: "Least headroom", columns: headroom, rows: report.headrooms }),
  ]));
  const tiles = [
    ["Scenarios with trouble", outOf(report.troubled_scenarios, report.scenario_count)],
    ["SLAs always met", slasMet(worst)],
    ["Greatest load", greatestDemand(worst)],
  ];
  return { tiles, cards: [explorer.element] };
}

function sizePage(explorer) {
  const view = viewAt(0);
  for (const upgrade of report.upgrades) {
    upgrade.port = view.interfaces[upgrade.busier];
    for (const port of [upgrade.port, view.interfaces[upgrade.busier ^ 1]]) {
      port.upgrade = { from_bps: upgrade.before[port.id % 2], to_bps: upgrade.after[port.id % 2] };
    }
  }
  const upgrades = [
    { label: "Link", of: (row) => row.port.link.name },
    { label: "Busier direction", of: (row) => row.port.name },
    { label: "Now", of: (row) => row.port.upgrade.from_bps, format: round(rate) },
    { label: "New", of: (row) => row.port.upgrade.to_bps, format: round(rate) },
    { label: "Cost", key: "cost", format: count },
    { label: "New load", of: (row) => METRICS.load.of(row.port), format: percent, cell: loadCell },
    { label: "In scenario", of: (row) => view.scenarios.get(row.port.causes?.[0])?.name },
  ];
  const unmet = [
    { label: "Flow", key: "name" },
    { label: "Misses", key: "misses" },
    { label: "In scenario", key: "scenario" },
    { label: "Why", key: "reason" },
  ];
  const overloads = [
    { label: "Interface", of: (row) => view.interfaces[row.interface].name },
    { label: "Needs", key: "needs_bps", format: rate },
    { label: "In scenario", key: "scenario" },
  ];
  const pickUpgrade = (row) => () => explorer.pickInterface(row.port);
  const pickUnmet = (row) => () => explorer.pickFlowById(row.id);
  explorer.stage.after(...present([
    partCard(0, { id: "upgrades", title: "Upgrades", columns: upgrades, rows: report.upgrades, pick: pickUpgrade }),
    partCard(report.unmet_count, { id: "unmet", title: "What capacity cannot mend", columns: unmet, rows: report.unmet, pick: pickUnmet }),
    partCard(report.overload_count, { id: "overloads", title: "Beyond the fastest port", columns: overloads, rows: report.overloads }),
  ]));
  const tiles = [
    ["Links to upgrade", outOf(report.upgrades.length, view.topology.links.length)],
    ["Cost", count(report.cost)],
    ["SLAs met afterwards", slasMet(view)],
  ];
  return { tiles, cards: [explorer.element] };
}

