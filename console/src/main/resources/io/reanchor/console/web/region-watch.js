// One region's chart and map, kept up to date. The overview has one, and the side-by-side view two.
import { el } from "./dom.js";
import { number } from "./format.js";
import { harmFigures, harmIn } from "./harm.js";
import { NetworkMap } from "./map.js";
import { planLink } from "./plan-view.js";
import { showSite, sitesOf } from "./sites.js";
import { Timeline } from "./timeline.js";

const SPANS = [120, 720, 10_080];
const REANCHORINGS_DRAWN = 200;
const REANCHORING_FADES_MILLIS = 10 * 60_000;

/** A menu of how many windows to show. */
export const spanMenu = () =>
  el(
    "select",
    { "aria-label": "How many windows to show", onchange: () => dispatchEvent(new Event("reanchor:changed")) },
    SPANS.map((n) => el("option", { value: n }, `Last ${number(n)} windows`)),
  );

/** The re-anchorings of the last minutes by the region's clock, each with a freshness that falls from 1 to 0. */
function recent(reanchorings, now) {
  const freshness = ({ time }) => Math.min(1, 1 - (Date.parse(now) - Date.parse(time)) / REANCHORING_FADES_MILLIS);
  return reanchorings.map((move) => ({ ...move, freshness: freshness(move) })).filter((move) => move.freshness > 0);
}

export class RegionWatch {
  windows = [];
  plans = [];
  reanchorings = [];
  /** The region, the caller's access and the sites, as `sites.js` takes them. */
  now = null;
  #span = 0;
  #drawn = "";

  constructor(api, timelineOptions) {
    this.api = api;
    this.timeline = new Timeline({ ...timelineOptions, planLink: (plan) => planLink(api, plan) });
    this.map = new NetworkMap({
      onSite: (site) => showSite(api, this.now, site),
      onCell: (cell) => {
        location.hash = api.href("cells", cell);
      },
    });
  }

  async fetch(region, access, span) {
    const { api } = this;
    const known = span === this.#span ? this.windows : [];
    const [network, load, fresh, plans, reanchorings] = await Promise.all([
      api.network(region.networkVersion),
      api.get("load"),
      api.get("windows", { after: known.at(-1)?.windowEnd, limit: span }),
      api.get("plans", { limit: span }),
      api.get("reanchorings", { limit: REANCHORINGS_DRAWN }),
    ]);
    this.#span = span;
    this.windows = [...known, ...fresh].slice(-span);
    Object.assign(this, { plans, reanchorings });
    this.now = { region, access, sites: sitesOf(network, load.instances, region.drainedSites) };
    this.map.show(network, {
      ...(load.networkVersion === network.version && load),
      sites: this.now.sites,
      reanchorings: (region.reanchoring || reanchorings.length > 0) && recent(reanchorings, region.time),
    });
  }

  /** Draws the chart, on an axis that reaches at least to `reach`. */
  draw(reach = 0) {
    const state = [this.#span, reach, this.windows.at(-1)?.windowEnd, this.plans.map((plan) => plan.state)].join();
    if (state !== this.#drawn) this.timeline.update(this.windows, this.plans, reach);
    this.#drawn = state;
  }

  /** The plans that reconfigured the region within the windows shown. */
  reconfigurations() {
    const since = this.windows[0]?.windowEnd ?? this.now.region.time;
    return this.plans.filter((plan) => plan.reconfiguration && plan.state === "applied" && plan.time >= since).length;
  }

  harmFigures() {
    return harmFigures(harmIn(this.windows));
  }

  close() {
    this.timeline.chart.close();
  }
}
