// Blue to orange to dark red, with no green; the arrows widen too, so colour is never the only sign.

const LEVELS = [
  { colour: "#aebfd1", width: 1, leastPixels: 0 },
  { colour: "#4b90c6", width: 1.2, leastPixels: 1.3 },
  { colour: "#edb832", width: 1.6, leastPixels: 2.4 },
  { colour: "#e66a0c", width: 2, leastPixels: 3.2 },
  { colour: "#9c0c38", width: 2.5, leastPixels: 4 },
];

/** What a map can be coloured by. `steps` are the bounds between the levels. */
const METRICS = {
  load: {
    label: "Load",
    legend: "Demand / capacity",
    of: (port) => port.load,
    format: percent,
    steps: [0.3, 0.6, 0.8, 1],
  },
  utilization: {
    label: "Utilization",
    legend: "Carried / capacity, with long-lived TCP",
    of: (port) => port.utilization,
    format: percent,
    steps: [0.3, 0.6, 0.8, 0.95],
  },
  loss: {
    label: "Loss",
    legend: "Loss of the worst queue",
    of: (port) => port.max_loss,
    ofQueue: (_, queue) => queue.loss,
    format: percent,
    steps: [1e-5, 1e-4, 1e-3, 1e-2],
  },
  delay: {
    label: "Delay",
    legend: "Propagation + slowest queue",
    of: (port) => port.propagation_ms + port.max_wait_ms,
    ofQueue: (port, queue) => port.propagation_ms + queue.wait_ms,
    format: millis,
    steps: [2, 5, 15, 40],
  },
};

/** The metric as one class meets it: the figure of its queue, or of the worst where it has none. */
function forClass(metric, name) {
  const of = (port) => {
    const queue = port.queues?.[port.policy.queueOf.get(name)];
    return queue ? metric.ofQueue(port, queue) : metric.of(port);
  };
  return { ...metric, of, legend: `${metric.label} in the queue of ${shortened(name, 24)}` };
}

/** The controls that say what `maps` of these `views` are coloured by, at first `metric`. */
function colourControls(maps, views, metric, className = "") {
  const names = [...new Set(views.flatMap((view) => view.classes.map((row) => row.name)))];
  const recolour = () => {
    classes.hidden = !metric.ofQueue || names.length < 2;
    const chosen = !classes.hidden && classes.value ? forClass(metric, classes.value) : metric;
    for (const map of maps) map.colourBy(chosen);
  };
  const options = [html("option", { value: "" }, "Worst queue"), names.map((name) => html("option", { value: name }, name))];
  const classes = html("select", { "aria-label": "Class", change: recolour }, options);
  classes.value = className;
  const choose = (chosen) => {
    metric = chosen;
    recolour();
  };
  recolour();
  return [classes, switcher(Object.values(METRICS).map((choice) => [choice, choice.label]), metric, choose)];
}

const levelOf = (metric, value) => metric.steps.filter((step) => value >= step).length;

function swatch(label, style) {
  return html("span", {}, html("i", { style }), label);
}

function legendOf(metric) {
  const bounds = metric.steps.map(round(metric.format));
  const swatches = LEVELS.map(({ colour, width }, level) => {
    const label = level === 0 ? `< ${bounds[0]}` : `≥ ${bounds[level - 1]}`;
    return swatch(label, `height: ${Math.round(3 * width)}px; background: ${colour}`);
  });
  return [html("b", {}, metric.legend ?? metric.label), ...swatches];
}

/** A figure with a bar of `share` beside it. */
function metered(text, share, colour) {
  const style = `width: ${Math.min(100, 100 * share || 0)}%; background: ${colour}`;
  return [text, html("span", { class: "meter" }, html("i", { style }))];
}

const loadCell = (load) => (load === null ? "down" : metered(percent(load), load, LEVELS[levelOf(METRICS.load, load)].colour));

