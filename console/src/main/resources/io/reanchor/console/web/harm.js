// What sessions have suffered, and what was done about it, in the figures that the page and the reports share.
import { number } from "./format.js";

const FIELDS = ["secondsOverBudget", "sessionsMoved", "reanchorings", "reanchoringsShown", "interruptions"];

export const sum = (records, field) => records.reduce((total, record) => total + record[field], 0);

export const harmIn = (windows) => Object.fromEntries(FIELDS.map((field) => [field, sum(windows, field)]));

/** Entries for `figures`, from a run's totals or from `harmIn`. */
export const harmFigures = (harm) => [
  { label: "Seconds over budget", value: number(harm.secondsOverBudget), note: "summed over sessions" },
  { label: "Sessions moved", value: number(harm.sessionsMoved), note: "to another site" },
  {
    label: "Re-anchorings",
    value: number(harm.reanchorings),
    note: harm.reanchoringsShown ? `${number(harm.reanchoringsShown)} in a dry run` : "moves with no plan",
  },
  { label: "Interruptions", value: number(harm.interruptions), note: "drops by a plan" },
];
