// Numbers, times and states in words. Times are in UTC, like those in every file and record.
import { badge } from "./dom.js";

const formats = [];

export function number(value, digits = 0) {
  if (value == null) return null;
  formats[digits] ??= new Intl.NumberFormat("en", { maximumFractionDigits: digits });
  return formats[digits].format(value);
}

export const percent = (share, digits = 1) => (share == null ? null : `${number(100 * share, digits)}%`);

export const micros = (value) => (value == null ? "–" : `${number(value, 1)} µs`);

export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

export const clock = (time) => new Date(time).toISOString().slice(11, 19);

export const dateTime = (time) => `${new Date(time).toISOString().slice(0, 10)} ${clock(time)}`;

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A reason from the pipeline, with words before the paper's symbols. */
export const sentence = (text) =>
  text
    .replace(/\bL_t = (\d+)/g, "$1 over budget (Lₜ)")
    .replace(/\bL_t went\b/g, "Sessions over budget (Lₜ) went")
    .replace("lower L_t", "lower the sessions over budget (Lₜ)")
    .replace("passes θ", "passes that")
    .replace(/θ =  (\d+)/g, "the tolerated $1 (θ)")
    .replace(/\bL_t\b/g, "Lₜ");

const PURPOSES = {
  "first-placement": "First placement",
  admission: "New sessions",
  failure: "Failure",
  operator: "On request",
  cover: "Cover and room",
};

export const purpose = (name) => PURPOSES[name] ?? capital(name);

const PLAN_STATES = {
  requested: ["info", "… Solving"],
  waiting: ["warn", "● Awaits approval"],
  applied: ["good", "✓ Applied"],
  refused: ["", "✕ Rejected"],
  failed: ["bad", "▲ Failed"],
  withdrawn: ["warn", "✕ Withdrawn"],
  shown: ["info", "Shown only"],
};

export const planState = (state) => badge(...(PLAN_STATES[state] ?? ["", capital(state)]));
