// A comparison's charts: each figure of each class against growth, with a line for each side.

const PLOT = { width: 270, height: 150, left: 58, right: 10, top: 12, foot: 24 };
/** Okabe and Ito's colours, which readers of any colour vision tell apart; the dashes differ too. */
const SIDE_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const SIDE_DASHES = [null, "7 4", "2 4"];
const MAX_CLASSES_PLOTTED = 12;

const sideStyle = (side) => ({ stroke: SIDE_COLOURS[side % SIDE_COLOURS.length], "stroke-dasharray": SIDE_DASHES[side % SIDE_DASHES.length] });

/** Fractions and times span decades; rates and scores do not. */
function valueAxis(figure, values) {
  const most = Math.max(...values, 0);
  if (figure.unit === "Fraction") return logAxis(1e-4, 1, percent);
  if (figure.unit === "Milliseconds") return logAxis(Math.max(most / 1e4, Math.min(...values)) || 0.1, most || 1, millis);
  const step = figure.unit === "Score" ? 1 : 10 ** Math.floor(Math.log10(most || 1));
  const [least, top] = figure.unit === "Score" ? [1, 5] : [0, Math.ceil((most || 1) / step) * step];
  return { ticks: [least, (least + top) / 2, top], share: (value) => (value - least) / (top - least), label: round(figure.format) };
}

function growthChart(figure, rows, limit, sides) {
  const numbers = [...rows.map((row) => row[figure.key]), limit].filter((value) => typeof value === "number");
  const axis = valueAxis(figure, numbers);
  const growths = rows.map((row) => row.growth);
  const [first, last] = [Math.min(...growths), Math.max(...growths)];
  const [right, bottom] = [PLOT.width - PLOT.right, PLOT.height - PLOT.foot];
  const x = (growth) => PLOT.left + ((growth - first) / (last - first || 1)) * (right - PLOT.left);
  const height = (share) => bottom - share * (bottom - PLOT.top);
  // An overloaded class has no figure, and stands at the bad end of the axis.
  const y = (value) => height(value === "overloaded" ? Number(!figure.more_is_better) : axis.share(value));
  const across = (name, value) => svg("line", { class: name, x1: PLOT.left, x2: right, y1: y(value), y2: y(value) });
  const grid = axis.ticks.map((tick) => [across("grid", tick), svg("text", { x: PLOT.left - 5, y: y(tick) + 4, "text-anchor": "end" }, axis.label(tick))]);
  const marks = [...new Set([first, report.studied_growth.at(-1), last])].map((growth) => [
    svg("line", { class: "grid", x1: x(growth), x2: x(growth), y1: PLOT.top, y2: bottom }),
    svg("text", { x: x(growth), y: PLOT.height - 5, "text-anchor": "middle" }, `×${round(number)(growth)}`),
  ]);
  const lines = sides.map((view, side) => {
    const own = rows.filter((row) => row.side === side && (typeof row[figure.key] === "number" || row[figure.key] === "overloaded"));
    const point = (row) => ({ x: x(row.growth), y: y(row[figure.key]) });
    const dot = (row) => {
      const text = `${view.label} at ×${round(number)(row.growth)}: ${figure.format(row[figure.key])}${row.converged ? "" : " (not converged)"}`;
      const style = `stroke: ${sideStyle(side).stroke}; fill: ${row[figure.key] === "overloaded" ? "#fff" : sideStyle(side).stroke}`;
      return svg("circle", { class: "point", cx: point(row).x, cy: point(row).y, r: 2.6, style }, svg("title", {}, text));
    };
    return own.length > 0 && svg("g", {}, svg("path", { class: "series", d: pathThrough(own.map(point)), ...sideStyle(side) }), own.map(dot));
  });
  const label = limit !== null && [across("limit", limit), svg("text", { class: "name", x: right, y: y(limit) - 4, "text-anchor": "end" }, "SLA")];
  const frame = { class: "chart", role: "img", "aria-label": `${rows[0].name}: ${figure.classLabel}`, viewBox: `0 0 ${PLOT.width} ${PLOT.height}` };
  return html("figure", {}, html("figcaption", {}, figure.classLabel), svg("svg", frame, grid, marks, label, lines));
}

/** Loss and delay, and whatever else the class's SLA limits or only some flows have. */
function growthCharts(name, sides) {
  const rows = report.growth.filter((row) => row.name === name);
  const { limits } = sides.flatMap((view) => view.classes).find((row) => row.name === name);
  const isTelling = (figure) => limits[figure.index] !== null || !["delay_p99", "jitter", "throughput"].includes(figure.name);
  const figures = FLOW_FIGURES.filter((figure) => isTelling(figure) && rows.some((row) => row[figure.key] !== null && row[figure.key] !== "undefined"));
  const charts = figures.map((figure) => growthChart(figure, rows, figure.is_summed ? null : limits[figure.index], sides));
  return [heading(name), html("div", { class: "plots" }, charts)];
}

function growthCard(sides) {
  const names = [...new Set(report.growth.map((row) => row.name))];
  const key = sides.map((view, side) => {
    const sample = svg("svg", { width: 26, height: 8 }, svg("path", { d: "M0 4H26", "stroke-width": 2.5, ...sideStyle(side) }));
    return html("span", {}, sample, " ", view.label);
  });
  const cut = names.length > MAX_CLASSES_PLOTTED ? ` Only the first ${MAX_CLASSES_PLOTTED} classes are drawn.` : "";
  return names.length > 0 && card("growth", "Each class against growth, with nothing down", html("div", { class: "legend" }, key), [
    ...names.slice(0, MAX_CLASSES_PLOTTED).flatMap((name) => growthCharts(name, sides)),
    note(`A hollow point is overloaded. Less than 0.01% is drawn as 0.01%.${cut}`),
  ]);
}

