// A map of sites, links and cells that can be panned and zoomed, by pointer or by keyboard.
import { legendItem } from "./chart.js";
import { el, fill } from "./dom.js";
import { count, number } from "./format.js";
import { layout } from "./map-layout.js";
import { paintMap } from "./map-paint.js";

const MARGIN = 26;
const HELP = "Map of the network. Arrow keys pan, plus and minus zoom, 0 shows it all. The tables hold the same facts.";
const LEGEND = [
  { label: "Site, with its instances", tone: "ink", shape: "M4 0H16V12H4Z" },
  {
    label: "Has standby",
    tone: "good",
    shape: "M6 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    if: (s) => s.sites.some((site) => site.standby),
  },
  { label: "Idle", tone: "muted", shape: "M6 2H14V10H6Z", hollow: true },
  {
    label: "Out of service",
    tone: "warn",
    shape: "M5 1H15V11H5ZL15 11M15 1L5 11",
    hollow: true,
    if: (s) => s.sites.some((site) => site.drained),
  },
  { label: "Sessions", tone: "accent", shape: "M5 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0", if: (s) => s.cellSessions?.length },
  { label: "Over budget", tone: "bad", shape: "M10 0L16 11H4Z", if: (s) => s.cellViolations?.length },
  {
    label: "Link over 80%",
    tone: "warn",
    dash: [6, 3],
    if: (s, map) => s.linkMbps?.some((load, i) => load >= 0.8 * map.links[i].mbps),
  },
  {
    label: "Re-anchored in the last 10 min",
    tone: "reanchor",
    shape: "M1 6a3 3 0 1 0 6 0a3 3 0 1 0-6 0M7 6H19M15 2L19 6L15 10",
    hollow: true,
    if: (s) => s.reanchorings,
  },
  { label: "The session's path", tone: "accent", if: (s) => s.paths },
];

export class NetworkMap {
  #map = null;
  #scene = null;
  #view = { zoom: 1, x: 0, y: 0 };
  #at = [];
  #drag = null;
  #queued = false;

  constructor({ onSite, onCell } = {}) {
    Object.assign(this, { onSite, onCell });
    this.canvas = el("canvas", {
      tabindex: 0,
      role: "application",
      "aria-label": HELP,
      onkeydown: (event) => this.#key(event),
      onpointerdown: (event) => this.#press(event),
      onpointermove: (event) => this.#move(event),
      onpointerup: (event) => this.#release(event),
      onpointercancel: () => {
        this.#drag = null;
      },
      onpointerleave: () => {
        this.tip.hidden = true;
      },
      onwheel: (event) => this.#wheel(event),
    });
    this.tip = el("div", { class: "map-tip", hidden: true });
    this.legend = el("ul", { class: "legend" });
    const zoom = (sign, label, factor) =>
      el("button", { "aria-label": label, onclick: () => this.#zoom(factor) }, sign);
    const area = el(
      "div",
      { class: "map-area" },
      this.canvas,
      this.tip,
      el("div", { class: "map-zoom" }, zoom("+", "Zoom in", 1.6), zoom("−", "Zoom out", 1 / 1.6)),
    );
    this.element = el("div", { class: "map" }, area, this.legend);
    new ResizeObserver(() => this.#repaint()).observe(area);
  }

  /** The scene holds `sites`, and may hold `cellSessions`, `cellViolations`, `linkMbps`, `reanchorings` and `paths`. */
  show(network, scene) {
    if (this.#map?.network !== network) this.#map = layout(network);
    this.#scene = scene;
    fill(
      this.legend,
      LEGEND.filter((entry) => !entry.if || entry.if(scene, this.#map)).map((entry) => legendItem(entry)),
    );
    this.#repaint();
  }

  #repaint() {
    if (this.#queued || !this.#map) return;
    this.#queued = true;
    requestAnimationFrame(() => {
      this.#queued = false;
      this.#paint();
    });
  }

  #paint() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width <= 2 * MARGIN) return;
    const map = this.#map;
    const { box } = map;
    const { zoom, x, y } = this.#view;
    const fit = Math.min((width - 2 * MARGIN) / (box.width || 1), (height - 2 * MARGIN) / (box.height || 1));
    const pixelsPerMetre = zoom * fit;
    this.#at = map.points.map((point) => ({
      x: width / 2 + x + (point.x - box.x) * pixelsPerMetre,
      y: height / 2 + y + (point.y - box.y) * pixelsPerMetre,
    }));
    const room = (nodes) => Math.sqrt(((box.width * pixelsPerMetre + 40) * (box.height * pixelsPerMetre + 40)) / nodes);
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const ctx = this.canvas.getContext("2d");
    ctx.scale(devicePixelRatio, devicePixelRatio);
    paintMap(
      ctx,
      {
        map,
        height,
        pixelsPerMetre,
        at: this.#at,
        cellRoom: room(map.network.cells.length),
        siteRoom: room(map.siteCount),
        visible: (px, py) => px > -20 && py > -20 && px < width + 20 && py < height + 20,
      },
      this.#scene,
    );
  }

  /** Zooms around a point, given from the centre. */
  #zoom(factor, aroundX = 0, aroundY = 0) {
    const { zoom, x, y } = this.#view;
    const next = Math.max(1, Math.min(200, zoom * factor));
    const moved = (offset, around) => (next === 1 ? 0 : around + ((offset - around) * next) / zoom);
    this.#view = { zoom: next, x: moved(x, aroundX), y: moved(y, aroundY) };
    this.#repaint();
  }

  #pan(dx, dy) {
    this.#view.x += dx;
    this.#view.y += dy;
    this.#repaint();
  }

  #key(event) {
    const pan = { ArrowLeft: [40, 0], ArrowRight: [-40, 0], ArrowUp: [0, 40], ArrowDown: [0, -40] }[event.key];
    const factor = { "+": 1.6, "=": 1.6, "-": 1 / 1.6, 0: 0 }[event.key];
    if (event.ctrlKey || event.metaKey || (!pan && factor === undefined)) return;
    event.preventDefault();
    if (pan) this.#pan(...pan);
    else this.#zoom(factor);
  }

  /** The wheel scrolls the page, unless the map has been clicked or the gesture is a pinch. */
  #wheel(event) {
    if (!event.ctrlKey && document.activeElement !== this.canvas) return;
    event.preventDefault();
    const { clientWidth, clientHeight } = this.canvas;
    this.#zoom(Math.exp(-event.deltaY / 300), event.offsetX - clientWidth / 2, event.offsetY - clientHeight / 2);
  }

  #press(event) {
    this.#drag = { x: event.clientX, y: event.clientY, travelled: 0 };
    this.canvas.setPointerCapture(event.pointerId);
  }

  #move(event) {
    if (!this.#drag) {
      this.#hover(event);
      return;
    }
    const [dx, dy] = [event.clientX - this.#drag.x, event.clientY - this.#drag.y];
    this.#drag = { x: event.clientX, y: event.clientY, travelled: this.#drag.travelled + Math.hypot(dx, dy) };
    this.tip.hidden = true;
    this.#pan(dx, dy);
  }

  #release(event) {
    const node = this.#drag?.travelled < 5 ? this.#nodeAt(event) : -1;
    this.#drag = null;
    if (node < 0) return;
    if (node < this.#map.siteCount) this.onSite?.(this.#scene.sites[node]);
    else this.onCell?.(this.#map.nodes[node].id);
  }

  /** The nearest node within reach. A site wins over the cells under it. */
  #nodeAt({ offsetX, offsetY }) {
    let [best, least] = [-1, 10];
    this.#at.forEach(({ x, y }, node) => {
      const distance = Math.hypot(x - offsetX, y - offsetY) - (node < this.#map.siteCount ? 6 : 0);
      if (distance < least) [best, least] = [node, distance];
    });
    return best;
  }

  #hover(event) {
    const node = this.#nodeAt(event);
    this.tip.hidden = node < 0;
    this.canvas.style.cursor = node >= 0 && this.onSite ? "pointer" : "";
    if (node < 0) return;
    fill(this.tip, el("strong", {}, this.#map.nodes[node].id), el("div", {}, this.#describe(node)));
    const left = Math.min(event.offsetX + 12, this.canvas.clientWidth - this.tip.offsetWidth - 4);
    const top = Math.min(event.offsetY + 14, this.canvas.clientHeight - this.tip.offsetHeight - 4);
    Object.assign(this.tip.style, { left: `${left}px`, top: `${top}px` });
  }

  #describe(node) {
    const { sites, cellSessions, cellViolations, reanchorings } = this.#scene;
    const site = sites[node];
    if (site) {
      const standby = site.standby ? ` (${number(site.standby)} on standby)` : "";
      return `${count(site.count, "instance")}${standby}, ${number(site.reserved, 2)} of ${number(site.cpu, 2)} CPU`;
    }
    const moved = (reanchorings || []).filter((move) => move.cell === this.#map.nodes[node].id).length;
    const cell = node - sites.length;
    return (
      cellSessions?.length > 0 &&
      `${count(cellSessions[cell] ?? 0, "session")}, ${number(cellViolations?.[cell] ?? 0)} over budget` +
        (moved ? `, ${number(moved)} re-anchored` : "")
    );
  }
}
