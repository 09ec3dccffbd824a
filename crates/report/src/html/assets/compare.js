// The page of a comparison.

const MAX_SIDE_MAPS = 6;
const CHANGES = { better: "gains", worse: "loses", added: "only on this side", removed: "missing on this side" };

function sideMaps(explorer, sides) {
  const maps = sides.slice(0, MAX_SIDE_MAPS).map((view) => {
    const map = new NetworkMap((port) => port && explorer.show(view.index, () => explorer.pickInterface(port)));
    map.show(view);
    return map;
  });
  const figures = maps.map(({ view, element }) => {
    const delivered = note(`${rate(classTotal(view, "throughput_bps"))} delivered`);
    return html("figure", {}, html("figcaption", {}, html("h3", {}, view.label), delivered), element);
  });
  // Policies carry the same load; they differ in what a class meets. Start on one that misses.
  const [missing] = sides.flatMap((view) => view.classes).filter((row) => row.missed).sort((a, b) => b.missed - a.missed);
  const byLoss = sides.some((view) => view.flows.some((flow) => flow.class === missing?.name && flow.missed.some((term) => term.startsWith("loss"))));
  const first = !missing ? METRICS.load : byLoss ? METRICS.loss : METRICS.delay;
  const metrics = colourControls(maps, sides, first, missing?.name);
  const title = sides[0].scenarios.size ? "Side by side, each link at its worst" : "Side by side";
  return card("sides", title, metrics, html("div", { class: "columns" }, figures));
}

/** The classes on every side, with what is clearly better or worse than on the first marked. */
function comparedClasses(rows) {
  const first = (row) => rows.find((other) => other.name === row.name);
  const marked = (figure) => (value, row) => {
    const base = first(row)[figure.key];
    const isNumber = typeof value === "number" && typeof base === "number";
    if (!isNumber || Math.abs(value - base) <= 0.05 * Math.abs(base) + 0.01 * figure.noticeable) return figure.cell(value);
    const verdict = value > base === figure.more_is_better ? "better" : "worse";
    return html("span", { class: verdict, title: verdict }, `${value > base ? "▲" : "▼"} ${figure.format(value)}`);
  };
  const columns = [
    { label: "Class", key: "name", cell: (name, row) => (first(row) === row ? html("b", {}, name) : "") },
    { label: "Side", key: "side" },
    SLAS_MET,
    UNREACHABLE,
    CLASS_LOST,
    ...CLASS_FIGURES.map((figure) => ({ ...figure, cell: marked(figure) })),
  ];
  return plainTable(columns, rows);
}

function classComparison(sides) {
  const [intact, failures] = [false, true].map((is) => report.classes.filter((row) => row.failures === is));
  const series = intact.map(({ name, side }) => {
    const row = sides.find((view) => view.label === side).classes.find((other) => other.name === name);
    return { ...row, name: `${shortened(name, 10)} · ${side}` };
  });
  return card("compared", "Classes", null, [
    failures.length > 0 && heading("Intact"),
    comparedClasses(intact),
    failures.length > 0 && [heading("Each flow at its worst under the failures, as in the charts"), comparedClasses(failures)],
    note(`Lost and throughput are the class's totals; each max and min is that of its worst flow. Arrows mark a change of more than 5% from ${sides[0].label}.`),
    classCharts(series),
  ]);
}

function changedFlows(explorer, sides) {
  const figure = (row) => FLOW_FIGURES.find(({ key }) => key === row.figure);
  const value = (label, key) => ({ label, key, format: number, cell: (amount, row) => figure(row)?.format(amount) ?? ABSENT });
  const sla = (row) => [...new Set([row.verdict_before ?? ABSENT, row.verdict_after ?? ABSENT])].join(" → ");
  const columns = [
    { label: "Flow", key: "name" },
    { label: "Side", of: (row) => sides[row.side].label },
    { label: "Change", of: (row) => CHANGES[row.change], cell: (text, row) => html("span", { class: row.change }, text) },
    { label: "In", of: (row) => figure(row)?.label },
    value(sides[0].label, "before"),
    value("This side", "after"),
    { label: "SLA", of: sla },
  ];
  const pick = (row) => row.id !== null && (() => explorer.show(row.side, () => explorer.pickFlowById(row.id)));
  const title = `Flows that lose and gain most against ${sides[0].label}`;
  return partCard(report.change_count, { id: "changes", title, columns, rows: report.changes, pick });
}

function comparePage(explorer) {
  const sides = report.views.map((_, index) => viewAt(index));
  const ranked = sides.map((view) => ({ view, ...report.sides[view.index] })).sort((a, b) => a.rank - b.rank);
  return {
    tiles: ranked.map(({ view, rank }) => [`SLAs met: ${slasMet(view)}`, `${rank}. ${shortened(view.label, 20)}`]),
    cards: [growthCard(sides), classComparison(sides), sideMaps(explorer, sides), changedFlows(explorer, sides), explorer.element],
  };
}

