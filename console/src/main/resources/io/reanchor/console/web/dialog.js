// Questions to the operator, and brief answers.
import { el } from "./dom.js";

export const field = (label, control) => el("label", { class: "field" }, label, control);

/** Shows a form. Resolves to its FormData, or to null if it is dismissed. With no `action` it only informs. */
export function ask(title, action, ...content) {
  const form = el(
    "form",
    { method: "dialog", class: "stack" },
    el("h2", {}, title),
    content,
    el(
      "footer",
      { class: "row" },
      el("button", { type: "button", onclick: () => dialog.close() }, action ? "Cancel" : "Close"),
      action && el("button", { class: "primary", value: "yes" }, action),
    ),
  );
  const dialog = el("dialog", { "aria-label": title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === "yes" ? new FormData(form) : null);
      dialog.remove();
    };
  });
}

export function toast(text, refused = false) {
  const note = el("p", { class: refused && "refused" }, refused ? "✕ " : "✓ ", text);
  document.getElementById("toasts").append(note);
  setTimeout(() => note.remove(), refused ? 12_000 : 5_000);
}
