// uPlot in the product's look: it follows its container's width and the colour scheme, and has a legend.
import { colour, el, fill, svg } from "./dom.js";
import { number } from "./format.js";

const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3]];
const FONT = "11px Inter, system-ui, sans-serif";
const DARK = matchMedia("(prefers-color-scheme: dark)");
const DAY = "\n{YYYY}-{MM}-{DD}";
const TIME_TICKS = [
  [86400, "{MM}-{DD}", "\n{YYYY}", null, null, null, null, null, 1],
  [60, "{HH}:{mm}", DAY, null, DAY, null, null, null, 1],
  [0.001, "{HH}:{mm}:{ss}", DAY, null, DAY, null, null, null, 1],
];

/** A colour and a dash for the nth of several series, so that none is told by its colour alone. */
export const nthStyle = (n) => ({ tone: `series-${(n % 8) + 1}`, dash: DASHES[(n + (n >> 3)) % DASHES.length] });

/** A legend's entry: a mark, which is a line unless `shape` gives an SVG path in a box of 20 by 12, and a label. */
export function legendItem({ label, tone, dash = [], shape, hollow }, value) {
  const paint = `var(--${tone})`;
  const style = shape && !hollow ? { fill: paint } : { fill: "none", stroke: paint, strokeWidth: shape ? 1.5 : 2 };
  const mark = svg("path", { d: shape ?? "M0 6H20", style, "stroke-dasharray": dash.join(" ") });
  return el("li", {}, svg("svg", { width: 20, height: 12, "aria-hidden": "true" }, mark), label, value);
}

function axis(label, more) {
  const line = { stroke: () => colour("line"), width: 1 };
  return {
    label,
    labelFont: FONT,
    labelSize: 18,
    font: FONT,
    stroke: () => colour("muted"),
    grid: line,
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => number(tick, 4)),
    ...more,
  };
}

/** Leaves room for the longest label on a vertical axis. */
const axisWidth = (_, labels) => 16 + 7 * Math.max(2, ...(labels ?? []).map((label) => label?.length ?? 0));

function plotSeries({ label, tone, dash = [], width = 2, area, points, line = true, stepped, bars }) {
  return {
    label,
    width,
    stroke: () => colour(tone),
    dash: dash.map((length) => length * devicePixelRatio),
    fill: area ? () => `${colour(tone)}1c` : undefined,
    points: points ? { show: true, size: 8, fill: () => colour(tone) } : { show: false },
    ...(stepped && { paths: uPlot.paths.stepped({ align: -1 }) }),
    ...(bars && { width: 0, fill: () => `${colour(tone)}b0`, paths: uPlot.paths.bars({ size: [0.6, 8, 1] }) }),
    ...(!line && { paths: () => null }),
  };
}

export class Chart {
  /**
   * `series` are `{label, tone, dash, width, area, points, line, stepped, bars}`, where a tone names a colour of the
   * style sheet; one with no label stays out of the legend. With `time`, x is in seconds since the epoch. `marks` are
   * more legend entries, and `plot` holds more of uPlot's own options.
   */
  constructor({ label, series, data, height = 260, time = false, xLabel, yLabel, marks = [], plot = {} }) {
    this.series = series;
    this.marks = marks;
    this.area = el("div", { class: "plot", role: "img", "aria-label": label });
    this.legend = el("ul", { class: "legend" });
    this.element = el("div", { class: "chart" }, this.area, this.legend);
    const options = {
      width: 300,
      height,
      padding: [14, 18, 0, 0],
      tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      series: [{}, ...series.map(plotSeries)],
      axes: [
        axis(xLabel, time ? { values: TIME_TICKS, space: 70, size: 38, grid: { show: false } } : { size: 26 }),
        axis(yLabel, { size: axisWidth }),
      ],
      ...plot,
      scales: { ...plot.scales, x: { time, ...plot.scales?.x } },
      hooks: { ...plot.hooks, setCursor: [(u) => this.#showValues(u.data, u.cursor.idx)] },
    };
    this.plot = new uPlot(options, data ?? [[], ...series.map(() => [])], this.area);
    this.#showValues(data, null);
    new ResizeObserver(
      ([
        {
          contentRect: { width },
        },
      ]) => {
        if (width > 0) this.plot.setSize({ width, height });
      },
    ).observe(this.element);
    this.area.style.contain = "inline-size";
    DARK.addEventListener("change", this.#repaint);
  }

  #repaint = () => this.plot.redraw(false, true);

  close() {
    DARK.removeEventListener("change", this.#repaint);
    this.plot.destroy();
  }

  /** Takes a series out of the legend while it has nothing to show. */
  refreshLegend() {
    this.#showValues(this.plot.data, this.plot.cursor.idx);
  }

  #showValues(data, index) {
    const entries = this.series.map((series, i) => {
      const values = data?.[i + 1] ?? [];
      const value = index == null ? null : number(values[index], 2);
      return series.label && values.some((v) => v != null) ? legendItem(series, value && el("b", {}, value)) : null;
    });
    fill(
      this.legend,
      entries,
      this.marks.map((mark) => legendItem(mark)),
    );
  }
}
