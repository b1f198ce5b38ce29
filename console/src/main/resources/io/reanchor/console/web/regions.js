// The list of regions, and the heading of the one on screen, with its controls.
import { RegionApi } from "./api.js";
import { reconfigure, send, setMode, whatIf } from "./commands.js";
import { badge, el, svg } from "./dom.js";
import { clock, count, dateTime, number, planState, sentence } from "./format.js";
import { policyButton } from "./policy.js";

const SILENT_MINUTES = 5;
const TABS = [
  ["", "Overview"],
  ["plans", "Plans"],
  ["sessions", "Sessions"],
  ["observed", "Observed"],
  ["activity", "Activity"],
];
const MODES = [
  ["auto", "Auto", "Plans take effect by themselves"],
  ["approve", "Approve", "Each plan waits for a person"],
  ["dry-run", "Dry run", "Plans and re-anchorings are shown and never applied"],
];

function health(region) {
  if (region.violations > region.theta) return badge("bad", `▲ Over tolerance, θ ${number(region.theta)}`);
  if (region.unserved > 0) return badge("warn", `◆ ${number(region.unserved)} unserved`);
  return badge("good", `✓ Within tolerance, θ ${number(region.theta)}`);
}

function trend({ recent, theta }) {
  const top = Math.max(1, theta, ...recent);
  const y = (value) => (25 - (23 * value) / top).toFixed(1);
  const line = recent.map((value, i) => `${i ? "L" : "M"}${(64 * i) / Math.max(1, recent.length - 1)} ${y(value)}`);
  return svg(
    "svg",
    { width: 64, height: 26, "aria-hidden": "true" },
    svg("path", { class: "limit", d: `M0 ${y(theta)}H64` }),
    svg("path", { d: line.join("") }),
  );
}

export const regionList = (regions, current, paired) => [
  regions.length > 1 && el("a", { class: "pair", href: "#/", "aria-current": paired && "true" }, "Side by side"),
  el("h2", {}, "Regions, the worst first"),
  el(
    "ul",
    {},
    regions.map((region) =>
      el(
        "li",
        {},
        el(
          "a",
          {
            href: new RegionApi(region.name).href(),
            "data-key": region.name,
            "aria-current": region === current && "true",
          },
          el("strong", {}, region.name),
          el("span", { class: "muted small" }, region.policy),
          el(
            "span",
            { class: "trend small" },
            `${number(region.violations)} over budget, Lₜ`,
            trend(region),
          ),
          el("span", { class: "row" }, health(region), region.openPlan?.state === "waiting" && planState("waiting")),
        ),
      ),
    ),
  ),
];

function controls(api, region, disabled) {
  const mode = ([name, label, title]) =>
    el(
      "button",
      {
        disabled,
        title,
        "aria-pressed": String(region.mode === name),
        onclick: () => region.mode !== name && setMode(api, name),
      },
      label,
    );
  return el(
    "div",
    { class: "row" },
    policyButton(api, region, disabled),
    el("span", { class: "segments", role: "group", "aria-label": "Mode" }, MODES.map(mode)),
    el(
      "button",
      { disabled, onclick: () => send(api, { type: region.paused ? "resume" : "pause" }) },
      region.paused ? "Resume" : "Pause",
    ),
    el("button", { disabled, onclick: () => whatIf(api, region) }, "What if…"),
    el("button", { disabled, onclick: () => reconfigure(api, region) }, "Reconfigure now"),
  );
}

function waitingNotice(api, plan) {
  return el(
    "div",
    { class: "notice row spread", role: "status" },
    el(
      "p",
      {},
      el("strong", {}, `Plan ${plan.id} awaits approval. `),
      sentence(plan.history[0].reason),
      plan.expiresAt && ` It expires at ${clock(plan.expiresAt)}.`,
    ),
    el("a", { class: "button", href: api.href("plans", plan.id) }, "Review the plan"),
  );
}

export function regionHeading(api, region, { tab, id, access, now }) {
  const plan = region.openPlan;
  const silent = Math.floor((Date.parse(now) - Date.parse(region.updatedAt)) / 60_000);
  const current = tab === "cells" ? "sessions" : tab;
  return [
    el(
      "div",
      { class: "row spread" },
      el(
        "div",
        {},
        el(
          "div",
          { class: "row" },
          el("h1", {}, region.name),
          health(region),
          region.paused && badge("warn", "❙❙ Paused"),
          plan?.state === "requested" && planState("requested"),
          silent >= SILENT_MINUTES && badge("warn", `○ No news for ${count(silent, "minute")}`),
        ),
        el(
          "p",
          { class: "muted small" },
          region.time ? `Counts as of ${dateTime(region.time)} UTC` : "No event yet",
        ),
      ),
      controls(api, region, !access.operate),
    ),
    el(
      "nav",
      { class: "tabs", "aria-label": "Views" },
      TABS.map(([name, label]) =>
        el("a", { href: name ? api.href(name) : api.href(), "aria-current": name === current && "page" }, label),
      ),
    ),
    plan?.state === "waiting" && !(tab === "plans" && Number(id) === plan.id) && waitingNotice(api, plan),
  ];
}
