// Builds elements. Text only ever enters the page as text nodes, so names from a network cannot become markup.

function dressed(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (value == null || value === false) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

export const el = (tag, properties = {}, ...children) => dressed(document.createElement(tag), properties, children);

export const svg = (tag, properties = {}, ...children) =>
  dressed(document.createElementNS("http://www.w3.org/2000/svg", tag), properties, children);

/** Replaces an element's children if they differ. Focus stays with the element that has the same `data-key`. */
export function fill(element, ...children) {
  const next = element.cloneNode(false);
  next.append(...present(children));
  if (next.isEqualNode(element)) return;
  const key = element.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  element.replaceChildren(...next.childNodes);
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** The present value of one of the style sheet's colours, for drawing on a canvas. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const card = (title, aside, ...children) =>
  el("section", { class: "card" }, el("header", { class: "row spread" }, el("h2", {}, title), aside), children);

export const badge = (tone, text) => el("span", { class: `badge ${tone}` }, text);

export const empty = (...text) => el("p", { class: "empty" }, text);

/** Headline figures, each `{label, value, note, tone}`. */
export const figures = (items) =>
  el("dl", { class: "figures" }, items.filter(Boolean).map(({ label, value, note, tone = "" }) =>
    el("div", { class: `figure ${tone}` },
      el("dt", {}, label),
      el("dd", { class: "value" }, value),
      note && el("dd", { class: "note" }, note))));

/** Small `[label, value]` pairs on one line. Those with no value are left out. */
export const facts = (pairs) =>
  el("dl", { class: "facts" }, pairs
    .filter((pair) => pair && pair[1] != null)
    .map(([label, value]) => el("div", {}, el("dt", {}, label), el("dd", {}, value))));

/** A table of columns `{title, cell(row), kind}`, where kind is "number" or "prose". It shows a page at a time. */
export function table(columns, rows, pageSize = 50) {
  const line = (row) => el("tr", {}, columns.map(({ cell, kind }) => el("td", { class: kind }, cell(row))));
  const body = el("tbody");
  const more = el("button", { type: "button", onclick: () => grow(10 * pageSize) });
  function grow(count) {
    body.append(...rows.slice(body.rows.length, body.rows.length + count).map(line));
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${(rows.length - body.rows.length).toLocaleString("en")} left)`;
  }
  grow(pageSize);
  const head = el("tr", {}, columns.map(({ title, kind }) => el("th", { class: kind, scope: "col" }, title)));
  return el("div", { class: "table" }, el("table", {}, el("thead", {}, head), body), more);
}
