// The report of one run.
import { calibrationCard } from "./calibration.js";
import { card, el, empty, figures, table } from "./dom.js";
import { count, dateTime, number } from "./format.js";
import { harmFigures, sum } from "./harm.js";
import { planTable } from "./plan-table.js";
import { openReport, rowsOf } from "./report-shell.js";
import { highestViolations, Timeline } from "./timeline.js";

const { data, show } = openReport();
const { regions, totals } = data;
/** Up to this many regions are drawn one below the other, on one scale. More are opened one at a time. */
const SHOWN_AT_ONCE = 2;
const together = regions.length <= SHOWN_AT_ONCE;
const detail = el("div", { class: "stack" });
for (const region of regions) region.windows = rowsOf(region.windows);

function headline() {
  const all = regions.flatMap((region) => region.windows);
  const first = all.filter((w) => w.purpose === "first-placement");
  const atFirst = (n, otherwise) => (n > 0 ? `${number(n)} before the first placement` : otherwise);
  const byWindow = figures([
    {
      label: "Reconfigurations",
      value: number(totals.reconfigurations),
      note: `in ${count(totals.windows, "window")}`,
    },
    {
      label: "Windows over tolerance, θ",
      value: number(totals.windowsOverThreshold),
      note: atFirst(first.filter((w) => w.violations > w.theta).length, "too many over budget"),
    },
    {
      label: "Sessions over budget, Σ Lₜ",
      value: number(totals.violationWindows),
      note: atFirst(sum(first, "violations"), "summed over all windows"),
    },
    { label: "Instances", value: number((sum(all, "instances") / all.length) * regions.length, 1), note: "on average" },
  ]);
  return [figures(harmFigures(totals)), byWindow];
}

function regionTable() {
  const total = (title, field, digits) => ({ title, kind: "number", cell: (one) => number(one.totals[field], digits) });
  const name = (region) =>
    together ? el("b", {}, region.name) : el("button", { class: "link", onclick: () => open([region]) }, region.name);
  return card(
    "Regions",
    el("span", { class: "muted small" }, "the worst first"),
    table(
      [
        { title: "Region", cell: name },
        { title: "Policy", cell: (region) => region.policy },
        total("Seconds over budget", "secondsOverBudget"),
        total("Sessions over budget, Σ Lₜ", "violationWindows"),
        total("Windows over tolerance, θ", "windowsOverThreshold"),
        total("Sessions moved", "sessionsMoved"),
        total("Re-anchorings", "reanchorings"),
        total("Interruptions", "interruptions"),
        total("Reconfigurations", "reconfigurations"),
        total("Standing cost", "standingCost", 4),
      ],
      regions,
      8,
    ),
    regions.some(({ windows }) => windows.some((w) => w.purpose === "first-placement")) &&
      el("p", { class: "muted small" }, "The sessions over budget and the windows over tolerance include the wait for the first placement."),
  );
}

function cardsOf({ name, policy, windows, plans, calibration }, reach) {
  const timeline = new Timeline({ height: reach ? 220 : 320 });
  const link = (plan) => el("button", { class: "link", onclick: () => timeline.pickPlan(plan) }, `Plan ${plan.id}`);
  const placements = plans.filter((plan) => plan.purpose !== "admission");
  const admissions = plans.length - placements.length;
  const aside = admissions > 0 && `and ${count(admissions, "plan")} that only placed new sessions`;
  timeline.update(windows, plans, reach);
  const first = windows.findIndex((w) => w.reconfigure);
  if (first >= 0) timeline.pick(first);
  return {
    chart: card(`Sessions over budget in ${name}, under ${policy}`, timeline.controls, timeline.element),
    rest: [
      calibration && calibrationCard(calibration),
      card(
        `Plans in ${name}`,
        el("span", { class: "muted small" }, aside),
        placements.length ? planTable(placements, link, reach ? 8 : 20) : empty("Nothing was reconfigured."),
      ),
    ].filter(Boolean),
  };
}

function open(some) {
  const reach = some.length > 1 ? Math.max(...some.map(({ windows }) => highestViolations(windows))) : 0;
  const cards = some.map((region) => cardsOf(region, reach));
  detail.replaceChildren(...cards.map(({ chart }) => chart), ...cards.flatMap(({ rest }) => rest));
}

if (regions.length === 0) {
  show("", card("No windows", null, empty("The run ended before a window closed, so there is nothing to plot.")));
} else {
  const ends = regions.flatMap(({ windows }) => [windows[0].windowEnd, windows.at(-1).windowEnd]).sort();
  const span = `${dateTime(ends[0])} to ${dateTime(ends.at(-1))} UTC`;
  const policies = [...new Set(regions.map((region) => region.policy))];
  // Regions under different policies are there to be compared, and their sum says nothing.
  show(
    `${count(regions.length, "region")} · ${span} · ${policies.length > 2 ? `${policies.length} policies` : policies.join(" and ")}`,
    policies.length === 1 && headline(),
    regions.length > 1 && regionTable(),
    detail,
  );
  open(together ? regions : regions.slice(0, 1));
}
