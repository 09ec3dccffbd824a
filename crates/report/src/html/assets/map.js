// A map that pans, zooms and reports clicks. A `Scene` draws it.

const MARGIN = { x: 56, y: 26 };
/** How far a tall network may be widened to fill a wide screen. */
const MAX_STRETCH = 1.4;
const DRAG_THRESHOLD = 4;
const MAX_ZOOM = 2000;
/** The share of the screen that what is zoomed to takes. */
const FOCUS = 0.55;
/** The zoom at which a link of a large map is seen among its neighbours. */
const NEAR = 8;

class NetworkMap {
  /** `pick` is called with the interface that is clicked, or with null for the background. */
  constructor(pick) {
    this.pick = pick;
    this.metric = METRICS.load;
    this.canvas = svg("svg", { role: "img", "aria-label": "Map of the network" });
    this.legend = html("div", { class: "legend" });
    const button = (label, title, click) => html("button", { title, "aria-label": title, click }, label);
    const zoom = html("div", { class: "buttons" }, [
      button("+", "Zoom in", () => this.zoom(1.6)),
      button("−", "Zoom out", () => this.zoom(1 / 1.6)),
      (this.worst = button("Worst", "Zoom to the worst place", () => this.zoomToWorst())),
      button("Fit", "Show the whole network", () => this.fit()),
    ]);
    this.element = html("div", { class: "map" }, html("div", { class: "key" }, this.legend, zoom), this.canvas);
    this.listen();
    new ResizeObserver(() => this.resized()).observe(this.canvas);
  }

  show(view) {
    if (view.topology !== this.view?.topology) this.camera = null;
    this.view = view;
    this.worst.hidden = !view.busiest.length;
    this.select([]);
  }

  colourBy(metric) {
    this.metric = metric;
    this.draw();
  }

  /**
   * Marks `ports`, a list of [interface, share]. A path also has its `ends`, the interfaces that it
   * crossed `before` a failure, and the links that are `down`.
   */
  select(ports, { ends = [], before = [], down = [], fadeOthers = false } = {}) {
    this.selection = { ports: new Map(ports), ends, before, down, fadeOthers };
    const marked = [...this.selection.ports.keys(), ...before];
    const nodes = [...ends, ...[...marked, ...down].flatMap(({ from, to }) => [from, to])];
    if (!this.camera || !nodes.length) this.draw();
    else if (this.view.topology.sites.length) this.zoomTo(nodes, marked.length === 1);
    else if (nodes.every((node) => this.inSight(this.project(node), 0))) this.draw();
    else this.fit();
  }

  /** Fills the screen with these routers; with `open`, near enough to see within their sites. */
  zoomTo(nodes, open) {
    const [whole, part] = [this.view.topology.nodes, nodes].map((some) => this.cameraFor(some));
    const sites = [...new Set(nodes.map((node) => node.site))].filter(Boolean);
    // Two routers of one site, or one link, would fill the screen with nothing around them.
    const closest = Math.max(NEAR * whole.scale, ...sites.map((site) => 2.2 * openingScale(site)));
    const scale = open && sites.length === 1 && nodes.every((node) => node.site) ? closest : Math.min(closest, FOCUS * part.scale);
    this.camera = { ...whole, x: part.x, y: part.y, zoom: Math.min(MAX_ZOOM, scale / whole.scale) };
    if (this.camera.zoom <= 1) this.camera = whole;
    this.moved = true;
    this.draw();
  }

  zoomToWorst() {
    const port = this.view.bottlenecks.find((at) => at.port)?.port ?? this.view.busiest[0];
    this.selection = { ports: new Map([[port, 1]]), ends: [], before: [], down: [] };
    this.zoomTo([port.from, port.to], true);
  }

  resized() {
    const { width, height } = this.canvas.getBoundingClientRect();
    const isFirst = !this.size;
    this.size = { width, height };
    if (!this.moved) this.camera = null;
    // On a large map the worst place would be a speck.
    const isLarge = this.view?.topology.sites.length > 0;
    if (isFirst && isLarge && this.view.bottlenecks.some((at) => at.port)) this.zoomToWorst();
    else this.draw();
  }

  fit() {
    Object.assign(this, { camera: null, moved: false });
    this.draw();
  }

  /** The camera that just holds these routers. */
  cameraFor(nodes) {
    const [left, right, top, bottom] = [(n) => -n.x, (n) => n.x, (n) => -n.y, (n) => n.y].map((edge) =>
      nodes.length ? greatest(nodes, edge) : 0,
    );
    const across = Math.max(1, this.size.width - 2 * MARGIN.x) / (right + left || 1e-9);
    const down = Math.max(1, this.size.height - 2 * MARGIN.y) / (bottom + top || 1e-9);
    const scale = Math.min(across, down);
    const stretch = Math.min(MAX_STRETCH, across / scale);
    return { x: (right - left) / 2, y: (bottom - top) / 2, scale, stretch, zoom: 1 };
  }

  /** The pixels to a unit of the map. */
  scale() {
    return this.camera.scale * this.camera.zoom;
  }

  project({ x, y }) {
    const { camera, size } = this;
    const scale = this.scale();
    return { x: (x - camera.x) * scale * camera.stretch + size.width / 2, y: (y - camera.y) * scale + size.height / 2 };
  }

  inSight({ x, y }, slack) {
    return x > -slack && y > -slack && x < this.size.width + slack && y < this.size.height + slack;
  }

  /** Zooms about a point, given in pixels from the centre. */
  zoom(factor, x = 0, y = 0) {
    const before = this.camera.zoom;
    this.camera.zoom = Math.min(MAX_ZOOM, Math.max(0.5, before * factor));
    const grown = this.camera.zoom / before;
    this.pan(x * (1 - grown), y * (1 - grown));
  }

  pan(x, y) {
    const scale = this.scale();
    this.camera.x -= x / (scale * this.camera.stretch);
    this.camera.y -= y / scale;
    this.moved = true;
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  listen() {
    const wheel = (event) => {
      event.preventDefault();
      const box = this.canvas.getBoundingClientRect();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      const [x, y] = [event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2];
      this.zoom(Math.exp(-pixels / 400), x, y);
    };
    this.canvas.addEventListener("wheel", wheel, { passive: false });
    let last = null;
    let dragged = false;
    this.canvas.addEventListener("pointerdown", (event) => ([last, dragged] = [event, false]));
    this.canvas.addEventListener("pointermove", (event) => {
      if (!last || !event.buttons || event.pointerId !== last.pointerId) return;
      const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!dragged && Math.hypot(x, y) < DRAG_THRESHOLD) return;
      this.canvas.setPointerCapture(event.pointerId);
      [last, dragged] = [event, true];
      this.pan(x, y);
    });
    this.canvas.addEventListener("click", (event) => {
      const site = this.view.topology.sites[event.target.dataset.site];
      if (!dragged && site) this.zoomTo(site.routers, true);
      else if (!dragged) this.pick(this.view.interfaces[event.target.dataset.interface] ?? null);
      [last, dragged] = [null, false];
    });
  }

  draw() {
    if (!this.size || !this.view) return;
    this.camera ??= this.cameraFor(this.view.topology.nodes);
    const scene = new Scene(this);
    this.canvas.replaceChildren(scene.drawing());
    this.legend.replaceChildren(...present([legendOf(this.metric), scene.legend()]));
  }
}

