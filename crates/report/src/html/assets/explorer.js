// One view at a time: its map, the details beside it, and its classes, flows and interfaces.

class Explorer {
  constructor(viewNoun) {
    this.map = new NetworkMap((port) => (port ? this.pickInterface(port) : this.clear()));
    this.details = html("aside", { id: "details", "aria-live": "polite" });
    this.tables = html("div", { id: "tables" });
    const options = report.views.map((view, index) => html("option", { value: index }, view.label));
    this.views = html("select", { id: "views", change: () => this.show(Number(this.views.value)) }, options);
    const controls = [
      options.length > 1 && html("label", {}, `${viewNoun} `, this.views),
      colourControls([this.map], report.views, METRICS.load),
    ];
    this.stage = card("network", "Network", controls, html("div", { class: "stage" }, this.map.element, this.details));
    this.element = html("div", { id: "explorer" }, this.stage, this.tables);
  }

  /** Shows the view of this index, then calls `then` with it. */
  show(index, then) {
    this.view = viewAt(index);
    this.views.value = index;
    this.map.show(this.view);
    this.describe(overview(this));
    this.tables.replaceChildren(...present([this.bottleneckCard(), this.classCard(), this.flowCard(), tunnelCard(this), this.interfaceCard()]));
    if (this.view.displaced.length && report.kind === "sweep") this.showFailure();
    then?.(this.view);
  }

  /** Draws the paths of some flows, with those that a failure took them off. */
  drawPaths(flows, { ends = [], down }) {
    const ports = flows.flatMap((flow) => flow.hops.map((hop) => [hop.port, hop.share]));
    const before = flows.filter((flow) => flow.after).flatMap((flow) => flow.before.map((hop) => hop.port));
    const failed = down ?? [...new Set(before.filter((port) => !port.up).map((port) => port.link))];
    this.map.select(ports, { ends, before, down: failed, fadeOthers: true });
  }

  showFailure() {
    this.drawPaths(this.view.displaced, {});
  }

  reveal() {
    this.stage.scrollIntoView({ block: "nearest" });
  }

  describe(content) {
    this.details.replaceChildren(...present(content));
    this.details.scrollTop = 0;
  }

  clear() {
    this.map.select([]);
    this.describe(overview(this));
  }

  pickInterface(port) {
    this.map.select([[port, 1]]);
    this.describe(interfaceDetails(this, port));
    this.reveal();
  }

  pickFlow(flow) {
    const down = flow.after && this.view.scenarios.get(flow.scenario)?.down.map((link) => this.view.topology.links[link]);
    this.drawPaths([flow], { ends: [flow.from, flow.to], down });
    this.describe(flowDetails(this, flow));
    this.reveal();
  }

  /** Does nothing for a flow that the view has left out. */
  pickFlowById(id) {
    const flow = this.view.flows.find((kept) => kept.id === id);
    if (flow) this.pickFlow(flow);
  }

  titled(title) {
    return report.views.length > 1 ? `${title}: ${this.view.label}` : title;
  }

  bottleneckCard() {
    const { bottlenecks, bottleneck_count } = this.view;
    const columns = [
      { label: "Bottleneck", key: "name" },
      { label: "Capacity", of: (at) => at.port?.capacity_bps, format: round(rate) },
      { label: "Load", key: "load", format: percent },
      LOST,
      { label: "Flows", key: "flows", format: count },
      { label: "SLAs missed", of: positive("missed"), format: count },
      { label: "Worst in", key: "scenario" },
      { label: "Remedy", key: "remedy" },
    ];
    const pick = (at) => at.port && (() => this.pickInterface(at.port));
    const table = { id: "bottlenecks", title: this.titled("Bottlenecks"), columns, rows: bottlenecks, pick };
    return bottleneck_count > OVERVIEW_ROWS && partCard(bottleneck_count, table);
  }

  classCard() {
    const { classes } = this.view;
    if (!classes.length || report.kind === "compare") return null;
    const columns = [{ label: "Class", key: "name" }, { label: "Flows", key: "flows", format: count }, SLAS_MET, UNREACHABLE, CLASS_LOST, ...CLASS_FIGURES];
    const remark = "Lost and throughput are the class's totals; each max and min is that of its worst flow.";
    const content = [plainTable(columns, classes), note(remark), classCharts(classes)];
    return card("classes", this.titled("Classes"), null, content);
  }

  flowCard() {
    const { flows, flow_count, worst_kept } = this.view;
    const sla = (flow) => (flow.missed.length ? `missed: ${flow.missed.join("; ")}` : flow.verdict);
    const columns = [
      { label: "Flow", key: "name" },
      { label: "From", of: (flow) => flow.from.name },
      { label: "To", of: (flow) => flow.to.name },
      { label: "Class", key: "class" },
      { label: "Type", key: "type" },
      ...FLOW_FIGURES,
      LOST,
      { label: "SLA", of: sla, cell: (_, flow) => slaCell(flow) },
      { label: "Bottleneck", of: (flow) => flow.bottleneck?.name },
      { label: "Worst in", of: (flow) => this.view.scenarios.get(flow.scenario)?.name },
      { label: "Route", key: "detour" },
    ];
    const kept = `To stay small, this file keeps the worst ${count(worst_kept)} of ${count(flow_count)} flows, and those that load the busiest interfaces most. The totals and charts cover them all; the JSON and CSV hold every flow.`;
    const remark = flows.length < flow_count ? kept : "The worst come first.";
    const pick = (flow) => () => this.pickFlow(flow);
    return tableCard({ id: "flows", title: this.titled("Flows"), remark, columns, rows: flows, pick });
  }

  interfaceCard() {
    const columns = [
      { label: "Interface", key: "name" },
      { label: "Link", of: (port) => port.link.name },
      { label: "QoS", of: (port) => port.policy.name },
      { label: "Capacity", key: "capacity_bps", format: round(rate) },
      { label: "Demand", key: "demand_bps", format: rate },
      { label: "Load", key: "load", format: percent, cell: loadCell },
      { label: "Utilization", key: "utilization", format: percent },
      { label: "Max loss", key: "max_loss", format: percent },
      { label: "Max wait", key: "max_wait_ms", format: millis },
      { label: "Propagation", key: "propagation_ms", format: millis },
      { label: "Greatest demand in", of: (port) => this.view.scenarios.get(port.causes?.[0])?.name },
    ];
    const rows = [...this.view.busiest, ...this.view.interfaces.filter((port) => !port.up)];
    const remark = "Load is demand over capacity. Utilization is what is carried, with the long-lived TCP that fills what is left.";
    const pick = (port) => () => this.pickInterface(port);
    return tableCard({ id: "interfaces", title: this.titled("Interfaces"), remark, columns, rows, pick });
  }
}

const LOST = { label: "Lost", of: (row) => (row.lost_bps >= 1 ? row.lost_bps : null), format: rate };
const CLASS_LOST = { ...LOST, cell: (lost, row) => (lost ? `${rate(lost)} (${percent(lost / row.demand_bps)})` : ABSENT) };
const UNREACHABLE = { label: "Unreachable", of: (row) => row.unreachable || null, format: count };

const SLAS_MET = {
  label: "SLA met",
  of: (row) => (row.with_sla ? row.met / row.with_sla : null),
  format: percent,
  cell: (share, row) =>
    share === null ? ABSENT : html("span", { class: row.missed ? "worse" : null }, `${outOf(row.met, row.with_sla)}${row.unchecked ? `, ${count(row.unchecked)} unchecked` : ""}`),
};

