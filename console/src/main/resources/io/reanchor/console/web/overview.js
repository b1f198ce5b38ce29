// A region at a glance: its figures, L_t over time, the map, the latest plans and the sites.
import { card, el, empty, figures, fill } from "./dom.js";
import { count, number, percent } from "./format.js";
import { planTable } from "./plan-table.js";
import { planLink } from "./plan-view.js";
import { RegionWatch, spanMenu } from "./region-watch.js";
import { moveTable, sessionLink } from "./session-view.js";
import { instancesNote, siteTable } from "./sites.js";

const present = ({ region, sites }) => [
  {
    label: "Sessions over budget, Lₜ",
    value: number(region.violations),
    note: `${number(region.theta)} tolerated, θ`,
    tone: region.violations > region.theta ? "bad" : "",
  },
  {
    label: "Within budget",
    value: region.sessions ? percent(1 - (region.violations + region.unserved) / region.sessions) : "–",
    note: `${number(region.waiting)} waiting, ${number(region.unserved)} unserved`,
  },
  { label: "Sessions", value: number(region.sessions), note: "open now" },
  { label: "Instances", value: number(region.instances), note: instancesNote(region, sites) },
];

export function overview(api) {
  const watch = new RegionWatch(api, { height: 220 });
  const spans = spanMenu();
  const [top, past, moveList, planList, siteList] = Array.from({ length: 5 }, () => el("div"));
  const moveCard = card("Latest re-anchorings", null, moveList);
  moveCard.hidden = true;

  async function refresh(region, access) {
    await watch.fetch(region, access, Number(spans.value));
    watch.draw();
    const { windows, plans, reanchorings, now } = watch;
    const reconfigurations = {
      label: "Reconfigurations",
      value: number(watch.reconfigurations()),
      note: `in ${count(windows.length, "window")}`,
    };
    fill(top, figures([...present(now), reconfigurations]));
    fill(past, figures(watch.harmFigures()));
    fill(
      planList,
      plans.length
        ? planTable(plans.slice(0, 5), (plan) => planLink(api, plan))
        : empty("No plan has been asked for yet."),
    );
    moveCard.hidden = reanchorings.length === 0;
    fill(
      moveList,
      moveTable(reanchorings.slice(0, 5), { title: "Session", cell: (move) => sessionLink(api, move.session) }),
    );
    fill(siteList, siteTable(api, now));
  }

  watch.timeline.controls.append(spans);
  return {
    refresh,
    close: () => watch.close(),
    element: el(
      "div",
      { class: "stack" },
      top,
      el(
        "div",
        { class: "columns" },
        card(
          "Sessions over budget",
          watch.timeline.controls,
          el("div", { class: "stack compact" }, past, watch.timeline.element),
        ),
        card("Network", el("span", { class: "muted small" }, "Click a site or a cell"), watch.map.element),
      ),
      moveCard,
      card("Latest plans", el("a", { href: api.href("plans") }, "All plans"), planList),
      card("Sites", null, siteList),
    ),
  };
}
