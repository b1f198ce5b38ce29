// What an operator can ask of a region. Anything that may move sessions asks first, and takes a comment for the record.
import { isCutOff } from "./api.js";
import { ask, field, toast } from "./dialog.js";
import { el } from "./dom.js";
import { capital } from "./format.js";

export const COST_TERMS = ["activation", "deployment", "running", "migration", "routing", "reassignment"];

const FATES = {
  auto: "The plan takes effect as soon as it is solved.",
  approve: "The plan will wait for approval.",
  "dry-run": "The plan is only shown, since this region is in a dry run.",
};

export async function send(api, command) {
  try {
    const result = await api.command(command);
    toast(result.reason ?? "Sent. The region has not answered yet: see Activity.");
    return result;
  } catch (error) {
    toast(isCutOff(error) ? "No answer from the console. Check Activity before you try again." : error.message, true);
    return null;
  } finally {
    dispatchEvent(new Event("reanchor:changed"));
  }
}

export const commentField = () =>
  field("Comment (optional)", el("input", { name: "comment", maxlength: 500, autocomplete: "off" }));

async function confirmed(api, title, action, text, command) {
  const form = await ask(title, action, el("p", {}, text), commentField());
  return form && send(api, { ...command, comment: form.get("comment") || undefined });
}

export const setMode = (api, mode) =>
  mode === "auto"
    ? confirmed(
        api,
        "Apply plans automatically?",
        "Switch to auto",
        `Plans for ${api.name} will take effect with nobody's approval.`,
        { type: "set-mode", mode },
      )
    : send(api, { type: "set-mode", mode });

export const reconfigure = (api, region) =>
  confirmed(api, `Reconfigure ${api.name} now?`, "Reconfigure", FATES[region.mode], { type: "reconfigure" });

export const drain = (api, region, site) =>
  confirmed(
    api,
    `Drain ${site}?`,
    "Drain",
    `Its instances move elsewhere, and it stays empty until you return it to service. ${FATES[region.mode]}`,
    { type: "drain", sites: [site] },
  );

export const forgetMeasurements = (api) =>
  confirmed(
    api,
    "Go back to the published network?",
    "Forget",
    "Links and sites that were measured as down are used again, until a connector measures them anew.",
    { type: "forget-measurements" },
  );

export const approve = (api, plan) =>
  confirmed(api, `Approve plan ${plan}?`, "Approve", "Unless it now does harm, its actions go out at once.", {
    type: "approve",
    plan,
  });

export const reject = (api, plan) =>
  confirmed(api, `Reject plan ${plan}?`, "Reject", "Everything stays where it is.", { type: "reject", plan });

export async function whatIf(api, region, chosenSite) {
  const { sites } = await api.network(region.networkVersion);
  const options = sites
    .filter((site) => site.cpu > 0)
    .map(({ id }) => el("option", { value: id, selected: id === chosenSite }, id));
  const weight = (term) => field(capital(term), el("input", { name: term, type: "number", min: 0, step: "any" }));
  const form = await ask(
    "What if…",
    "Solve",
    el("p", {}, "Solves the region as it stands, under other conditions. Nothing is applied."),
    field("This site is down", el("select", { name: "site" }, el("option", { value: "" }, "None"), options)),
    el("div", { class: "weights" }, COST_TERMS.map(weight)),
    el(
      "p",
      { class: "muted small" },
      "Leave every weight empty to keep the region's own. Otherwise an empty one is 0.",
    ),
  );
  if (!form) return;
  const given = COST_TERMS.filter((term) => form.get(term) !== "").map((term) => [term, Number(form.get(term))]);
  const result = await send(api, {
    type: "what-if",
    sites: form.get("site") ? [form.get("site")] : [],
    weights: given.length ? Object.fromEntries(given) : undefined,
  });
  if (result?.plan) location.hash = api.href("plans", result.plan);
}
