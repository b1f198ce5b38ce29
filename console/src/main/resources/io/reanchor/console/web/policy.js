// A region's policy: in words, and the dialog that changes it.
import { commentField, send } from "./commands.js";
import { ask, field } from "./dialog.js";
import { el } from "./dom.js";

const SCHEDULERS = {
  osr: "by the paper's stopping rule",
  forecast: "by a forecast of where sessions go",
  ssr: "by the paper's earlier stopping rule",
  reactive: "once too many are over budget",
  periodic: "at a fixed period",
  never: "never",
};
const SWITCHES = {
  reanchor: "Re-anchor a session the moment it goes over budget",
  anticipate: "Make plans that anticipate where sessions go",
};

/** The scheduler and the flags of a text like `osr+reanchor+theta=2%`. A leading `reanchor` implies osr. */
function wordsOf(policy = "osr") {
  const words = policy.split("+").map((word) => word.trim());
  return words[0] === "reanchor" ? ["osr", ...words] : words;
}

export function describePolicy({ policy, reanchoring }) {
  const [scheduler] = wordsOf(policy);
  if (!policy) return "It has not reported its policy.";
  if (reanchoring) return "A session that goes over budget moves at once to instances that already run.";
  if (scheduler === "never") return "A session that goes over budget gets no help.";
  return `Sessions over budget wait for a plan, which comes ${SCHEDULERS[scheduler] ?? `by ${scheduler}`}.`;
}

async function changePolicy(api, region) {
  const [scheduler, ...flags] = wordsOf(region.policy);
  const schedulers = Object.entries(SCHEDULERS).map(([name, when]) =>
    el("option", { value: name, selected: name === scheduler.toLowerCase() }, `${name}: ${when}`),
  );
  const backToFlags = ({ currentTarget }) => {
    const comment = new FormData(currentTarget.form).get("comment") || undefined;
    currentTarget.closest("dialog").close();
    send(api, { type: "set-policy", comment });
  };
  const form = await ask(
    `The policy of ${region.name}`,
    "Set policy",
    el(
      "p",
      { class: "muted" },
      region.ownPolicy
        ? [
            "It has a policy of its own. ",
            el("button", { type: "button", class: "link", onclick: backToFlags }, "Go back to the stream-app's flags"),
          ]
        : "It follows the stream-app's flags. A policy set here holds for this region alone, from now on.",
    ),
    field("When to reconfigure", el("select", { name: "scheduler", autofocus: true }, schedulers)),
    el(
      "div",
      {},
      Object.entries(SWITCHES).map(([name, label]) =>
        el("label", { class: "row" }, el("input", { type: "checkbox", name, checked: flags.includes(name) }), label),
      ),
    ),
    field(
      "Other flags (optional)",
      el("input", {
        name: "flags",
        value: flags.filter((flag) => !Object.hasOwn(SWITCHES, flag)).join("+"),
        placeholder: "theta=2%+cover-weight=3",
        autocomplete: "off",
      }),
    ),
    commentField(),
  );
  if (!form) return;
  const words = [form.get("scheduler"), ...Object.keys(SWITCHES).filter((name) => form.has(name)), form.get("flags")];
  const policy = words.filter((word) => word.trim()).join("+");
  send(api, { type: "set-policy", policy, comment: form.get("comment") || undefined });
}

export const policyButton = (api, region, disabled) =>
  el(
    "button",
    { class: "policy", disabled, title: describePolicy(region), onclick: () => changePolicy(api, region) },
    `Policy: ${region.policy ?? "unknown"}`,
  );
