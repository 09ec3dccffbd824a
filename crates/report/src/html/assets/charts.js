// Each class's delay and loss against its SLA: a row of dots for the flows, and a bar for the limit.

const CHART = { width: 640, left: 150, right: 20, row: 28, foot: 22, maxRows: 40 };
/** Less loss than this is as good as none. */
const MIN_LOSS = 1e-6;

/** Whole decades from `least`, or a little below, to `most`, or a little above. */
function logAxis(least, most, format) {
  const first = Math.floor(Math.log10(least) + 1e-9);
  const decades = Math.max(1, Math.ceil(Math.log10(most)) - first);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, decade) => 10 ** (first + decade)),
    share: (value) => Math.max(0, Math.log10(value) - first) / decades,
    label: round(format),
  };
}

function chartRow({ name, values, limit }, y, x, format) {
  const over = (value) => limit !== null && value > limit;
  const dot = (value) =>
    svg("circle", { class: over(value) ? "over" : null, cx: x(value), cy: y, r: 4 }, svg("title", {}, format(value)));
  const end = CHART.width - CHART.right;
  return [
    limit !== null && svg("rect", { class: "beyond", x: x(limit), y: y - 9, width: end - x(limit), height: 18 }),
    svg("text", { class: "name", x: 0, y: y + 4 }, shortened(name, 22), svg("title", {}, name)),
    values.length > 1 && svg("line", { class: "range", x1: x(values[0]), x2: x(values.at(-1)), y1: y, y2: y }),
    ...values.map(dot),
    limit !== null &&
      svg("line", { class: "limit", x1: x(limit), x2: x(limit), y1: y - 10, y2: y + 10 }, svg("title", {}, `SLA: ${format(limit)}`)),
  ];
}

function chart(title, series, axis, format) {
  const height = series.length * CHART.row;
  const x = (value) => CHART.left + axis.share(value) * (CHART.width - CHART.left - CHART.right);
  const ticks = axis.ticks.map((tick) => [
    svg("line", { class: "grid", x1: x(tick), x2: x(tick), y1: 0, y2: height }),
    svg("text", { x: x(tick), y: height + 15, "text-anchor": "middle" }, `${tick === axis.ticks[0] ? "≤ " : ""}${axis.label(tick)}`),
  ]);
  const rows = series.map((row, at) => chartRow(row, (at + 0.5) * CHART.row, x, format));
  const frame = { class: "chart", role: "img", "aria-label": title, viewBox: `0 0 ${CHART.width} ${height + CHART.foot}` };
  return html("figure", {}, html("h4", {}, title), svg("svg", frame, ticks, rows));
}

/** The two charts of `classes`, which are rows of a view, perhaps renamed. */
function classCharts(classes) {
  const shown = classes.slice(0, CHART.maxRows);
  const delays = shown.map((row) => ({ name: row.name, values: row.delays, limit: row.limits[figureNamed("delay").index] }));
  const losses = shown.map((row) => ({ name: row.name, values: row.losses, limit: row.limits[figureNamed("loss").index] }));
  const times = delays.flatMap((row) => [...row.values, row.limit]).filter((time) => time > 0);
  const longest = Math.max(1, ...times);
  const shortest = Math.max(longest / 1e4, Math.min(longest, ...times));
  const charts = [
    chart("Mean delay against the SLA", delays, logAxis(shortest, longest * 1.05, millis), millis),
    chart("Loss against the SLA", losses, logAxis(MIN_LOSS, 1, percent), percent),
  ];
  const cut = classes.length > shown.length ? ` Only the first ${shown.length} rows are drawn.` : "";
  const key = `A dot is a flow, or in a large class a percentile of its flows. The black bar is the class's SLA.${cut}`;
  return [html("div", { class: "columns" }, charts), note(key)];
}

