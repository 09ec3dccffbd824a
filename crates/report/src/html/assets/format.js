// Figures as the text tables write them: three significant digits and a unit.

const ABSENT = "–";
/** A figure that is a word, such as "overloaded", says why there is no number. */
const optional = (format) => (value) => (typeof value === "number" ? format(value) : (value ?? ABSENT));

function digits(value) {
  const size = Math.abs(value);
  if (size === 0 || size >= 99.95) return value.toFixed(0);
  return size < 1e-4 ? value.toFixed(6) : value.toPrecision(3);
}

function scaled(value, units) {
  let unit = 0;
  for (; Math.abs(value) >= 999.5 && unit + 1 < units.length; unit++) value /= 1000;
  return `${digits(value)} ${units[unit]}`;
}

const number = optional(digits);
const count = optional((value) => value.toLocaleString("en-US"));
const rate = optional((bps) => scaled(bps < 0.5 ? 0 : bps, ["bps", "kbps", "Mbps", "Gbps", "Tbps", "Pbps"]));
const percent = optional((share) => (share > 0 && share < 1e-6 ? "<0.0001%" : `${digits(share * 100)}%`));
const millis = optional((ms) => {
  if (ms === 0) return "0 ms";
  return ms < 1e-5 ? "<0.01 µs" : scaled(ms * 1000, ["µs", "ms", "s"]);
});
const seconds = optional((value) => millis(value * 1000));

/** For capacities, limits and axes, which are round: `10 Gbps` and not `10.0 Gbps`. */
const round = (format) => (value) => format(value).replace(/(\.\d*?)0+(?!\d)/, "$1").replace(/\.(?!\d)/, "");

const shortened = (name, length) => (name.length > length ? `${name.slice(0, length - 1)}…` : name);

const FORMATS = { Rate: rate, Fraction: percent, Milliseconds: millis, Seconds: seconds, Score: number };
const capitalised = (text) => text.replace(/^[a-z](?!\d)/, (first) => first.toUpperCase());

/** Every figure of a flow, as a column. For a class it is the total, or the worst flow's. */
const ALL_FIGURES = report.metrics.map((metric, index) => {
  const format = FORMATS[metric.unit];
  const classLabel = capitalised(metric.is_summed ? metric.heading : `${metric.more_is_better ? "min" : "max"} ${metric.heading}`);
  const cell = (value) => (value === "overloaded" ? html("span", { class: "worse" }, value) : format(value));
  return { ...metric, index, format, cell, classLabel, label: capitalised(metric.heading) };
});
const FLOW_FIGURES = ALL_FIGURES.filter((figure) => figure.is_limited);
const CLASS_FIGURES = FLOW_FIGURES.map((figure) => ({ ...figure, label: figure.classLabel }));
const figureNamed = (name) => ALL_FIGURES.find((figure) => figure.name === name);

