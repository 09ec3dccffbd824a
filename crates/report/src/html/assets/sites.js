// A large network is drawn by sites. A site opens into its routers once the zoom gives it room.

/** A site opens when its routers would stand about this many pixels apart. */
const OPEN_SPACING = 26;

/** Gives each site its routers, its centre and its radius. A site of one router is just that router. */
function joinSites(topology) {
  const sites = topology.sites.map((name) => ({ name, routers: [] }));
  for (const node of topology.nodes) sites[node.site]?.routers.push(node);
  for (const site of sites) {
    for (const axis of ["x", "y"]) site[axis] = sum(site.routers, (node) => node[axis]) / site.routers.length;
    site.radius = greatest(site.routers, (node) => Math.hypot(node.x - site.x, node.y - site.y));
    site.degree = sum(site.routers, (node) => node.degree);
  }
  for (const node of topology.nodes) node.site = sites[node.site]?.routers.length > 1 ? sites[node.site] : null;
  topology.sites = sites.filter((site) => site.routers.length > 1);
}

/** The pixels to a unit of the map from which a site is open. */
const openingScale = (site) => (OPEN_SPACING * Math.sqrt(site.routers.length)) / (1.8 * site.radius || 1e-9);

/**
 * What stands for each router and link at one scale. A router in a closed site is that site; the
 * links within it are hidden, and of those between two places only the heaviest each way is drawn.
 */
class Grouping {
  constructor(view, scale, zoom, weight) {
    this.isOpen = (site) => zoom > 1 && scale >= openingScale(site);
    /** For each closed site, the heaviest interface that it hides. */
    this.hidden = new Map();
    /** For each interface that is drawn, those that it stands for. */
    this.bundles = new Map();
    const between = new Map();
    for (const port of view.interfaces) {
      const [from, to] = [this.placeOf(port.from), this.placeOf(port.to)];
      if (from === to) {
        if (!this.hidden.has(from) || weight(port) > weight(this.hidden.get(from))) this.hidden.set(from, port);
      } else if (from.routers || to.routers) {
        const towards = between.get(from) ?? between.set(from, new Map()).get(from);
        (towards.get(to) ?? towards.set(to, []).get(to)).push(port);
      } else {
        this.bundles.set(port, [port]);
      }
    }
    for (const ports of [...between.values()].flatMap((towards) => [...towards.values()])) {
      this.bundles.set(ports.reduce((most, port) => (weight(port) > weight(most) ? port : most)), ports);
    }
    this.places = [...new Set(view.topology.nodes.map((node) => this.placeOf(node)))];
  }

  placeOf(node) {
    return node.site && !this.isOpen(node.site) ? node.site : node;
  }
}

