// The report of one run.
import { calibrationCard } from "./calibration.js";
import { card, el, empty, figures, table } from "./dom.js";
import { count, dateTime, number } from "./format.js";
import { planTable } from "./plan-table.js";
import { openReport, rowsOf } from "./report-shell.js";
import { Timeline } from "./timeline.js";

const { data, show } = openReport();
const { regions, totals } = data;
const detail = el("div", { class: "stack" });
for (const region of regions) region.windows = rowsOf(region.windows);

function headline() {
  const all = regions.flatMap((region) => region.windows);
  const first = all.filter((w) => w.purpose === "first-placement");
  const atFirst = (n, otherwise) => (n > 0 ? `${number(n)} before the first placement` : otherwise);
  const sum = (windows, field) => windows.reduce((total, w) => total + w[field], 0);
  return figures([
    {
      label: "Reconfigurations",
      value: number(totals.reconfigurations),
      note: `in ${count(totals.windows, "window")}`,
    },
    {
      label: "Windows over θ",
      value: number(totals.windowsOverThreshold),
      note: atFirst(first.filter((w) => w.violations > w.theta).length, "more violations than tolerated"),
    },
    {
      label: "Violations, Σ Lₜ",
      value: number(totals.violationWindows),
      note: atFirst(sum(first, "violations"), "summed over all windows"),
    },
    { label: "Sessions moved", value: number(totals.sessionsMoved), note: "to another site" },
    { label: "Instances", value: number((sum(all, "instances") / all.length) * regions.length, 1), note: "on average" },
  ]);
}

function regionTable() {
  const total = (title, field) => ({ title, kind: "number", cell: (region) => number(region.totals[field]) });
  return card(
    "Regions",
    el("span", { class: "muted small" }, "the worst first"),
    table(
      [
        {
          title: "Region",
          cell: (region) => el("button", { class: "link", onclick: () => open(region) }, region.name),
        },
        total("Windows over θ", "windowsOverThreshold"),
        total("Σ Lₜ", "violationWindows"),
        total("Reconfigurations", "reconfigurations"),
        total("Sessions moved", "sessionsMoved"),
      ],
      regions,
      8,
    ),
  );
}

function open({ name, windows, plans, calibration }) {
  const timeline = new Timeline({ height: 320 });
  const link = (plan) => el("button", { class: "link", onclick: () => timeline.pickPlan(plan) }, `Plan ${plan.id}`);
  const placements = plans.filter((plan) => plan.purpose !== "admission");
  const admissions = plans.length - placements.length;
  const aside = admissions > 0 && `and ${count(admissions, "plan")} that only placed new sessions`;
  detail.replaceChildren(
    card(`Sessions over their latency budget in ${name}`, timeline.controls, timeline.element),
    ...(calibration ? [calibrationCard(calibration)] : []),
    card(
      "Plans",
      el("span", { class: "muted small" }, aside),
      placements.length ? planTable(placements, link, 20) : empty("Nothing was reconfigured."),
    ),
  );
  timeline.update(windows, plans);
  const first = windows.findIndex((w) => w.reconfigure);
  if (first >= 0) timeline.pick(first);
}

if (regions.length === 0) {
  show("", card("No windows", null, empty("The run ended before a window closed, so there is nothing to plot.")));
} else {
  const ends = regions.flatMap(({ windows }) => [windows[0].windowEnd, windows.at(-1).windowEnd]).sort();
  const span = `${dateTime(ends[0])} to ${dateTime(ends.at(-1))} UTC`;
  const subtitle = `${count(regions.length, "region")} · ${span} · scheduler ${regions[0].windows[0].scheduler}`;
  show(subtitle, headline(), regions.length > 1 && regionTable(), detail);
  open(regions[0]);
}
