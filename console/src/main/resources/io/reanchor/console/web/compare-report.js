// The report of several policies on one log or scenario.
import { calibrationCard } from "./calibration.js";
import { Chart, nthStyle } from "./chart.js";
import { bars, scatter } from "./compare-plots.js";
import { card, el, empty, table } from "./dom.js";
import { count, dateTime, number } from "./format.js";
import { openReport } from "./report-shell.js";

const { data, show } = openReport();
const { policies, seeds, seconds } = data;
const [baseline] = policies;
const swept = baseline.swept != null;
const SHOWN_AT_ONCE = 8;
const PADDING = [14, 20, 0, 0];

const valuesOf = (policy, field) => policy.runs.map((run) => run[field]);
const mean = (policy, field) => valuesOf(policy, field).reduce((a, b) => a + b) / seeds.length;
const note = (text) => el("span", { class: "muted small" }, text);
const overSeeds = seeds.length > 1 ? `means over ${seeds.length} seeds` : "one seed";

function change(policy, field) {
  const base = mean(baseline, field);
  if (policy === baseline || base === 0) return null;
  const percent = 100 * (mean(policy, field) / base - 1);
  return `${percent < 0 ? "−" : "+"}${number(Math.abs(percent), Math.abs(percent) < 10 ? 1 : 0)}%`;
}

function figure(title, field, digits) {
  const cell = (policy) => {
    const values = valuesOf(policy, field);
    const range = new Set(values).size > 1 && `${number(Math.min(...values), digits)}–${number(Math.max(...values), digits)}`;
    const details = [range, change(policy, field)].filter(Boolean).map((text) => el("div", { class: "muted small" }, text));
    return [el("b", {}, number(mean(policy, field), digits)), details];
  };
  return { title, kind: "number", cell };
}

function results() {
  const atEach = (policy) => mean(policy, "violationsAtReconfigurations") / mean(policy, "reconfigurations");
  const anyUnserved = policies.some((policy) => mean(policy, "servedShare") < 1);
  const scope = `${overSeeds}${seeds.length > 1 ? ", their range" : ""} and the change against ${baseline.name}`;
  return card("Results", note(scope), table([
    { title: "Policy", cell: (policy) => el("b", {}, policy.name) },
    figure("Seconds over budget", "secondsOverBudget", 0),
    figure("Sessions over budget, Σ Lₜ", "violationWindows", 0),
    figure("Windows over tolerance, θ", "windowsOverThreshold", 1),
    figure("Sessions moved", "sessionsMoved", 0),
    figure("Re-anchorings", "reanchorings", 0),
    figure("Interruptions", "interruptions", 1),
    figure("Reconfigurations", "reconfigurations", 1),
    { title: "Lₜ at each", kind: "number", cell: (p) => (Number.isNaN(atEach(p)) ? "–" : number(atEach(p), 1)) },
    figure("Standing cost", "standingCost", 4),
    anyUnserved && { title: "Served", kind: "number", cell: (p) => `${number(100 * mean(p, "servedShare"), 2)}%` },
  ].filter(Boolean), policies, 100), data.waitedAtFirst > 0 && el("p", { class: "muted small" },
    `Under every policy, the sessions over budget and the windows over tolerance include the ${count(data.waitedAtFirst, "session")} that waited for a first placement.`));
}

function barCard(title, field, parts) {
  const rows = policies.map((policy) => ({
    label: policy.name,
    parts: parts.map((part) => mean(policy, part.field)),
    value: mean(policy, field),
    dots: seeds.length > 1 ? valuesOf(policy, field) : [],
  }));
  return card(title, seeds.length > 1 && note("a mark for each seed"), bars(rows, parts));
}

function tradeOff() {
  const families = [...new Set(policies.map((policy) => policy.family))];
  const against = (field, yLabel) => scatter({
    xLabel: "Reconfigurations", yLabel,
    lines: families.map((family, n) => ({
      label: family, ...nthStyle(n), n,
      points: policies.filter((policy) => policy.family === family).map((policy) =>
        ({ x: mean(policy, "reconfigurations"), y: mean(policy, field), label: policy.swept, title: policy.name })),
    })),
  });
  const setting = swept && `each line sweeps ${baseline.name.slice(baseline.family.length + 1).split("=")[0]}; `;
  return card("Reconfigurations against violations", note(`${setting || ""}lower left is better`),
    el("div", { class: "halves" }, against("violationWindows", "Sessions over budget, Σ Lₜ"), against("windowsOverThreshold", "Windows over tolerance, θ")));
}

/** A card's body that shows some of the policies, and a menu for the others. */
function paged(items, size, draw) {
  const body = el("div", { class: "stack" });
  const pages = Array.from({ length: Math.ceil(items.length / size) }, (_, n) => items.slice(n * size, (n + 1) * size));
  const open = (n) => body.replaceChildren(...[draw(pages[n])].flat());
  const name = (page) => (page.length > 1 ? `${page[0].name} to ${page.at(-1).name}` : page[0].name);
  const menu = el("select", { "aria-label": "Policies shown", onchange: () => open(menu.selectedIndex) },
    pages.map((page) => el("option", {}, name(page))));
  menu.style.maxWidth = "100%";
  open(0);
  return { menu, body, several: pages.length > 1 };
}

function timeline({ name, curves: { violations, theta, reconfigure } }) {
  const chart = new Chart({
    label: `Lₜ over time under ${name}`, time: true, height: 170,
    series: [
      { label: "Lₜ", tone: "accent", width: 1.25, area: true },
      { label: "Tolerated, θ", tone: "bad", dash: [7, 4], width: 1.25 },
      { label: "Reconfiguration", tone: "series-2", points: true, line: false, shape: "M10 2a4 4 0 1 0 .01 0z" },
    ],
    data: [seconds, violations, theta, violations.map((value, i) => (reconfigure[i] ? value : null))],
    plot: { padding: PADDING, scales: { y: { range: (_, __, max) => [0, 1.1 * Math.max(1, max)] } } },
  });
  return el("div", {}, el("h3", {}, name), chart.element);
}

function timelines() {
  const { menu, body, several } = paged(policies, SHOWN_AT_ONCE, (some) => some.map(timeline));
  const scope = [
    `seed ${seeds[0]}`, data.regions > 1 && "all regions added up",
    data.windowsPerPoint > 1 && `the highest of each ${data.windowsPerPoint} windows`, "from the first placement on",
  ].filter(Boolean).join(", ");
  return card("Sessions over budget, Lₜ, over time", el("div", { class: "row" }, note(scope), several && menu), body);
}

function runningSum() {
  const { menu, body, several } = paged(policies, 2 * SHOWN_AT_ONCE, (some) => new Chart({
    label: "The running sum of Lₜ under each policy", time: true, height: 320,
    series: some.map((policy, n) => ({ label: policy.name, ...nthStyle(n) })),
    data: [seconds, ...some.map((policy) => policy.curves.runningSum)],
    plot: { padding: PADDING, ...scaleWithoutOutlier(some) },
  }).element);
  return card("Running sum of the sessions over budget, Σ Lₜ", el("div", { class: "row" }, note(overSeeds), several && menu), body);
}

/** A policy that never acts would flatten all the others, so it may leave the chart at the top. */
function scaleWithoutOutlier(some) {
  const [most, next = most] = some.map((policy) => policy.curves.runningSum.at(-1)).sort((a, b) => b - a);
  return { scales: { y: { range: () => [0, Math.max(1, Math.min(1.05 * most, some.length > 2 ? 1.3 * next : Infinity))] } } };
}

function calibration() {
  const forecasting = policies.filter((policy) => policy.calibration);
  if (forecasting.length === 0) return null;
  const { menu, body } = paged(forecasting, 1, ([policy]) => calibrationCard(policy.calibration));
  return el("div", { class: "stack" }, el("label", { class: "row" }, "The forecasts of", menu), body);
}

if (seconds.length === 0) {
  show("", card("No windows", null, empty("No window closed, so there is nothing to compare.")));
} else {
  const span = `${dateTime(1000 * seconds[0])} to ${dateTime(1000 * seconds.at(-1))} UTC`;
  const seedText = seeds.length > 1 ? `seeds ${seeds[0]} to ${seeds.at(-1)}` : `seed ${seeds[0]}`;
  const harm = el("div", { class: "halves" },
    barCard("Seconds over budget", "secondsOverBudget", [{ field: "secondsOverBudget", tone: "bad" }]),
    barCard("Sessions moved", "sessionsMoved", [{ field: "sessionsMoved", tone: "accent" }]));
  const counts = el("div", { class: "halves" },
    barCard("Reconfigurations, by Lₜ at each", "reconfigurations", [
      { field: "low", label: "up to θ/2", tone: "line-strong" },
      { field: "medium", label: "up to 3θ/4", tone: "series-6" },
      { field: "high", label: "up to θ", tone: "accent" },
      { field: "forced", label: "over θ", tone: "bad" },
    ]),
    barCard("Windows over tolerance, θ", "windowsOverThreshold", [{ field: "windowsOverThreshold", tone: "bad" }]));
  show(`${count(data.regions, "region")} · ${span} · ${seedText}`,
    results(), harm, policies.length > 1 && tradeOff(), counts, runningSum(), timelines(), calibration());
}
