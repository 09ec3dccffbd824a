// Tunnels, and the page of an optimisation.

function tunnelCard(explorer) {
  const { tunnels, tunnel_count, interfaces, scenarios } = explorer.view;
  const ports = (tunnel) => tunnel.hops.map(([id, share]) => [interfaces[id], share]);
  const way = (tunnel) => {
    if (tunnel.path_count !== 1) return tunnel.path_count ? `${count(tunnel.path_count)} paths` : null;
    return [tunnel.from, ...ports(tunnel).map(([port]) => port.to.name)].join(" → ");
  };
  const status = (text) => html("span", { class: text === "up" ? null : "worse" }, text);
  const pick = (tunnel) => () => {
    explorer.map.select(ports(tunnel), { fadeOthers: true });
    explorer.describe([
      detailsTitle(explorer, tunnel.name),
      note(`${tunnel.from} to ${tunnel.to} · ${tunnel.type} · ${tunnel.status}`),
      facts([["Reserved", rate(tunnel.reserved_bps)], ["Demand", rate(tunnel.demand_bps)], ["Throughput", rate(tunnel.throughput_bps)]]),
      tunnel.hops.length > 0 && plainTable([{ label: "Hop", of: ([port]) => port.name }, { label: "Share", key: 1, format: round(percent) }], ports(tunnel)),
    ]);
    explorer.reveal();
  };
  const columns = [
    { label: "Tunnel", key: "name" },
    { label: "Type", key: "type" },
    { label: "Status", key: "status", cell: status },
    { label: "Bandwidth", key: "bandwidth_bps", format: rate },
    { label: "Demand", key: "demand_bps", format: rate },
    { label: "Throughput", key: "throughput_bps", format: rate },
    { label: "Path", of: way },
  ];
  const remark = `${scenarios.size ? "With nothing down. " : ""}Those in trouble come first.`;
  return partCard(tunnel_count, { id: "tunnels", title: explorer.titled("Tunnels"), remark, columns, rows: tunnels, pick });
}

function optimizePage(explorer) {
  const [after, before] = [viewAt(0), viewAt(1)];
  const columns = [{ label: "Of", key: "subject" }, { label: "Setting", key: "setting" }, { label: "Before", key: "before" }, { label: "After", key: "after" }];
  explorer.stage.after(...present([partCard(report.change_count, { id: "changes", title: "Changes", columns, rows: report.changes })]));
  const tiles = [
    ["Changes", count(report.change_count)],
    ["Greatest load before", greatestDemand(before)],
    ["Greatest load after", greatestDemand(after)],
    ["Lower bound", percent(report.lower_bound)],
    ["SLAs met before", slasMet(before)],
    ["SLAs met after", slasMet(after)],
  ];
  return { tiles, cards: [explorer.element] };
}
