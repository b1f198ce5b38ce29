// A region at a glance: its figures, L_t over time, the map, the latest plans and the sites.
import { card, el, empty, figures, fill } from "./dom.js";
import { count, number, percent } from "./format.js";
import { NetworkMap } from "./map.js";
import { planTable } from "./plan-table.js";
import { planLink } from "./plan-view.js";
import { showSite, sitesOf, siteTable } from "./sites.js";
import { Timeline } from "./timeline.js";

const SPANS = [120, 720, 10_080];

function headline(region, plans, windows) {
  const since = windows[0]?.windowEnd ?? region.time;
  const applied = plans.filter((plan) => plan.reconfiguration && plan.state === "applied" && plan.time >= since);
  return figures([
    {
      label: "Violations, Lₜ",
      value: number(region.violations),
      note: `θ tolerates ${number(region.theta)}`,
      tone: region.violations > region.theta ? "bad" : "",
    },
    {
      label: "Within budget",
      value: region.sessions ? percent(1 - (region.violations + region.unserved) / region.sessions) : "–",
      note: `${number(region.waiting)} waiting, ${number(region.unserved)} unserved`,
    },
    { label: "Sessions", value: number(region.sessions), note: "open now" },
    { label: "Instances", value: number(region.instances), note: `on ${count(region.activeSites, "site")}` },
    { label: "Reconfigurations", value: number(applied.length), note: `in ${count(windows.length, "window")}` },
  ]);
}

export function overview(api) {
  let windows = [];
  let span = SPANS[0];
  let fetchedSpan = span;
  let drawn = "";
  let now = null;
  const link = (plan) => planLink(api, plan);
  const timeline = new Timeline({ height: 250, planLink: link });
  const map = new NetworkMap({
    onSite: (site) => showSite(api, now, site),
    onCell: (cell) => {
      location.hash = api.href("cells", cell);
    },
  });
  const [top, planList, siteList] = [el("div"), el("div"), el("div")];
  const spans = el(
    "select",
    {
      "aria-label": "How many windows to show",
      onchange: () => {
        span = Number(spans.value);
        dispatchEvent(new Event("reanchor:changed"));
      },
    },
    SPANS.map((n) => el("option", { value: n }, `Last ${number(n)}`)),
  );
  timeline.controls.append(spans);

  async function refresh(region, access) {
    if (fetchedSpan !== span) windows = [];
    fetchedSpan = span;
    const [network, load, fresh, plans] = await Promise.all([
      api.network(region.networkVersion),
      api.get("load"),
      api.get("windows", { after: windows.at(-1)?.windowEnd, limit: span }),
      api.get("plans", { limit: span }),
    ]);
    windows = [...windows, ...fresh].slice(-span);
    now = { region, access, sites: sitesOf(network, load.instances, region.drainedSites) };
    fill(top, headline(region, plans, windows));
    const state = [span, windows.at(-1)?.windowEnd, plans.map((plan) => plan.state)].join();
    if (state !== drawn) timeline.update(windows, plans);
    drawn = state;
    map.show(network, { ...(load.networkVersion === network.version && load), sites: now.sites });
    fill(planList, plans.length ? planTable(plans.slice(0, 5), link) : empty("No plan has been asked for yet."));
    fill(siteList, siteTable(api, now));
  }

  return {
    refresh,
    close: () => timeline.chart.close(),
    element: el(
      "div",
      { class: "stack" },
      top,
      el(
        "div",
        { class: "columns" },
        card("Sessions over budget", timeline.controls, timeline.element),
        card("Network", el("span", { class: "muted small" }, "Click a site or a cell"), map.element),
      ),
      card("Latest plans", el("a", { href: api.href("plans") }, "All plans"), planList),
      card("Sites", null, siteList),
    ),
  };
}
