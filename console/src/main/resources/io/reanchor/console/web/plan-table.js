// The plans of a region, in a table.
import { table } from "./dom.js";
import { dateTime, number, planState, purpose, sentence } from "./format.js";

const change = (plan) =>
  number(plan.violationsBefore) + (plan.violationsAfter == null ? "" : ` → ${number(plan.violationsAfter)}`);

/** `link(plan)` makes the first cell. */
export const planTable = (plans, link, pageSize) =>
  table(
    [
      { title: "Plan", cell: link },
      { title: "State", cell: (plan) => planState(plan.state) },
      { title: "Time (UTC)", cell: (plan) => dateTime(plan.time) },
      { title: "Purpose", cell: (plan) => purpose(plan.purpose) },
      { title: "Over budget, Lₜ", kind: "number", cell: change },
      { title: "Moved", kind: "number", cell: (plan) => number(plan.sessionsMoved) ?? "–" },
      {
        title: "Why",
        kind: "prose",
        cell: (plan) => sentence(["applied", "shown", "waiting"].includes(plan.state) ? plan.history[0].reason : plan.reason),
      },
    ],
    plans,
    pageSize,
  );
