// The live page: it follows the address, asks the API for what is on screen once a second, and says when it cannot.
import { activityView } from "./activity-view.js";
import { account, get, isCutOff, Refusal, RegionApi } from "./api.js";
import { ask, field } from "./dialog.js";
import { card, el, empty, fill } from "./dom.js";
import { clock } from "./format.js";
import { observedView } from "./observed-view.js";
import { overview } from "./overview.js";
import { plansView, planView } from "./plan-view.js";
import { regionHeading, regionList } from "./regions.js";
import { sessionsView, sessionView } from "./session-view.js";
import { pairHref, sideBySide, usualPair } from "./side-by-side.js";

const PERIOD_MILLIS = 1_000;
const part = (id) => document.getElementById(id);

let access = null;
let shown = { key: null };
let api = null;
let lastHeard = null;
let timer = 0;
let round = 0;

/** A view is `{element, refresh(region, access), close}`. That of two regions is given both. */
function open(tab, id) {
  if (tab === "plans") return id ? planView(api, Number(id)) : plansView(api);
  if (tab === "sessions") return id ? sessionView(api, id) : sessionsView(api);
  if (tab === "cells") return sessionsView(api, id);
  if (tab === "observed") return observedView(api);
  return tab === "activity" ? activityView(api) : overview(api);
}

function show(key, make) {
  if (shown.key === key) return;
  const hadFocus = part("view").contains(document.activeElement);
  shown.close?.();
  shown = { key, ...make() };
  part("view").replaceChildren(shown.element);
  if (hadFocus) part("view").focus();
}

function showMessage(title, ...text) {
  fill(part("heading"));
  show(title, () => ({ element: card(title, null, empty(text)) }));
}

function address() {
  try {
    return location.hash.split("/").slice(1).map(decodeURIComponent);
  } catch {
    return [];
  }
}

function showConnection(label, alerts = [], tone = "lost") {
  fill(part("connection"), el("span", { class: tone }, tone === "live" ? "● " : "○ "), label);
  fill(
    part("alerts"),
    alerts.filter(Boolean).map((text) => el("p", {}, "▲ ", text)),
  );
  document.body.classList.toggle("cut-off", label === "Cut off");
}

/** These are too grave to wait on the Activity tab. They show for an hour at most. */
const GRAVE = ["deleted-unread", "settings-changed", "source-failing", "stale-probes"];
const isGrave = ({ kind, latestAt }, now) => GRAVE.includes(kind) && new Date(now) - new Date(latestAt) < 3_600_000;

function showService({ connected, ready, webhookError, now }, notices) {
  const alerts = [
    webhookError && `The webhook is failing, and is being retried: ${webhookError}`,
    ...notices.filter((notice) => isGrave(notice, now)).map((notice) => notice.detail),
  ];
  if (!connected)
    showConnection("Cut off", ["The console cannot read from Kafka. What you see may be out of date.", ...alerts]);
  else if (!ready) showConnection("Catching up", alerts);
  else showConnection("Live", alerts, "live");
}

async function signIn() {
  const form = await ask(
    access?.tokenNeeded ? "Sign in" : "Who are you?",
    "Save",
    field("Your name, recorded with your commands", el("input", { name: "who", value: account.name, maxlength: 100 })),
    access?.tokenNeeded &&
      field(
        "Read or operate token",
        el("input", { name: "token", type: "password", value: account.token, pattern: "\\s*[!-~]*\\s*" }),
      ),
  );
  if (!form) return;
  account.name = form.get("who").trim();
  account.token = form.get("token")?.trim() ?? "";
  access = null;
  refresh();
}

/** The list is not reordered while someone aims at it. */
function steadyUnderPointer(regions) {
  if (!matchMedia("(hover: hover)").matches || !part("regions").querySelector("ul:hover")) return regions;
  const places = new Map([...part("regions").querySelectorAll("ul a")].map((link, i) => [link.dataset.key, i]));
  return regions.toSorted((a, b) => (places.get(a.name) ?? places.size) - (places.get(b.name) ?? places.size));
}

async function draw(isCurrent) {
  access ??= await get("access");
  const label = access.read ? `${account.name || "Set your name"}${access.operate ? "" : " · read only"}` : "Sign in";
  fill(part("account"), el("button", { onclick: signIn }, label));
  if (!access.read) {
    showConnection("Locked");
    fill(part("regions"));
    showMessage(
      account.token ? "That token is not accepted" : "This console needs a token",
      el("button", { class: "primary", onclick: signIn }, "Sign in"),
    );
    return;
  }
  const { service, regions, notices } = await get("regions");
  if (!isCurrent()) return;
  lastHeard = new Date();
  showService(service, notices);
  const [name, tab = "", id] = address();
  const named = (wanted) => regions.find((one) => one.name === wanted);
  const paired = !name && regions.length > 1;
  const region = paired ? null : name ? named(name) : regions[0];
  fill(part("regions"), regionList(steadyUnderPointer(regions), region, paired));
  if (regions.length === 0) {
    showMessage(
      service.ready ? "No region yet" : "Reading the topics",
      "A region appears here once the stream-app has its network. To see one at work, run ",
      el("code", {}, "reanchor demo"),
      ".",
    );
  } else if (paired) {
    const names = named(tab) && named(id) ? [tab, id] : usualPair(regions);
    const allNames = regions.map((one) => one.name).sort();
    if (location.hash !== pairHref(names)) history.replaceState(null, "", pairHref(names));
    document.title = "Side by side · Reanchor";
    fill(part("heading"));
    show(`${pairHref(names)} of ${regions.length}`, () => sideBySide(names, allNames));
    refreshView(shown, names.map(named));
  } else if (!region) {
    showMessage("No such region", "Pick one from the list.");
  } else {
    if (api?.name !== region.name) api = new RegionApi(region.name);
    document.title = `${region.name} · Reanchor`;
    fill(part("heading"), regionHeading(api, region, { tab, id, access, now: service.now }));
    show(api.href(tab, id ?? ""), () => open(tab, id));
    refreshView(shown, region);
  }
}

/** A slow view, such as a large plan, holds up neither the rest of the page nor the next view. */
async function refreshView(view, region) {
  if (view.busy) return;
  view.busy = true;
  try {
    await view.refresh(region, access);
    if (view === shown && !view.element.isConnected) part("view").replaceChildren(view.element);
  } catch (error) {
    if (!(error instanceof Refusal)) explain(error);
    else if (view === shown) part("view").replaceChildren(card("Nothing to show", null, empty(error.message)));
  } finally {
    view.busy = false;
  }
}

function explain(error) {
  if (!(error instanceof Refusal) && !isCutOff(error)) throw error;
  access = null;
  const since = lastHeard ? ` What you see is from ${clock(lastHeard)} UTC.` : "";
  showConnection("Cut off", [`${error instanceof Refusal ? error.message : "The console does not answer."}${since}`]);
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++round;
  try {
    if (!document.hidden) await draw(() => mine === round);
  } catch (error) {
    explain(error);
  } finally {
    if (mine === round) timer = setTimeout(refresh, PERIOD_MILLIS);
  }
}

for (const event of ["hashchange", "reanchor:changed", "visibilitychange"]) addEventListener(event, refresh);
refresh();
