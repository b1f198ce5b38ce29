// Who asked what of a region, and the records that the pipeline could not use.
import { get } from "./api.js";
import { badge, card, el, empty, fill, table } from "./dom.js";
import { capital, dateTime } from "./format.js";

const OUTCOMES = {
  accepted: ["good", "✓ Accepted"],
  refused: ["bad", "✕ Refused"],
  pending: ["info", "… No answer yet"],
};

const asked = ({ type, mode, policy, sites, plan }) =>
  [
    capital(type.replace("-", " ")),
    mode,
    type === "set-policy" && (policy ?? "back to the flags"),
    sites.join(", "),
    (type === "approve" || type === "reject") && `plan ${plan}`,
  ]
    .filter(Boolean)
    .join(" ");

export function activityView(api) {
  const [commandList, letterList] = [el("div"), el("div")];
  const answer = ({ reason = "", plan }) => [
    capital(reason),
    " ",
    plan != null && el("a", { href: api.href("plans", plan) }, `Plan ${plan}`),
  ];

  async function refresh() {
    const [commands, letters] = await Promise.all([api.get("commands"), get("dead-letters")]);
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
      card("Dead letters", el("span", { class: "muted small" }, "the latest, of all regions"), letterList),
    ),
  };
}
