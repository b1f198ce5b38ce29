// Who asked what of a region, and the input that the pipeline lost, ignored or could not use.
import { get } from "./api.js";
import { badge, card, el, empty, fill, table } from "./dom.js";
import { capital, dateTime, number } from "./format.js";

const OUTCOMES = {
  accepted: ["good", "✓ Accepted"],
  refused: ["bad", "✕ Refused"],
  pending: ["info", "… No answer yet"],
};

const NOTICES = {
  "deleted-unread": "Records deleted before they were read",
  "unlocated-sessions": "Sessions with no known location, now",
  "unmatched-closing": "Closings of unknown sessions",
  "expired-session": "Sessions that expired",
  "fast-clock": "Events dated in the future",
  "misplaced-event": "Events on the wrong partition",
  "settings-changed": "Takeovers that changed settings",
  "source-failing": "Sources that a connector cannot read, now",
  "stale-probes": "Links and sites whose probes have stopped, now",
  unmatched: "Names from a source that are in no network, now",
};

/** A line for each kind, also at 0, so that one can see what is watched. */
function inputTable(notices, windows) {
  const inWindows = (title, field, detail) => {
    const latest = windows.findLast((window) => window[field] > 0);
    const count = windows.reduce((sum, window) => sum + window[field], 0);
    return { title, count, latestAt: latest?.windowEnd, detail: latest && detail };
  };
  return table(
    [
      { title: "What", cell: (line) => line.title },
      { title: "Count", kind: "number", cell: (line) => number(line.count ?? 0) },
      { title: "Latest (UTC)", cell: (line) => line.latestAt && dateTime(line.latestAt) },
      { title: "About the latest", kind: "prose", cell: (line) => line.detail },
    ],
    [
      inWindows("Late events in this region", "lateEvents", "It came after its window had closed."),
      inWindows("Ignored events in this region", "ignoredEvents", "It was a repeat, or a newer one had overtaken it."),
      ...Object.entries(NOTICES).map(([kind, title]) => ({ title, ...notices.find((line) => line.kind === kind) })),
    ],
  );
}

const asked = ({ type, mode, policy, sites, plan }) =>
  [
    capital(type.replace("-", " ").replace("upfs", "UPFs")),
    mode,
    type === "set-policy" && (policy ?? "back to the flags"),
    sites.join(", "),
    (type === "approve" || type === "reject") && `plan ${plan}`,
  ]
    .filter(Boolean)
    .join(" ");

export function activityView(api) {
  const [commandList, inputList, letterList] = [el("div"), el("div"), el("div")];
  const answer = ({ reason = "", plan }) => [
    capital(reason),
    " ",
    plan != null && el("a", { href: api.href("plans", plan) }, `Plan ${plan}`),
  ];

  async function refresh() {
    const [commands, letters, { notices }, windows] = await Promise.all([
      api.get("commands"),
      get("dead-letters"),
      get("regions"),
      api.get("windows"),
    ]);
    fill(inputList, inputTable(notices, windows));
    fill(
      commandList,
      commands.length === 0
        ? empty("Nobody has given this region a command.")
        : table(
            [
              { title: "When (UTC)", cell: (command) => dateTime(command.at) },
              { title: "Who", cell: (command) => command.who },
              { title: "Command", cell: asked },
              { title: "Outcome", cell: (command) => badge(...OUTCOMES[command.outcome]) },
              { title: "Answer", kind: "prose", cell: answer },
              { title: "Comment", kind: "prose", cell: (command) => command.comment },
            ],
            commands,
            20,
          ),
    );
    fill(
      letterList,
      letters.length === 0
        ? empty("Every record has been usable.")
        : table(
            [
              { title: "When (UTC)", cell: (letter) => dateTime(letter.recordedAt) },
              { title: "From", cell: (letter) => letter.source },
              { title: "Why it was refused", kind: "prose", cell: (letter) => capital(letter.reason) },
            ],
            letters,
            10,
          ),
    );
  }

  return {
    refresh,
    element: el(
      "div",
      { class: "stack" },
      card("Commands", null, commandList),
      card("Faults in the input", el("span", { class: "muted small" }, "the last 120 windows, or day"), inputList),
      card("Dead letters", el("span", { class: "muted small" }, "the latest, of all regions"), letterList),
    ),
  };
}
