// Builds elements. Text only ever enters the page as text nodes, so names from a network cannot become markup.

function dressed(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (value == null || value === false) continue;
    if (name.startsWith("on")) element[name] = value;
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

/**
 * Gives an element these children, keeping the nodes that it has wherever it can, so that a refresh loses no focus,
 * scroll position or click. Nodes whose `data-key` differs are never taken for each other.
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  merge(
    element,
    present(children).map((child) => (child instanceof Node ? child : new Text(child))),
  );
  if (focused?.dataset.key && !focused.isConnected) {
    element.querySelector(`[data-key="${CSS.escape(focused.dataset.key)}"]`)?.focus({ preventScroll: true });
  }
}

function merge(element, wanted) {
  wanted.forEach((next, i) => {
    const old = element.childNodes[i];
    if (!old) element.append(next);
    else if (old.nodeName !== next.nodeName || old.dataset?.key !== next.dataset?.key) old.replaceWith(next);
    else if (old instanceof Element) patch(old, next);
    else if (old.data !== next.data) old.data = next.data;
  });
  while (element.childNodes.length > wanted.length) element.lastChild.remove();
}

function patch(old, next) {
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === "style") old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  old.onclick = next.onclick;
  merge(old, [...next.childNodes]);
}

/** The present value of one of the style sheet's colours, for drawing on a canvas. */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const card = (title, aside, ...children) =>
  el("section", { class: "card" }, el("header", { class: "row spread" }, el("h2", {}, title), aside), children);

export const badge = (tone, text) => el("span", { class: `badge ${tone}` }, text);

export const empty = (...text) => el("p", { class: "empty" }, text);

/** Headline figures, each `{label, value, note, tone}`. */
export const figures = (items) =>
  el(
    "dl",
    { class: "figures" },
    items
      .filter(Boolean)
      .map(({ label, value, note, tone = "" }) =>
        el(
          "div",
          { class: `figure ${tone}` },
          el("dt", {}, label),
          el("dd", { class: "value" }, value),
          note && el("dd", { class: "note" }, note),
        ),
      ),
  );

/** Small `[label, value]` pairs on one line. Those with no value are left out. */
export const facts = (pairs) =>
  el(
    "dl",
    { class: "facts" },
    pairs
      .filter((pair) => pair && pair[1] != null)
      .map(([label, value]) => el("div", {}, el("dt", {}, label), el("dd", {}, value))),
  );

/** How many rows the reader has asked to see of each kind of table, so that a refresh does not fold it again. */
const unfolded = new Map();

/** A table of columns `{title, cell(row), kind}`, where kind is "number" or "prose". It shows a page at a time. */
export function table(columns, rows, pageSize = 50) {
  const name = columns.map(({ title }) => title).join();
  const shown = unfolded.get(name) ?? pageSize;
  const head = el(
    "tr",
    {},
    columns.map(({ title, kind }) => el("th", { class: kind, scope: "col" }, title)),
  );
  const line = (row) =>
    el(
      "tr",
      {},
      columns.map(({ cell, kind }) => el("td", { class: kind }, cell(row))),
    );
  function unfold({ currentTarget }) {
    unfolded.set(name, shown + 200);
    fill(currentTarget.parentNode, [...table(columns, rows).childNodes]);
  }
  return el(
    "div",
    { class: "table" },
    el("table", {}, el("thead", {}, head), el("tbody", {}, rows.slice(0, shown).map(line))),
    rows.length > shown && el("button", { onclick: unfold }, `Show more (${rows.length - shown} left)`),
  );
}
