// What the core and the probes say of a region, beside what it has planned and works with.
import { get } from "./api.js";
import { forgetMeasurements } from "./commands.js";
import { badge, card, el, empty, fill, table } from "./dom.js";
import { count, micros, number } from "./format.js";

const OLD_SECONDS = 90;

function upfState({ instance, planned, observed }) {
  if (!instance) return badge("warn", "◆ Unknown address");
  if (planned == null) return observed ? badge("warn", "◆ Retired, but in use") : badge("", "□ Retired");
  return planned === observed ? badge("good", "✓ As planned") : badge("info", "… Differs");
}

const upfTable = (upfs) =>
  table(
    [
      { title: "Address", cell: (upf) => upf.address },
      { title: "Instance", cell: (upf) => upf.instance ?? "–" },
      { title: "Site", cell: (upf) => upf.site ?? "–" },
      { title: "Sessions planned", kind: "number", cell: (upf) => number(upf.planned) ?? "–" },
      { title: "Sessions observed", kind: "number", cell: (upf) => number(upf.observed) },
      { title: "State", cell: upfState },
    ],
    upfs,
    20,
  );

function probeState({ down, answers, at }) {
  if (down) return answers ? badge("warn", "● Answers, not used yet") : badge("bad", "▲ Down");
  return answers || !at ? badge("good", at ? "✓ Answers" : "✓ Up") : badge("warn", "◆ No answer");
}

function age(at, now) {
  if (!at) return badge("warn", "○ Not probed");
  const seconds = Math.max(0, (Date.parse(now) - Date.parse(at)) / 1_000);
  const text = seconds < 120 ? `${number(seconds)} s` : `${number(seconds / 60)} min`;
  return seconds > OLD_SECONDS ? badge("warn", `○ ${text}`) : text;
}

const probeTable = (probes, now) =>
  table(
    [
      { title: "Link or site", cell: ({ a, b }) => (b ? `${a} – ${b}` : `Site ${a}`) },
      { title: "State", cell: probeState },
      { title: "Published", kind: "number", cell: (probe) => micros(probe.publishedUs) },
      { title: "In force", kind: "number", cell: (probe) => micros(probe.inForceUs) },
      { title: "Measured", kind: "number", cell: (probe) => micros(probe.measuredUs) },
      { title: "Age", kind: "number", cell: (probe) => age(probe.at, now) },
    ],
    probes,
    20,
  );

export function observedView(api) {
  const [upfNote, upfList, probeNote, probeList] = Array.from({ length: 4 }, () => el("div"));
  const note = (text) => el("span", { class: "muted small" }, text);
  const needs = (what) => empty(`Nothing yet. ${what} comes from `, el("code", {}, "reanchor connect"), ".");

  async function refresh(_region, access) {
    const [{ upfs, unsettledSessions, probed, probes }, { service }] = await Promise.all([
      api.get("observed"),
      get("regions"),
    ]);
    fill(upfNote, unsettledSessions > 0 && note(`${count(unsettledSessions, "session")} not yet where planned`));
    fill(upfList, upfs.length ? upfTable(upfs) : needs("Which UPF serves each session"));
    fill(
      probeNote,
      probed > 0 &&
        el(
          "div",
          { class: "row" },
          note("One-way delays. A change comes into force once it lasts and stands out from the jitter."),
          probed > probes.length && note(`${number(probes.length)} of ${number(probed)}`),
          access.operate && el("button", { onclick: () => forgetMeasurements(api) }, "Forget measurements"),
        ),
    );
    fill(probeList, probed ? probeTable(probes, service.now) : needs("What probes measure"));
  }

  return {
    refresh,
    element: el(
      "div",
      { class: "stack" },
      card("UPFs, planned and observed", upfNote, upfList),
      card("Links and sites, as measured", probeNote, probeList),
    ),
  };
}
