// A region's sites with what runs on them, as a table and one at a time.
import { drain, send, whatIf } from "./commands.js";
import { ask } from "./dialog.js";
import { badge, el, table } from "./dom.js";
import { count, number, percent } from "./format.js";

/** The network's sites in order, each with its instances, those on standby (with no session) and the CPU reserved. */
export function sitesOf(network, instances, drained = []) {
  const cpuOf = new Map(network.roles.map((role) => [role.name, role.cpu]));
  const sites = new Map(
    network.sites.map((site) => [
      site.id,
      { ...site, instances: [], count: 0, standby: 0, reserved: 0, sessions: 0, drained: drained.includes(site.id) },
    ]),
  );
  for (const instance of instances) {
    const site = sites.get(instance.site);
    if (!site) continue;
    const capacity = instance.count * (cpuOf.get(instance.role) ?? 0);
    site.instances.push({ ...instance, capacity });
    site.count += instance.count;
    site.standby += instance.sessions === 0 ? instance.count : 0;
    site.reserved += capacity;
    site.sessions += instance.sessions ?? 0;
  }
  return [...sites.values()];
}

export function instancesNote(region, sites) {
  const standby = sites.reduce((total, site) => total + site.standby, 0);
  return `on ${count(region.activeSites, "site")}${standby ? `, ${number(standby)} on standby` : ""}`;
}

export const meter = (share) =>
  el("span", { class: "meter" }, el("span", { style: { width: `${Math.min(100, 100 * share).toFixed(1)}%` } }));

function state(site) {
  if (site.drained) return badge("warn", site.count ? "✕ Draining" : "✕ Drained");
  if (site.cpu === 0) return badge(site.count ? "bad" : "", site.count ? "▲ Down" : "Hosts nothing");
  return site.count ? badge("good", "■ Active") : badge("", "□ Idle");
}

function actions(api, { region, access }, site, kind) {
  if (!access.operate || (site.cpu === 0 && !site.drained)) return null;
  const button = (label, act) =>
    el(
      "button",
      {
        type: "button",
        class: kind,
        "aria-label": `${label}: ${site.id}`,
        "data-key": `${label} ${site.id}`,
        onclick: ({ currentTarget }) => {
          currentTarget.closest("dialog")?.close();
          act();
        },
      },
      label,
    );
  return el(
    "span",
    { class: "row" },
    site.drained
      ? button("Return to service", () => send(api, { type: "undrain", sites: [site.id] }))
      : [
          button("Drain", () => drain(api, region, site.id)),
          button("What if down", () => whatIf(api, region, site.id)),
        ],
  );
}

export function showSite(api, now, site) {
  return ask(
    site.id,
    null,
    el("p", { class: "row" }, state(site), `${number(site.reserved, 2)} of ${number(site.cpu, 2)} CPU reserved`),
    site.count > 0 &&
      table(
        [
          { title: "Instance", cell: ({ id, count }) => (count > 1 ? `${id} and ${number(count - 1)} more` : id) },
          { title: "Role", cell: (instance) => instance.role },
          { title: "Sessions", kind: "number", cell: ({ sessions }) => (sessions ? number(sessions) : "Standby") },
          { title: "Load", cell: ({ cpu, capacity }) => [meter(cpu / capacity), percent(cpu / capacity, 0)] },
        ],
        site.instances,
        10,
      ),
    actions(api, now, site),
  );
}

export function siteTable(api, now) {
  const rank = (site) => (site.drained ? 0 : site.count ? 1 : 2);
  const name = (site) =>
    el("button", { class: "link", "data-key": site.id, onclick: () => showSite(api, now, site) }, site.id);
  return table(
    [
      { title: "Site", cell: name },
      { title: "State", cell: state },
      { title: "Instances", kind: "number", cell: (site) => number(site.count) },
      { title: "On standby", kind: "number", cell: (site) => number(site.standby) },
      { title: "Functions served", kind: "number", cell: (site) => number(site.sessions) },
      {
        title: "CPU reserved",
        cell: ({ reserved, cpu }) => cpu > 0 && [meter(reserved / cpu), `${number(reserved, 2)} of ${number(cpu, 2)}`],
      },
      { title: "Maintenance", cell: (site) => actions(api, now, site, "link") },
    ],
    now.sites.toSorted((a, b) => rank(a) - rank(b)),
    15,
  );
}
