// How well the forecasts matched the windows that followed.
import { Chart } from "./chart.js";
import { card, el, figures, table } from "./dom.js";
import { count, number, percent } from "./format.js";

export function calibrationCard(c) {
  const expected = c.bySize.map((group) => group.expected);
  const chart = new Chart({
    label: "The mean outcome against the mean forecast, for groups of forecasts of like size",
    xLabel: "Forecast Lₜ",
    yLabel: "Observed Lₜ",
    height: 240,
    series: [
      { label: "A perfect forecast", tone: "muted", dash: [7, 4], width: 1 },
      { label: "Mean outcome", tone: "forecast", points: true },
    ],
    data: [expected, expected, c.bySize.map((group) => group.observed)],
  });
  const chances = table(
    [
      { title: "Forecast chance of passing the tolerance, θ", cell: (band) => percent(band.expected) },
      { title: "How often it did", kind: "number", cell: (band) => percent(band.observed) },
      { title: "Windows", kind: "number", cell: (band) => number(band.forecasts) },
    ],
    c.byChance,
  );
  const scope = `${count(c.forecasts, "forecast")}; those overtaken by a new placement are left out`;
  return card(
    "How good the forecast was",
    el("span", { class: "muted small" }, scope),
    el(
      "div",
      { class: "stack" },
      figures([
        { label: "Mean error", value: number(c.error, 2), note: `${number(c.naiveError, 2)} by guessing no change` },
        { label: "Bias", value: number(c.bias, 2), note: "forecast minus outcome" },
        { label: "Outcomes within 2σ", value: percent(c.withinTwoDeviations), note: "about 95% if calibrated" },
        { label: "Brier score", value: number(c.brier, 4), note: "for passing the tolerance; 0 is perfect" },
      ]),
      el("div", { class: "halves" }, chart.element, chances),
    ),
  );
}
