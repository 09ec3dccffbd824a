// Each direction of a link is an arrow from the router that sends to the link's middle.
// The map is drawn in screen pixels at every zoom, so that lines and names keep their size.

/** More arrows than this in sight would be slow and unreadable; the worst are kept. */
const MAX_ARROWS_DRAWN = 6000;
const MAX_PLACES_DRAWN = 3000;
const MAX_PLACES_ALL_NAMED = 70;
const MAX_LANDMARKS = 36;
/** With more arrows in sight, only links in trouble show their capacity. */
const MAX_ARROWS_ALL_TAGGED = 130;
const MAX_TAGS = 6;
/** So many of the worst arrows keep their width however crowded the map. */
const MAX_EMPHASISED = 120;
/** What a place's rank gains beside a link that is in trouble, or selected; more than any degree. */
const [HOT, MARKED] = [1e6, 2e6];

/** One drawing of a map: what is in sight, in screen pixels. A place is a router or a closed site. */
class Scene {
  constructor(map) {
    const { view, metric, selection, size } = map;
    Object.assign(this, { view, metric, selection, size });
    this.grouping = new Grouping(view, map.scale(), map.camera.zoom, (port) => this.weight(port));
    this.project = (place) => map.project(place);
    this.points = new Map(this.grouping.places.map((place) => [place, map.project(place)]));
    this.places = this.grouping.places.filter((place) => map.inSight(this.points.get(place), 10));
    const inSight = [...this.grouping.bundles.keys()].filter((port) => this.crossesScreen(port));
    this.ports = inSight.sort((a, b) => this.weight(a) - this.weight(b)).slice(-MAX_ARROWS_DRAWN);
    this.leftOut = inSight.length - this.ports.length;
    // The more links share the screen, the finer they are drawn.
    const roomPerLink = Math.sqrt((2 * size.width * size.height) / Math.max(2, inSight.length));
    this.stroke = Math.min(3.2, Math.max(0.7, roomPerLink / 30));
    this.radius = Math.max(1.5, 1.5 * this.stroke);
  }

  pointOf(node) {
    return this.points.get(this.grouping.placeOf(node));
  }

  /** What is heavier is drawn on top, and stands for its bundle. */
  weight(port) {
    if (this.selection.ports.has(port)) return 1e12;
    return port.up && !port.upgrade ? this.metric.of(port) : 1e11;
  }

  level(port) {
    return port.up ? levelOf(this.metric, this.metric.of(port)) : 0;
  }

  crossesScreen(port) {
    const [a, b] = [this.pointOf(port.from), this.pointOf(port.to)];
    const overlaps = (axis, length) => Math.max(a[axis], b[axis]) > 0 && Math.min(a[axis], b[axis]) < length;
    return overlaps("x", this.size.width) && overlaps("y", this.size.height);
  }

  middle(link) {
    const [a, b] = [this.pointOf(link.from), this.pointOf(link.to)];
    const isBundled = [link.from, link.to].some((node) => this.grouping.placeOf(node) !== node);
    const bow = isBundled ? 0 : (link.bow * 6 * this.stroke) / (Math.hypot(b.x - a.x, b.y - a.y) || 1);
    return { x: (a.x + b.x) / 2 - (b.y - a.y) * bow, y: (a.y + b.y) / 2 + (b.x - a.x) * bow };
  }

  drawing() {
    const { ports, selection } = this;
    this.emphasised = new Set(ports.slice(-MAX_EMPHASISED));
    const links = (some) => [...new Set(some.map((port) => port.link))];
    const [marked, others] = [true, false].map((is) => ports.filter((port) => selection.ports.has(port) === is));
    const places = this.places.sort((a, b) => this.rank(b) - this.rank(a)).slice(0, MAX_PLACES_DRAWN);
    const layers = [
      this.view.topology.sites.filter((site) => this.grouping.isOpen(site)).map((site) => this.outline(site)),
      links(ports.filter((port) => port.upgrade)).map((link) => this.line("upgrade", link, 6 + 3.5 * this.stroke)),
      links(selection.before).map((link) => this.line("before", link, 5 + 2.5 * this.stroke)),
      others.map((port) => this.arrow(port)),
      marked.map((port) => this.halo(port)),
      marked.map((port) => this.arrow(port)),
      selection.down.map((link) => this.cross(link)),
      places.map((place) => (place.routers ? this.site(place) : this.dot(place))),
      this.labels(places),
    ];
    return svg("g", {}, layers.map((layer) => svg("g", {}, layer)));
  }

  line(name, link, width) {
    const points = [this.pointOf(link.from), this.middle(link), this.pointOf(link.to)];
    return svg("path", { class: name, d: pathThrough(points), "stroke-width": width });
  }

  halo(port) {
    if (this.selection.fadeOthers) return this.line("halo", port.link, 1 + 3 * this.selection.ports.get(port));
    const d = pathThrough([this.pointOf(port.from), this.middle(port.link)]);
    return svg("path", { class: "halo", d, "stroke-width": 3 + 2.5 * this.stroke });
  }

  cross(link) {
    const { x, y } = this.middle(link);
    return svg("path", { class: "cross", d: `M${x - 5} ${y - 5}l10 10m0-10l-10 10` });
  }

  arrow(port) {
    const [tail, tip] = [this.pointOf(port.from), this.middle(port.link)];
    const others = this.grouping.bundles.get(port).length - 1;
    const figure = port.up ? `${this.metric.format(this.metric.of(port))} (${capacity(port)})` : "down";
    const title = svg("title", {}, `${port.name}: ${figure}${others ? `, the worst of ${others + 1} links` : ""}`);
    const attributes = { class: "arrow down", "data-interface": port.id, d: pathThrough([tail, tip]) };
    if (port.up) {
      const { colour, width, leastPixels } = LEVELS[this.level(port)];
      const marked = this.selection.ports.has(port);
      attributes.class = this.selection.fadeOthers && !marked ? "arrow faded" : "arrow";
      attributes.fill = colour;
      const least = marked ? 5 : this.emphasised.has(port) ? leastPixels : 0;
      attributes.d = `${pathThrough(arrowOutline(tail, tip, Math.max(width * this.stroke, least)))}Z`;
    }
    return svg("path", attributes, title);
  }

  dot(node) {
    const { x, y } = this.points.get(node);
    const end = this.selection.ends.includes(node);
    const state = this.view.failed_nodes.includes(node.id) ? "down" : end ? "end" : null;
    return svg("circle", { class: state, cx: x, cy: y, r: state ? 6 : this.radiusOf(node) }, svg("title", {}, node.name));
  }

  radiusOf(place) {
    return place.routers ? Math.min(13, 3.5 + 1.3 * Math.sqrt(place.routers.length)) : Math.max(this.radius, place.site ? 3 : 0);
  }

  /** A closed site has the colour of the worst link inside it. */
  site(site) {
    const { x, y } = this.points.get(site);
    const inside = this.grouping.hidden.get(site);
    const level = inside ? this.level(inside) : 0;
    const isEnd = this.selection.ends.some((node) => node.site === site);
    const title = svg("title", {}, `${site.name}: ${count(site.routers.length)} routers. Click to open.`);
    const style = level >= 2 ? `fill: ${LEVELS[level].colour}` : null;
    const index = this.view.topology.sites.indexOf(site);
    return svg("circle", { class: isEnd ? "site end" : "site", "data-site": index, cx: x, cy: y, r: this.radiusOf(site), style }, title);
  }

  outline(site) {
    const [centre, edge] = [site, { x: site.x + site.radius, y: site.y + site.radius }].map(this.project);
    return svg("ellipse", { class: "outline", cx: centre.x, cy: centre.y, rx: edge.x - centre.x + 14, ry: edge.y - centre.y + 14 });
  }

  /** Which places are named first where there is no room for all. */
  rank(place) {
    this.ranks ??= this.rankPlaces();
    return this.ranks.get(place);
  }

  standing(port) {
    if (this.selection.ports.has(port)) return MARKED;
    return !port.up || port.upgrade || this.level(port) >= 3 ? HOT : 0;
  }

  rankPlaces() {
    const ranks = new Map(this.grouping.places.map((place) => [place, place.degree]));
    const raise = (node, rank) => {
      const place = this.grouping.placeOf(node);
      ranks.set(place, Math.max(ranks.get(place), rank + place.degree));
    };
    for (const port of this.view.interfaces) {
      for (const node of [port.from, port.to]) raise(node, this.standing(port));
    }
    for (const node of this.selection.ends) raise(node, MARKED + HOT);
    return ranks;
  }

  /** The places that a crowded map names: those that stand out, then hubs that are well apart. */
  landmarks(places) {
    const named = [];
    for (const place of places) {
      const { x, y } = this.points.get(place);
      const gap = this.rank(place) >= MARKED ? 0 : this.rank(place) >= HOT ? 22 : 80;
      const isApart = (other) => Math.hypot(this.points.get(other).x - x, this.points.get(other).y - y) >= gap;
      if (named.length === MAX_LANDMARKS || (gap > 0 && this.selection.fadeOthers)) break;
      if (named.every(isApart)) named.push(place);
    }
    return named;
  }

  /** Names, then the load of links in trouble, then every capacity if there is room. */
  labels(places) {
    const placer = new LabelPlacer(this.size);
    const crowded = places.length > MAX_PLACES_ALL_NAMED;
    if (!crowded) {
      for (const place of places) placer.reserve(this.points.get(place), this.radiusOf(place));
    }
    const tagged = new Set();
    const tag = (port, text, name) => {
      if (tagged.has(port.link)) return null;
      tagged.add(port.link);
      return placer.place(this.middle(port.link), text, 7, [port.from, port.to].map((node) => this.pointOf(node)), name);
    };
    const worstFirst = this.ports.toReversed();
    const urgent = worstFirst.filter((port) => port.upgrade || (port.up && port.load > 1));
    const warnings = urgent.slice(0, crowded || this.grouping.hidden.size ? MAX_TAGS : 8 * MAX_TAGS).map((port) =>
      port.upgrade ? tag(port, capacity(port), "tag") : tag(port, `${percent(port.load)} of ${capacity(port)}`, "tag over"),
    );
    const names = (crowded ? this.landmarks(places) : places).map((place) => {
      const leaving = this.ports.filter((port) => this.grouping.placeOf(port.from) === place);
      const towards = leaving.filter((port) => !crowded || this.standing(port)).map((port) => this.middle(port.link));
      const name = place.routers ? "site-name" : null;
      return placer.place(this.points.get(place), shortened(place.name, 26), this.radiusOf(place) + 4, towards, name);
    });
    const single = worstFirst.filter((port) => this.grouping.bundles.get(port).length === 1);
    const capacities = this.ports.length > MAX_ARROWS_ALL_TAGGED ? [] : single.map((port) => tag(port, shortRate(port.capacity_bps), "capacity"));
    return [...capacities, ...names, ...warnings];
  }

  legend() {
    const has = (test) => this.view.interfaces.some(test);
    const { before, down } = this.selection;
    const hint = `The worst ${count(this.ports.length)} interfaces; zoom in for ${count(this.leftOut)} more`;
    return [
      has((port) => !port.up) && swatch("down", "border-top: 2px dashed var(--ink)"),
      has((port) => port.upgrade) && swatch("upgraded", "height: 11px; background: #c9b3f2"),
      before.length > 0 && [swatch("path before", "height: 9px; background: var(--before)"), swatch("after", "height: 4px; background: var(--ink)")],
      down.length > 0 && html("span", {}, html("b", { class: "worse" }, "✕"), " fails"),
      this.grouping.hidden.size > 0 && html("span", { class: "note" }, "A disc is a site; click to open it"),
      this.leftOut > 0 && html("span", { class: "note" }, hint),
    ];
  }
}

const capacity = (port) => round(rate)(port.capacity_bps);
const shortRate = (bps) => round(rate)(bps).replace(/ ([kMGTP])bps/, "$1");
const pathThrough = (points) => `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

function arrowOutline(tail, tip, width) {
  const length = Math.hypot(tip.x - tail.x, tip.y - tail.y) || 1;
  const [dx, dy] = [(tip.x - tail.x) / length, (tip.y - tail.y) / length];
  const at = (along, aside) => ({ x: tail.x + dx * along - dy * aside, y: tail.y + dy * along + dx * aside });
  const neck = length - Math.min(length / 2, 3 + 1.3 * width);
  const [shaft, barb] = [width / 2, width * 0.7 + Math.min(width, 2.2) ** 2 / 3];
  return [at(0, shaft), at(neck, shaft), at(neck, barb), tip, at(neck, -barb), at(neck, -shaft), at(0, -shaft)];
}

