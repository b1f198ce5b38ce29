// The two kinds of plot that set policies side by side.
import { legendItem } from "./chart.js";
import { el, svg } from "./dom.js";
import { number } from "./format.js";

const paint = (tone) => `var(--${tone})`;
const BLOCK = "M4 0h12v12H4z";

/** Marks in a box of 20 by 12, so that no line is told by its colour alone. */
const SHAPES = [
  "M10 1a5 5 0 1 0 .01 0z", "M5.5 1.5h9v9h-9z", "M10 0l6 11H4z", "M10 0l6 6-6 6-6-6z", "M10 12L4 1h12z",
  "M8 0h4v4h4v4h-4v4H8V8H4V4h4z", "M5 0l11 6-11 6z", "M15 0L4 6l11 6z",
];

/** A bar for each row `{label, value, parts, dots}`, cut into the `kinds` `{label, tone}`. */
export function bars(rows, kinds) {
  const most = Math.max(1, ...rows.flatMap((row) => [row.value, ...row.dots]));
  const share = (value) => `${(100 * value) / most}%`;
  const part = (value, n) => el("span", {
    title: [kinds[n].label, number(value, 1)].filter(Boolean).join(": "),
    style: { width: share(value), background: paint(kinds[n].tone) },
  });
  const dot = (value) => el("span", {
    style: { position: "absolute", left: share(value), top: "100%", width: "1.5px", height: "5px", background: paint("ink") },
  });
  const line = (row) => [
    el("span", { class: "small", style: { overflowWrap: "anywhere" } }, row.label),
    el("div", { style: { position: "relative", display: "flex", height: "14px" } }, row.parts.map(part), row.dots.map(dot)),
    el("b", { class: "small", style: { textAlign: "right" } }, number(row.value, 1)),
  ];
  const grid = { display: "grid", gridTemplateColumns: "fit-content(45%) 1fr auto", gap: "10px", alignItems: "center" };
  const named = kinds.filter((kind) => kind.label);
  return el("div", { class: "stack" }, el("div", { style: grid }, rows.map(line)),
    named.length > 0 && el("ul", { class: "legend" }, named.map((kind) => legendItem({ ...kind, shape: BLOCK }))));
}

/** An axis from 0 on which `at(value)` runs from `from` to `to`. Values far apart get a square-root scale. */
function axis(values, from, to) {
  const most = Math.max(1, ...values);
  const middle = [...values].sort((a, b) => a - b)[values.length >> 1];
  if (most > 8 * middle && most > 20) {
    const top = 1.1 * most;
    const round = (value) => Number(value.toPrecision(1));
    const ticks = [...new Set([0, 0.02, 0.1, 0.25, 0.5, 0.85].map((share) => round(share * top)))];
    return { ticks, note: " (square-root scale)", at: (value) => from + (to - from) * Math.sqrt(value / top) };
  }
  const unit = 10 ** Math.floor(Math.log10(most / 4));
  const step = [1, 2, 5, 10].map((times) => times * unit).find((size) => most / size <= 6);
  const steps = Math.floor(most / step) + 1;
  const ticks = Array.from({ length: steps + 1 }, (_, n) => n * step);
  return { ticks, note: "", at: (value) => from + ((to - from) * value) / (steps * step) };
}

/** Lines `{label, tone, dash, n, points}` through points `{x, y, label, title}`. */
export function scatter({ lines, xLabel, yLabel }) {
  const [width, height, left, bottom] = [540, 330, 72, 288];
  const points = lines.flatMap((line) => line.points);
  const x = axis(points.map((point) => point.x), left, width - 24);
  const y = axis(points.map((point) => point.y), bottom, 14);
  const text = (at, content, tone = "muted") => svg("text", { ...at, style: { fill: paint(tone), fontSize: "11px" } }, content);
  const rule = (d) => svg("path", { d, style: { stroke: paint("line") } });
  const shape = (line) => SHAPES[(line.n + (line.n >> 3)) % SHAPES.length];
  const mark = (line, point) => [
    svg("path", { d: shape(line), transform: `translate(${x.at(point.x) - 10} ${y.at(point.y) - 6})`, style: { fill: paint(line.tone) } },
      svg("title", {}, `${point.title}: ${number(point.x, 1)}, ${number(point.y, 1)}`)),
    point.label && text({ x: x.at(point.x) + 7, y: y.at(point.y) - 7 }, point.label, line.tone),
  ];
  const curve = (line) => svg("polyline", {
    points: line.points.map((point) => `${x.at(point.x)},${y.at(point.y)}`).join(" "),
    "stroke-dasharray": line.dash.join(" "), style: { fill: "none", stroke: paint(line.tone), strokeWidth: 1.5 },
  });
  const centred = { "text-anchor": "middle" };
  return el("div", { class: "chart" },
    svg("svg", { viewBox: `0 0 ${width} ${height}`, width: "100%", role: "img", "aria-label": `${yLabel} against ${xLabel}` },
      x.ticks.map((tick) => [rule(`M${x.at(tick)} 14V${bottom}`), text({ x: x.at(tick), y: bottom + 18, ...centred }, number(tick, 1))]),
      y.ticks.map((tick) => [
        rule(`M${left} ${y.at(tick)}H${width - 24}`),
        text({ x: left - 9, y: y.at(tick) + 4, "text-anchor": "end" }, number(tick, 1)),
      ]),
      text({ x: (left + width) / 2, y: height - 4, ...centred }, xLabel + x.note),
      text({ transform: `translate(11 ${bottom / 2}) rotate(-90)`, ...centred }, yLabel + y.note),
      lines.map(curve), lines.map((line) => line.points.map((point) => mark(line, point)))),
    el("ul", { class: "legend" }, lines.map((line) => legendItem({ label: line.label, tone: line.tone, shape: shape(line) }))));
}
