// Two regions beside each other, over as many windows and on one scale, for judging one policy against another.
import { RegionApi } from "./api.js";
import { el, facts, figures, fill } from "./dom.js";
import { clock, number } from "./format.js";
import { describePolicy, policyButton } from "./policy.js";
import { RegionWatch, spanMenu } from "./region-watch.js";
import { instancesNote } from "./sites.js";
import { highestViolations } from "./timeline.js";

/** No region has an empty name, so this address is free. */
export const pairHref = (names) => `#//${names.map(encodeURIComponent).join("/")}`;

/** The worst region, and the worst under another policy if there is one. */
export function usualPair([worst, ...others]) {
  return [worst.name, (others.find((region) => region.policy !== worst.policy) ?? others[0]).name].sort();
}

function side(name) {
  const api = new RegionApi(name);
  const watch = new RegionWatch(api, { height: 170, explainsLatest: false });
  const head = el("div", { class: "stack compact" });
  function draw(reach) {
    const { region, access, sites } = watch.now;
    watch.draw(reach);
    fill(
      head,
      el(
        "div",
        {},
        el(
          "div",
          { class: "row spread" },
          el("h2", {}, el("a", { href: api.href() }, name)),
          policyButton(api, region, !access.operate),
        ),
        el("p", { class: "muted small" }, describePolicy(region)),
      ),
      figures(watch.harmFigures()),
      facts([
        ["Reconfigurations", number(watch.reconfigurations())],
        ["Instances", `${number(region.instances)} ${instancesNote(region, sites)}`],
        ["Clock", region.time && `${clock(region.time)} UTC`],
      ]),
    );
  }
  const element = el("section", { class: "card side" }, head, watch.timeline.element, watch.map.element);
  return { watch, draw, element };
}

export function sideBySide(names, allNames) {
  const sides = names.map(side);
  const spans = spanMenu();
  const menu = (chosen, place) =>
    el(
      "select",
      {
        "aria-label": place === 0 ? "The left region" : "The right region",
        onchange: ({ target }) => {
          location.hash = pairHref(names.with(place, target.value));
        },
      },
      allNames.map((name) => el("option", { value: name, selected: name === chosen }, name)),
    );

  async function refresh(regions, access) {
    await Promise.all(sides.map(({ watch }, i) => watch.fetch(regions[i], access, Number(spans.value))));
    const reach = Math.max(...sides.map(({ watch }) => highestViolations(watch.windows)));
    for (const { draw } of sides) draw(reach);
  }

  return {
    refresh,
    close: () => sides.forEach(({ watch }) => watch.close()),
    element: el(
      "div",
      { class: "stack compact" },
      el(
        "div",
        { class: "row spread" },
        el("h1", {}, "Side by side"),
        el("div", { class: "row" }, allNames.length > 2 && names.map(menu), spans),
      ),
      el(
        "div",
        { class: "halves" },
        sides.map(({ element }) => element),
      ),
    ),
  };
}
