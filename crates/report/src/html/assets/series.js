// A sweep's chart of the greatest load at each time, intact and under that time's worst failure.

const TIME_PLOT = { width: 1100, height: 220, left: 58, right: 12, top: 12, foot: 22 };
const MAX_TIMES_MARKED = 5;

function seriesCard(rows) {
  if (rows.length < 2) return false;
  const [right, bottom] = [TIME_PLOT.width - TIME_PLOT.right, TIME_PLOT.height - TIME_PLOT.foot];
  const peak = rows.reduce((worst, row) => (row.worst > worst.worst ? row : worst));
  const step = 10 ** Math.floor(Math.log10(peak.worst || 1)) / 5;
  const top = Math.ceil((peak.worst || 1) / step) * step;
  const x = (at) => TIME_PLOT.left + (at / (rows.length - 1)) * (right - TIME_PLOT.left);
  const y = (load) => bottom - (load / top) * (bottom - TIME_PLOT.top);
  const across = (name, load) => svg("line", { class: name, x1: TIME_PLOT.left, x2: right, y1: y(load), y2: y(load) });
  const grid = [0, top / 2, top].map((load) => [across("grid", load), svg("text", { x: TIME_PLOT.left - 5, y: y(load) + 4, "text-anchor": "end" }, percent(load))]);
  const marks = Math.min(rows.length, MAX_TIMES_MARKED);
  const times = Array.from({ length: marks }, (_, mark) => {
    const at = Math.round((mark * (rows.length - 1)) / (marks - 1));
    const anchor = mark === 0 ? "start" : mark === marks - 1 ? "end" : "middle";
    return [
      svg("line", { class: "grid", x1: x(at), x2: x(at), y1: TIME_PLOT.top, y2: bottom }),
      svg("text", { x: x(at), y: TIME_PLOT.height - 5, "text-anchor": anchor }, rows[at].time),
    ];
  });
  const drawn = [["intact", "Nothing down"], ["worst", "Worst failure"]].slice(0, rows.some((row) => row.worst > row.intact) ? 2 : 1);
  const lines = drawn.map(([key], side) => svg("path", { class: "series", d: pathThrough(rows.map((row, at) => ({ x: x(at), y: y(row[key]) }))), stroke: sideStyle(side).stroke }));
  const width = x(1) - x(0);
  const tips = rows.map((row, at) => {
    const text = `${row.time}: ${percent(row.intact)} with nothing down; ${percent(row.worst)} in ${row.scenario}`;
    return svg("rect", { x: x(at) - width / 2, y: TIME_PLOT.top, width, height: bottom - TIME_PLOT.top, fill: "transparent" }, svg("title", {}, text));
  });
  const key = drawn.map(([, label], side) => html("span", {}, svg("svg", { width: 26, height: 8 }, svg("path", { d: "M0 4H26", "stroke-width": 2.5, stroke: sideStyle(side).stroke })), " ", label));
  const frame = { class: "chart", role: "img", "aria-label": "The greatest load at each time", viewBox: `0 0 ${TIME_PLOT.width} ${TIME_PLOT.height}`, style: "max-width: none; width: 100%" };
  return card("series", "Greatest load over time", html("div", { class: "legend" }, key), [
    svg("svg", frame, grid, times, top >= 1 && across("limit", 1), lines, tips),
    note(`Demand over capacity on the busiest link. It peaks at ${percent(peak.worst)}, in ${peak.scenario}.`),
  ]);
}
