// A region's plans, and one plan: before and after, what it costs, its actions and its rejections.
import { approve, COST_TERMS, reject } from "./commands.js";
import { toast } from "./dialog.js";
import { badge, card, el, empty, facts, figures, fill, table } from "./dom.js";
import { capital, clock, count, dateTime, number, percent, planState, purpose, sentence } from "./format.js";
import { NetworkMap } from "./map.js";
import { planTable } from "./plan-table.js";
import { meter, sitesOf } from "./sites.js";

export const planLink = (api, plan) =>
  el("a", { href: api.href("plans", plan.id), "data-key": plan.id }, `Plan ${plan.id}`);

export function plansView(api) {
  const list = el("div");
  const admissions = el("input", { type: "checkbox", onchange: () => dispatchEvent(new Event("reanchor:changed")) });
  return {
    element: card(
      "Plans",
      el("label", { class: "row small" }, admissions, "With those that only place new sessions"),
      list,
    ),
    async refresh() {
      const plans = await api.get("plans", { limit: 500, admissions: admissions.checked });
      fill(
        list,
        plans.length ? planTable(plans, (plan) => planLink(api, plan)) : empty("No plan has been asked for yet."),
      );
    },
  };
}

function heading(api, plan, mayDecide) {
  return el(
    "div",
    { class: "row spread" },
    el(
      "div",
      {},
      el(
        "div",
        { class: "row" },
        el("h2", {}, `Plan ${plan.id}`),
        planState(plan.state),
        badge("", purpose(plan.purpose)),
      ),
      el(
        "p",
        { class: "muted" },
        sentence(plan.history[0].reason),
        " ",
        plan.state === "waiting" && plan.expiresAt
          ? `It expires at ${clock(plan.expiresAt)}.`
          : plan.history.length > 1 && sentence(plan.reason),
      ),
      plan.purpose === "cover" &&
        el(
          "p",
          { class: "muted small" },
          "A plan for cover and room keeps instances ready where sessions may be re-anchored, and gives idle ones back.",
        ),
    ),
    plan.state === "waiting" &&
      el(
        "div",
        { class: "row" },
        el("button", { disabled: !mayDecide, onclick: () => reject(api, plan.id) }, "Reject"),
        el("button", { disabled: !mayDecide, class: "primary", onclick: () => approve(api, plan.id) }, "Approve plan"),
      ),
  );
}

function effectCard({ violations, waiting, unserved, sessionsMoved, instancesKept, harm }, region) {
  return card(
    "If approved now",
    harm ? badge("bad", "▲ It would be withdrawn") : badge("good", "✓ It does no harm"),
    harm && el("p", {}, harm),
    facts([
      ["Sessions over budget, Lₜ", `${number(region.violations)} → ${number(violations)}`],
      ["Among them waiting for a place", `${number(region.waiting)} → ${number(waiting)}`],
      ["Unserved", `${number(region.unserved)} → ${number(unserved)}`],
      ["Moved to another site", number(sessionsMoved)],
      ["Kept running for newer sessions", instancesKept.join(", ") || "no instance"],
    ]),
  );
}

function headline(plan, detail) {
  const { before, after, cost, gap } = detail;
  const sites = ({ groups }) => new Set(groups.map((group) => group.site)).size;
  const applied = plan.violationsAfter != null;
  const standby = after.standby.length;
  return figures([
    {
      label: "Sessions over budget, Lₜ",
      value: applied
        ? `${number(plan.violationsBefore)} → ${number(plan.violationsAfter)}`
        : `${number(plan.history[0].violations)} → 0`,
      note: applied ? "when it took effect" : "when asked for",
    },
    {
      label: "Moved to another site",
      value: number(plan.sessionsMoved ?? detail.sessionsMoved),
      note: `${number(detail.rejectedCount)} rejected${applied ? `, ${number(plan.interruptions ?? 0)} interrupted` : ""}`,
    },
    {
      label: "Instances",
      value: `${number(before.instances)} → ${number(after.instances)}`,
      note: `sites ${sites(before)} → ${sites(after)}${standby ? `, ${number(standby)} on standby` : ""}`,
    },
    { label: "Cost", value: number(cost.total, 4), note: `${detail.solver}, in ${number(detail.solveMillis)} ms` },
    {
      label: "Proven gap",
      value: detail.optimal ? "Optimal" : gap == null ? "Unknown" : `≤ ${percent(gap, 2)}`,
      note: detail.lowerBound == null ? "this solver proves no bound" : `lower bound ${number(detail.lowerBound, 4)}`,
    },
  ]);
}

function costTable({ cost }) {
  const share = (term) => cost[term] / (cost.total || 1);
  return table(
    [
      { title: "Term", cell: (term) => (term === "anticipation" ? "Beside it, for looking ahead" : capital(term)) },
      { title: "Weighted cost", kind: "number", cell: (term) => cost[term].toFixed(4) },
      { title: "Share", cell: (term) => COST_TERMS.includes(term) && [meter(share(term)), percent(share(term), 0)] },
    ],
    [...COST_TERMS, "total", ...(cost.anticipation > 0 ? ["anticipation"] : [])],
  );
}

const SENTENCES = {
  "open-site": (a) => `Open ${a.site}`,
  "deploy-instance": (a) => `Deploy ${a.instance} (${a.role}) on ${a.site}`,
  "migrate-instance": (a) => `Migrate ${a.instance} from ${a.fromSite} to ${a.site}`,
  "move-sessions": (a) =>
    a.from.length
      ? `Move ${count(a.sessions, "session")} from ${a.from.join(", ")} to ${a.to.join(", ")}`
      : `Place ${count(a.sessions, "session")} on ${a.to.join(", ")}`,
  "drop-sessions": (a) => `Drop ${count(a.sessions, "session")} from ${a.from.join(", ")}`,
  "retire-instance": (a) => `Retire ${a.instance} on ${a.site}`,
  "close-site": (a) => `Close ${a.site}`,
};

function actionCard(api, plan, { actions, actionCount, actionKinds, after }, ran) {
  const kinds = facts(Object.entries(actionKinds).map(([kind, n]) => [capital(kind.replace("-", " ")), number(n)]));
  const save = () =>
    api
      .download(`plans/${plan.id}/actions.csv`, `plan-${plan.id}-actions.csv`)
      .catch((error) => toast(error.message, true));
  return card(
    `${count(actionCount, "action")}, ${ran ? "as they ran" : "as proposed"}`,
    el("button", { class: "link", onclick: save }, "Download as CSV"),
    kinds,
    actionCount === 0
      ? empty("The plan changes nothing.")
      : table(
          [
            { title: "Step", cell: (action) => action.step + 1 },
            {
              title: "Action",
              kind: "prose",
              cell: (action) => [
                SENTENCES[action.kind](action),
                " ",
                after.standby.includes(action.instance) && badge("info", "Standby"),
                action.breaksFirst && badge("warn", "▲ Interrupts service"),
              ],
            },
          ],
          actions,
          12,
        ),
    actions.length < actionCount &&
      el("p", { class: "muted small" }, `The first ${number(actions.length)} are listed. The CSV has all.`),
  );
}

function rejectionCard(api, { rejected, rejectedCount }) {
  const aside = rejected.length < rejectedCount && el("span", { class: "muted small" }, `the first ${rejected.length}`);
  return card(
    count(rejectedCount, "rejected session"),
    aside,
    rejectedCount === 0
      ? empty("Every session has a place.")
      : table(
          [
            { title: "Session", cell: ({ id }) => el("a", { href: api.href("sessions", id) }, id) },
            { title: "Reason", kind: "prose", cell: ({ reason }) => capital(reason) },
          ],
          rejected,
          8,
        ),
  );
}

const historyCard = (plan) =>
  card(
    "History",
    null,
    table(
      [
        { title: "Time (UTC)", cell: (step) => dateTime(step.time) },
        {
          title: "State",
          cell: (step) => (step.state === "requested" ? badge("", "Asked for") : planState(step.state)),
        },
        { title: "By", cell: (step) => step.who ?? "Reanchor" },
        { title: "Why", kind: "prose", cell: (step) => sentence(step.reason) },
      ],
      plan.history,
    ),
  );

function showMaps([beforeMap, afterMap], network, { before, after, sitesDown, cells }) {
  const byCell = new Map(cells.map((cell) => [cell.id, cell]));
  const perCell = (field) => network.cells.map(({ id }) => byCell.get(id)?.[field] ?? 0);
  const was = sitesOf(network, before.groups, sitesDown);
  const sites = sitesOf(network, after.groups, sitesDown).map((site, i) => ({
    ...site,
    change: site.count - was[i].count,
  }));
  beforeMap.show(network, { sites: was, cellSessions: perCell("sessions"), cellViolations: perCell("violations") });
  afterMap.show(network, { sites, cellSessions: perCell("sessions") });
}

export function planView(api, id) {
  const maps = [new NetworkMap(), new NetworkMap()];
  const [top, bottom] = [el("div", { class: "stack" }, empty("Reading the plan…")), el("div", { class: "stack" })];
  const note = (text) => el("span", { class: "muted small" }, text);
  const middle = el(
    "div",
    { class: "halves", hidden: true },
    card("Before", note("when it was asked for"), maps[0].element),
    card("After, as planned", note("+ and − count instances"), maps[1].element),
  );
  let known = null;
  const outdated = () =>
    !known ||
    ["requested", "waiting"].includes(known.plan.state) ||
    (known.plan.state === "applied" && !known.actionsRan && known.detail?.actionCount > 0);

  async function refresh(region, access) {
    if (outdated()) known = await api.get(`plans/${id}`);
    const { plan, detail, actionsRan, effect } = known;
    const network = await api.network(region.networkVersion);
    const absent = plan.state === "requested" ? "The solver is at work." : "No solution is on record for this request.";
    fill(
      top,
      heading(api, plan, access.operate),
      plan.state === "waiting" && effect && effectCard(effect, region),
      detail ? headline(plan, detail) : card("No plan", null, empty(absent)),
    );
    if (detail && middle.hidden) showMaps(maps, network, detail);
    middle.hidden = !detail;
    fill(
      bottom,
      detail &&
        el(
          "div",
          { class: "halves" },
          actionCard(api, plan, detail, actionsRan),
          el("div", { class: "stack" }, card("Cost terms", null, costTable(detail)), rejectionCard(api, detail)),
        ),
      historyCard(plan),
    );
  }

  return { refresh, element: el("div", { class: "stack" }, top, middle, bottom) };
}
