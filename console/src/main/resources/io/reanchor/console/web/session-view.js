// A region's sessions, the worst first, and one session: its path, and its latency hop by hop.
import { badge, card, el, empty, facts, figures, fill, table } from "./dom.js";
import { capital, count, dateTime, micros, number } from "./format.js";
import { NetworkMap } from "./map.js";
import { sitesOf } from "./sites.js";

const STATES = {
  violation: ["bad", "▲ Over budget"],
  waiting: ["warn", "● Waiting"],
  unserved: ["warn", "◆ Unserved"],
  ok: ["good", "✓ Within budget"],
};
const STEPS = {
  radio: () => "Radio access",
  path: (step) => (step.nodes.length > 1 ? step.nodes.join(" → ") : `Within ${step.nodes[0]}`),
  function: (step) => `${step.instance} (${step.role}) on ${step.site}`,
  "data-network": () => "Data network",
};

const state = (session) => badge(...(STATES[session.state] ?? ["", session.state]));
const slack = ({ latencyUs, budgetUs }) => (latencyUs == null ? null : budgetUs - latencyUs);

export const sessionLink = (api, id) => el("a", { href: api.href("sessions", id), "data-key": id }, id);

export function sessionsView(api, cell) {
  const changed = () => dispatchEvent(new Event("reanchor:changed"));
  const search = el("input", {
    type: "search",
    placeholder: "Session, device or cell",
    "aria-label": "Search",
    oninput: changed,
  });
  const wanted = el(
    "select",
    { "aria-label": "State", onchange: changed },
    el("option", { value: "" }, "Any state"),
    Object.entries(STATES).map(([value, [, label]]) => el("option", { value }, label.slice(2))),
  );
  const list = el("div", { class: "stack" });
  return {
    element: card(cell ? `Sessions in ${cell}` : "Sessions", el("div", { class: "row" }, search, wanted), list),
    async refresh() {
      const { matches, sessions } = await api.get("sessions", {
        cell,
        search: search.value.trim(),
        state: wanted.value,
      });
      fill(
        list,
        matches === 0
          ? empty("No open session matches.")
          : [
              table(
                [
                  { title: "Session", cell: ({ id }) => sessionLink(api, id) },
                  { title: "State", cell: state },
                  { title: "Cell", cell: (session) => session.cell },
                  { title: "Chain", cell: (session) => session.chain },
                  { title: "Latency", kind: "number", cell: (session) => micros(session.latencyUs) },
                  { title: "Budget", kind: "number", cell: (session) => micros(session.budgetUs) },
                  { title: "Slack", kind: "number", cell: (session) => micros(slack(session)) },
                  { title: "Sites", cell: (session) => session.sites.join(", ") },
                ],
                sessions,
              ),
              el(
                "p",
                { class: "muted small" },
                `${number(sessions.length)} of ${count(matches, "session")}, the worst first`,
              ),
            ],
      );
    },
  };
}

function branch({ latencyUs, steps }, budgetUs, scale) {
  const share = (us) => `${((100 * us) / scale).toFixed(2)}%`;
  let sum = 0;
  const rows = steps.map((step) => ({ ...step, sum: (sum += step.us) }));
  return el(
    "div",
    {},
    el(
      "div",
      { class: "budget", role: "img", "aria-label": `${micros(latencyUs)} of ${micros(budgetUs)}` },
      steps.map((step) =>
        el(
          "span",
          { class: step.kind, title: STEPS[step.kind](step), style: { width: share(step.us) } },
          step.us > scale / 20 && number(step.us),
        ),
      ),
      el("i", { style: { right: share(scale - budgetUs) } }, `Budget ${micros(budgetUs)}`),
    ),
    table(
      [
        { title: "Hop", kind: "prose", cell: (step) => STEPS[step.kind](step) },
        { title: "Round trip", kind: "number", cell: (step) => micros(step.us) },
        { title: "So far", kind: "number", cell: (step) => [step.sum > budgetUs + 1e-4 && "▲ ", micros(step.sum)] },
      ],
      rows,
    ),
  );
}

function whatHappened(api, { cause, plan, from, to }) {
  if (cause === "reanchor") return badge("info", "→ Re-anchored");
  if (plan == null) return "Admitted";
  const verb = to.length === 0 ? "Dropped" : from.length === 0 ? "Placed" : "Moved";
  return [`${verb} by `, el("a", { href: api.href("plans", plan) }, `plan ${plan}`)];
}

const chain = (instances, sites) =>
  instances.map((id, i) => (sites[i] ? `${id} on ${sites[i]}` : id)).join(", ") || "–";

function latencyChange({ cause, latencyBeforeUs, latencyUs }) {
  if (cause !== "reanchor") return micros(latencyUs);
  return `${latencyBeforeUs == null ? "Cut off" : micros(latencyBeforeUs)} → ${micros(latencyUs)}`;
}

/** `subject` is the column that tells the moves apart: their session, or their cause. */
export const moveTable = (moves, subject) =>
  table(
    [
      { title: "Time (UTC)", cell: (move) => dateTime(move.time) },
      subject,
      { title: "In cell", cell: (move) => move.cell ?? "–" },
      { title: "From", kind: "prose", cell: (move) => chain(move.from, move.fromSites) },
      { title: "To", kind: "prose", cell: (move) => chain(move.to, move.toSites) },
      { title: "Latency", kind: "number", cell: latencyChange },
    ],
    moves,
    10,
  );

const instanceAt = (address, upfs) => upfs.find((upf) => upf.address === address)?.instance;

function upfName(address, upfs) {
  const instance = instanceAt(address, upfs);
  return instance ? `${instance} (${address})` : address;
}

/** What the figures alone would not tell. A session with a path has a reason only for what a dry run would do. */
function advice(api, region, session, upfs) {
  if (session.upfAddress && !instanceAt(session.upfAddress, upfs))
    return `The core has it on ${session.upfAddress}, which is no known UPF, so this latency is not its real one.`;
  if (session.latencyUs != null && session.reason) return `This region is ${session.reason}.`;
  const stranded = session.state === "violation" && region.reanchoring && !region.paused;
  return stranded && ["It has not been re-anchored, so it may need a ", el("a", { href: api.href("plans") }, "plan"), "."];
}

export function sessionView(api, id) {
  const map = new NetworkMap();
  const [top, hops, past] = [el("div", { class: "stack" }), el("div", { class: "stack" }), el("div")];

  async function refresh(region) {
    const [network, load, { session, branches, history }] = await Promise.all([
      api.network(region.networkVersion),
      api.get("load"),
      api.get(`sessions/${encodeURIComponent(id)}`),
    ]);
    const { upfs } = session.upfAddress ? await api.get("observed") : {};
    const note = advice(api, region, session, upfs);
    fill(
      top,
      el(
        "div",
        {},
        el("div", { class: "row" }, el("h2", {}, `Session ${id}`), state(session)),
        facts([
          ["Device", session.device],
          ["Cell", session.cell],
          ["Chain", session.chain],
          ["Planned on", session.instances.join(", ") || null],
          ["Observed on", session.upfAddress && upfName(session.upfAddress, upfs)],
          ["Changed", dateTime(session.time)],
        ]),
      ),
      note && el("p", { class: "notice", role: "status" }, note),
      figures([
        { label: "Latency", value: micros(session.latencyUs), note: "round trip of the slowest branch" },
        { label: "Budget", value: micros(session.budgetUs), note: "what it may take" },
        {
          label: "Slack",
          value: micros(slack(session)),
          note: "budget minus latency",
          tone: slack(session) < 0 ? "bad" : "",
        },
      ]),
    );
    const scale = 1.02 * Math.max(session.budgetUs, ...branches.map((one) => one.latencyUs));
    fill(
      hops,
      branches.length === 0
        ? empty(capital(session.reason ?? "It has no place yet, and waits for a plan."))
        : branches.map((one, i) =>
            el(
              "div",
              {},
              branches.length > 1 && el("h3", {}, `Branch ${i + 1}: ${micros(one.latencyUs)}`),
              branch(one, session.budgetUs, scale),
            ),
          ),
    );
    const what = { title: "What", cell: (move) => whatHappened(api, move) };
    fill(past, history.length ? moveTable(history, what) : empty("It is not among the region's latest moves."));
    const paths = branches.flatMap(({ steps }) => steps.filter((step) => step.nodes).map((step) => step.nodes));
    map.show(network, {
      sites: sitesOf(network, load.instances, region.drainedSites),
      paths: paths.length ? paths : [[session.cell]],
    });
  }

  return {
    refresh,
    element: el(
      "div",
      { class: "stack" },
      top,
      el("div", { class: "columns" }, card("Latency, hop by hop", null, hops), card("Path", null, map.element)),
      card("History", el("span", { class: "muted small" }, "newest first"), past),
    ),
  };
}
