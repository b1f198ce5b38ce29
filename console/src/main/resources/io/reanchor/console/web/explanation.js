// Why one window acted or waited, and the figures behind it.
import { badge, el, facts } from "./dom.js";
import { count, dateTime, number, percent, planState, purpose, sentence } from "./format.js";

function verdict(w) {
  if (w.reconfigure) return badge("info", "▼ Asked for a plan");
  return badge("", w.purpose ? purpose(w.purpose) : "Waited");
}

function outcome(plan, planLink) {
  const effect =
    plan.violationsAfter == null
      ? null
      : `${number(plan.violationsBefore)} → ${number(plan.violationsAfter)} over budget, ` +
        `${count(plan.sessionsMoved ?? 0, "session")} moved`;
  return el("p", { class: "row small" }, planLink?.(plan) ?? `Plan ${plan.id}`, planState(plan.state), effect);
}

export function explanation(w, plan, planLink) {
  return [
    el(
      "div",
      { class: "row" },
      el("h3", {}, `${dateTime(w.windowEnd)} UTC`),
      verdict(w),
      w.violations > w.theta && w.purpose !== "first-placement" && badge("bad", "▲ Over tolerance"),
    ),
    el("p", { class: "reason" }, sentence(w.reason)),
    facts([
      ["Over budget, Lₜ", number(w.violations)],
      ["Tolerated, θ", number(w.theta)],
      ["Threshold", number(w.threshold, 1)],
      ["Sessions", number(w.sessions)],
      w.waiting > 0 && ["Waiting", number(w.waiting)],
      w.unserved > 0 && ["Unserved", number(w.unserved)],
      ["Seconds over budget", number(w.secondsOverBudget)],
      w.sessionsMoved > 0 && ["Sessions moved", number(w.sessionsMoved)],
      w.reanchorings > 0 && ["Re-anchorings", number(w.reanchorings)],
      w.reanchoringsShown > 0 && ["Re-anchorings in a dry run", number(w.reanchoringsShown)],
      w.interruptions > 0 && ["Interruptions", number(w.interruptions)],
      ["Expected next", number(w.forecastMean ?? w.mean, 1)],
      ["Chance of passing the tolerance", percent(w.chanceOverTheta ?? (w.withinTheta == null ? null : 1 - w.withinTheta))],
      ["A plan moves about", number(w.expectedMoved)],
    ]),
    plan && outcome(plan, planLink),
  ];
}
