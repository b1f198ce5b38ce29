// L_t against θ and the rule's threshold, with the forecast and the reconfigurations. A window can be picked.
import { Chart } from "./chart.js";
import { colour, el, fill } from "./dom.js";
import { explanation } from "./explanation.js";

const SERIES = [
  { tone: "forecast", width: 0 },
  { tone: "forecast", width: 0 },
  { label: "Forecast ± 2σ", tone: "forecast", width: 1.25, dash: [10, 3, 2, 3] },
  { label: "Rule's threshold", tone: "warn", width: 1.5, dash: [2, 3] },
  { label: "Tolerated, θ", tone: "bad", width: 1.5, dash: [7, 4] },
  { label: "Sessions over budget, Lₜ", tone: "accent", area: true },
  { label: "Re-anchorings", tone: "reanchor", bars: true, shape: "M4 5h3v7H4zM9 0h3v12H9zM14 7h3v5h-3z" },
];
const APPLIED = { label: "Reconfigured", tone: "good", shape: "M4 1H16L10 11Z" };
const NOT_APPLIED = { label: "Not applied", tone: "muted", shape: "M5 2H15L10 10Z", hollow: true };
const HELP =
  "Sessions over budget in each window. Arrow keys pick a window; Page Up and Page Down jump between reconfigurations.";

/** Before the first placement every session waits. Drawn to scale, that would flatten all the rest. */
const unplaced = (w) => w.purpose === "first-placement" || (w.instances === 0 && w.waiting > 0);

export const highestViolations = (windows) =>
  windows.reduce((top, w) => Math.max(top, w.theta, unplaced(w) ? 0 : w.violations), 0);

function columns(windows) {
  const own = (value) => windows.map((w) => (unplaced(w) ? null : (value(w) ?? null)));
  const forecast = (deviations) =>
    windows.map((_, i) => {
      const made = windows[i - 1];
      if (made?.forecastMean == null || unplaced(made)) return null;
      return Math.max(0, made.forecastMean + deviations * made.forecastDeviation);
    });
  return [
    windows.map((w) => Date.parse(w.windowEnd) / 1000),
    forecast(2),
    forecast(-2),
    forecast(0),
    own((w) => w.threshold),
    windows.map((w) => w.theta),
    own((w) => w.violations),
    own((w) => w.reanchorings || null),
  ];
}

export class Timeline {
  #windows = [];
  #plans = new Map();
  #picked = null;
  #zoom = null;
  #reach = 0;

  /**
   * `planLink(plan)` makes a link to a plan's own view, where there is one. Without `explainsLatest`, a window is
   * explained only once it is picked.
   */
  constructor({ height = 280, planLink, explainsLatest = true } = {}) {
    Object.assign(this, { planLink, explainsLatest });
    this.chart = new Chart({
      label: HELP,
      series: SERIES,
      time: true,
      height,
      plot: {
        scales: { y: { range: (u) => [0, this.#top(u)] } },
        bands: [{ series: [1, 2], fill: () => `${colour("forecast")}22` }],
        cursor: { y: false, points: { show: false }, drag: { x: true, dist: 8, setScale: false } },
        hooks: { draw: [(u) => this.#drawMarks(u)], setSelect: [(u) => this.#zoomToSelection(u)] },
      },
    });
    this.wholeButton = el("button", { class: "link", hidden: true, onclick: () => this.#setZoom(null) }, "Zoom out");
    this.latestButton = el("button", { class: "link", hidden: true, onclick: () => this.pick(null) }, "Latest window");
    this.controls = el(
      "span",
      { class: "row small" },
      this.latestButton,
      this.wholeButton,
      el("span", { class: "muted" }, "Click a window for why · drag to zoom"),
    );
    this.panel = el("div", { class: "explanation" });
    this.element = el("div", { class: "timeline" }, this.chart.element, this.panel);
    const { area, plot } = this.chart;
    area.tabIndex = 0;
    area.setAttribute("role", "application");
    area.addEventListener("keydown", (event) => this.#key(event));
    plot.over.addEventListener("click", (event) => this.pick(this.#nearest(event)));
    plot.over.addEventListener("dblclick", () => this.#setZoom(null));
  }

  /** The axis goes up to `reach` at least, so that two charts can share a scale. */
  update(windows, plans, reach = 0) {
    this.#windows = windows;
    this.#reach = reach;
    this.#plans = new Map(plans.map((plan) => [plan.id, plan]));
    this.chart.plot.setData(columns(windows), false);
    this.#setZoom(this.#zoom);
    const declined = plans.some((plan) => plan.reconfiguration && !["applied", "requested"].includes(plan.state));
    this.chart.marks = declined ? [APPLIED, NOT_APPLIED] : [APPLIED];
    this.chart.refreshLegend();
    this.#explain();
  }

  /** Picks the window at an index, or with null follows the latest. */
  pick(index) {
    this.#picked = this.#windows[index]?.windowEnd ?? null;
    const x = this.chart.plot.data[0][index];
    if (this.#zoom && (x < this.#zoom.min || x > this.#zoom.max)) {
      const half = (this.#zoom.max - this.#zoom.min) / 2;
      this.#setZoom({ min: x - half, max: x + half });
    }
    this.chart.plot.redraw(false);
    this.#explain();
  }

  /** Picks the window in which a plan was asked for. */
  pickPlan(plan) {
    const asked = Date.parse(plan.history[0].time) / 1000;
    const index = this.chart.plot.data[0].findIndex((x) => x >= asked);
    this.pick(index < 0 ? null : index);
    this.chart.area.focus();
  }

  #index() {
    const index = this.#picked ? this.#windows.findIndex((w) => w.windowEnd === this.#picked) : -1;
    return index < 0 ? this.#windows.length - 1 : index;
  }

  #explain() {
    const shown = this.#windows[this.#index()];
    this.latestButton.hidden = !this.#picked;
    this.panel.hidden = !this.#picked && !this.explainsLatest;
    this.panel.setAttribute("aria-live", this.#picked ? "polite" : "off");
    fill(
      this.panel,
      shown
        ? explanation(shown, this.#plans.get(shown.requestId), this.planLink)
        : el("p", { class: "muted" }, "No window has closed yet."),
    );
  }

  /** A click close to a reconfiguration means that one, however many windows share the pixel. */
  #nearest(event) {
    const { plot } = this.chart;
    const left = event.clientX - plot.over.getBoundingClientRect().left;
    const index = plot.posToIdx(left);
    const last = plot.posToIdx(left + 3);
    for (let i = plot.posToIdx(left - 3); i <= last; i++) {
      if (this.#windows[i]?.reconfigure && !this.#windows[index].reconfigure) return i;
    }
    return index;
  }

  #key(event) {
    const at = this.#index();
    const last = this.#windows.length - 1;
    const to = {
      ArrowLeft: () => Math.max(0, at - 1),
      ArrowRight: () => Math.min(last, at + 1),
      PageUp: () => this.#windows.findLastIndex((w, i) => i < at && w.reconfigure),
      PageDown: () => this.#windows.findIndex((w, i) => i > at && w.reconfigure),
      Home: () => 0,
      End: () => last,
      Escape: () => null,
    }[event.key]?.();
    if (to === undefined) return;
    event.preventDefault();
    if (to !== -1) this.pick(to);
  }

  #zoomToSelection(u) {
    const { left, width } = u.select;
    if (width < 8) return;
    u.setSelect({ left: 0, width: 0 }, false);
    this.#setZoom({ min: u.posToVal(left, "x"), max: u.posToVal(left + width, "x") });
  }

  #setZoom(zoom) {
    this.#zoom = zoom;
    this.wholeButton.hidden = !zoom;
    const x = this.chart.plot.data[0];
    if (x.length) this.chart.plot.setScale("x", zoom ?? { min: x[0] - (x.length > 1 ? 0 : 60), max: x.at(-1) });
  }

  /** The threshold and the forecast may lie far above anything that happened, and are then left off the axis. */
  #top(u) {
    const [from = 0, to = -1] = u.series[0].idxs ?? [];
    const highest = (column) => u.data[column].slice(from, to + 1).reduce((top, v) => Math.max(top, v ?? 0), 0);
    const seen = Math.max(4, this.#reach, highest(5), highest(6));
    return 1.15 * Math.max(seen, ...[highest(3), highest(4)].filter((top) => !this.#reach && top <= 1.5 * seen));
  }

  #drawMarks(u) {
    const { ctx, bbox } = u;
    const px = devicePixelRatio;
    const [from = 0, to = -1] = u.series[0].idxs ?? [];
    const xOf = (i) => Math.round(u.valToPos(u.data[0][i], "x", true));
    const inside = (x) => x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1;
    const asked = [];
    for (let i = from; i <= to; i++) if (this.#windows[i]?.reconfigure && inside(xOf(i))) asked.push(i);
    const [good, muted] = [colour("good"), colour("muted")];
    const size = (asked.length > bbox.width / px / 14 ? 3 : 5) * px;
    ctx.save();
    ctx.setLineDash([]);
    ctx.lineWidth = px;
    for (const i of asked) {
      const x = xOf(i);
      const applied = (this.#plans.get(this.#windows[i].requestId)?.state ?? "applied") === "applied";
      ctx.fillStyle = `${good}38`;
      if (applied && size > 3 * px) ctx.fillRect(x - px / 2, bbox.top, px, bbox.height);
      const mark = new Path2D(`M${x - size} ${bbox.top - 2 * size}h${2 * size}l${-size} ${1.8 * size}Z`);
      ctx.fillStyle = good;
      ctx.strokeStyle = muted;
      if (applied) ctx.fill(mark);
      else ctx.stroke(mark);
    }
    const index = this.#index();
    if (index >= 0 && inside(xOf(index))) this.#drawPick(u, xOf(index), u.data[6][index]);
    ctx.restore();
  }

  #drawPick({ ctx, bbox, valToPos }, x, violations) {
    const px = devicePixelRatio;
    ctx.fillStyle = colour("ink");
    if (this.#picked) ctx.fillRect(x - px / 2, bbox.top, px, bbox.height);
    if (violations == null) return;
    ctx.beginPath();
    ctx.arc(x, valToPos(violations, "y", true), 4.5 * px, 0, 2 * Math.PI);
    ctx.fillStyle = colour("accent");
    ctx.strokeStyle = colour("card");
    ctx.lineWidth = 2 * px;
    ctx.fill();
    ctx.stroke();
  }
}
