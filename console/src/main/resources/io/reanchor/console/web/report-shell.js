// What every offline report starts from.
import { el } from "./dom.js";

/** The report's data, and `show(subtitle, ...sections)`, which puts the sections under the page's title. */
export function openReport() {
  return {
    data: JSON.parse(document.getElementById("data").textContent),
    show(subtitle, ...sections) {
      const heading = el("header", {}, el("h1", {}, document.title), el("p", { class: "muted" }, subtitle));
      document.querySelector("main").replaceChildren(heading, ...sections.flat().filter(Boolean));
    },
  };
}

/** The records that were packed a column for each field. */
export function rowsOf({ rows, values, texts }) {
  const fields = Object.entries(values);
  return Array.from({ length: rows }, (_, row) => {
    const record = {};
    for (const [name, column] of fields) record[name] = texts[name]?.[column[row]] ?? column[row];
    return record;
  });
}
