// Paints a map. Marks of one kind share a path, so thousands of cells cost a few calls.
import { colour } from "./dom.js";
import { number } from "./format.js";

const FONT = "Inter, system-ui, sans-serif";
const BUSY = 0.8;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const largest = (values) => values.reduce((top, value) => Math.max(top, value), 1);

function stroke(ctx, path, tone, width, dash = []) {
  Object.assign(ctx, { strokeStyle: colour(tone), lineWidth: width });
  ctx.setLineDash(dash);
  ctx.stroke(path);
  ctx.setLineDash([]);
}

function paint(ctx, path, tone, alpha = 1) {
  Object.assign(ctx, { fillStyle: colour(tone), globalAlpha: alpha });
  ctx.fill(path);
  ctx.globalAlpha = 1;
}

function text(ctx, words, x, y, tone, { size = 10, weight = 500, halo = false } = {}) {
  Object.assign(ctx, { font: `${weight} ${size}px ${FONT}`, textAlign: "center", textBaseline: "middle" });
  if (halo) {
    Object.assign(ctx, { strokeStyle: colour("sunken"), lineWidth: 3 });
    ctx.strokeText(words, x, y);
  }
  ctx.fillStyle = colour(tone);
  ctx.fillText(words, x, y);
}

function links(ctx, { map, at, cellRoom }, { linkMbps = [] }) {
  const [access, idle, used, busy] = Array.from({ length: 4 }, () => new Path2D());
  map.links.forEach(({ a, b, mbps }, i) => {
    const share = (linkMbps[i] ?? 0) / mbps;
    const toCell = Math.max(a, b) >= map.siteCount;
    if (toCell && share < BUSY && cellRoom < 12) return;
    const path = share >= BUSY ? busy : toCell ? access : share > 0 ? used : idle;
    path.moveTo(at[a].x, at[a].y);
    path.lineTo(at[b].x, at[b].y);
  });
  stroke(ctx, access, "line", 0.75);
  stroke(ctx, idle, "line-strong", 1);
  ctx.globalAlpha = 0.55;
  stroke(ctx, used, "muted", cellRoom < 12 ? 1 : 1.75);
  ctx.globalAlpha = 1;
  stroke(ctx, busy, "warn", 3, [6, 3]);
}

function cells(ctx, { map, at, cellRoom, visible }, { cellSessions = [], cellViolations = [] }) {
  const [quiet, crowds, violations] = [new Path2D(), new Path2D(), new Path2D()];
  const [mostSessions, mostViolations] = [largest(cellSessions), Math.max(4, largest(cellViolations))];
  const room = clamp(0.48 * cellRoom, 1.5, 15);
  // A lone violation must stand out. Where they are everywhere, it is their differences that must.
  const everywhere = cellViolations.filter(Boolean).length > 300;
  const [widest, floor] = everywhere ? [Math.min(1.2 * room, 10), 0.2] : [clamp(0.75 * room, 3.5, 10), 0.5];
  for (let cell = 0; cell < at.length - map.siteCount; cell++) {
    const { x, y } = at[map.siteCount + cell];
    if (!visible(x, y)) continue;
    const least = Math.min(1.75, room / 2);
    const [path, radius] =
      cellSessions[cell] > 0
        ? [crowds, least + (room - least) * Math.sqrt(cellSessions[cell] / mostSessions)]
        : [quiet, least];
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
    if (cellViolations[cell] > 0) {
      const size = widest * (floor + (1 - floor) * Math.sqrt(cellViolations[cell] / mostViolations));
      violations.moveTo(x, y - 1.1 * size);
      violations.lineTo(x + size, y + 0.7 * size);
      violations.lineTo(x - size, y + 0.7 * size);
      violations.lineTo(x, y - 1.1 * size);
    }
  }
  paint(ctx, quiet, "line-strong");
  paint(ctx, crowds, "accent", 0.3);
  if (cellRoom >= 12) stroke(ctx, violations, "sunken", 2);
  paint(ctx, violations, "bad");
}

function routes(ctx, { map, at }, { paths = [] }) {
  const line = new Path2D();
  for (const path of paths) {
    path
      .map((id) => at[map.numbers.get(id)])
      .filter(Boolean)
      .forEach(({ x, y }, i) => line[i ? "lineTo" : "moveTo"](x, y));
  }
  stroke(ctx, line, "sunken", 7);
  stroke(ctx, line, "accent", 3.5);
  const start = at[map.numbers.get(paths[0]?.[0])];
  if (!start) return;
  const dot = new Path2D();
  dot.arc(start.x, start.y, 6, 0, 2 * Math.PI);
  paint(ctx, dot, "card");
  stroke(ctx, dot, "accent", 3.5);
  text(ctx, paths[0][0], start.x, start.y - 15, "accent", { weight: 600, halo: true });
}

const siteSize = (siteRoom) => clamp(0.22 * siteRoom, 3, 11);

/** A ring on the session's cell, and an arrow to the first site that is new to it. Both fade with age. */
function reanchorings(ctx, { map, at, siteRoom }, scene) {
  const place = (id) => at[map.numbers.get(id)];
  for (const { cell, fromSites, toSites, freshness } of (scene.reanchorings || []).toReversed()) {
    const [from, to] = [place(cell), place(toSites.find((id, i) => id !== fromSites[i]) ?? toSites[0])];
    if (!from || !to) continue;
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const step = ({ x, y }, length, turn = 0) => ({
      x: x + length * Math.cos(angle + turn),
      y: y + length * Math.sin(angle + turn),
    });
    const mark = new Path2D();
    mark.arc(from.x, from.y, 4, angle, angle + 2 * Math.PI);
    const gap = siteSize(siteRoom) + 4;
    if (Math.hypot(to.x - from.x, to.y - from.y) > gap + 8) {
      const tip = step(to, -gap);
      for (const { x, y } of [tip, step(tip, -6, 0.5), tip, step(tip, -6, -0.5)]) mark.lineTo(x, y);
    }
    ctx.globalAlpha = 0.25 + 0.75 * freshness;
    stroke(ctx, mark, "reanchor", 1.75);
  }
  ctx.globalAlpha = 1;
}

function site(ctx, { x, y }, { count, standby, reserved, cpu, drained, change }, size) {
  const active = count > 0;
  const half = active ? size : drained ? 0.8 * size : (cpu > 0 ? 0.5 : 0.3) * size;
  const box = new Path2D();
  box.roundRect(x - half, y - half, 2 * half, 2 * half, half / 3);
  if (active) stroke(ctx, box, "sunken", 3);
  paint(ctx, box, active ? "ink" : "card");
  if (!active || drained) stroke(ctx, box, drained ? "warn" : "muted", drained ? 2 : 1.25);
  if (drained)
    stroke(
      ctx,
      new Path2D(`M${x - half} ${y - half}l${2 * half} ${2 * half}m0 ${-2 * half}l${-2 * half} ${2 * half}`),
      "warn",
      1.5,
    );
  if (standby) {
    const dot = new Path2D();
    dot.arc(x - half, y - half, clamp(0.35 * size, 2, 4), 0, 2 * Math.PI);
    stroke(ctx, dot, "sunken", 2.5);
    paint(ctx, dot, "good");
  }
  if (size < 8) return half;
  if (active) {
    text(ctx, count, x, y - 1.5, "card", { size: Math.min(size, (2.8 * size) / String(count).length), weight: 650 });
    const bar = (share) => new Path2D(`M${x - half + 3} ${y + half - 4}h${(2 * half - 6) * share}`);
    stroke(ctx, bar(1), "muted", 2);
    stroke(ctx, bar(cpu > 0 ? Math.min(1, reserved / cpu) : 1), "card", 2);
  }
  if (change) {
    const words = change > 0 ? `+${change}` : `−${-change}`;
    text(ctx, words, x + half + 10, y - half - 1, change > 0 ? "good" : "bad", { size: 12, weight: 700, halo: true });
  }
  return half;
}

function sites(ctx, { at, siteRoom, visible }, scene) {
  const size = siteSize(siteRoom);
  scene.sites.forEach((one, i) => {
    if (!visible(at[i].x, at[i].y)) return;
    const half = site(ctx, at[i], one, size);
    const notable = one.count > 0 || one.drained || one.change;
    if (siteRoom < (notable ? 44 : 80)) return;
    const name = one.id.length > 16 ? `${one.id.slice(0, 15)}…` : one.id;
    text(ctx, name, at[i].x, at[i].y + half + 8, notable ? "ink" : "muted", { halo: true });
  });
}

function scaleBar(ctx, { map, height, pixelsPerMetre }) {
  if (!map.toScale) {
    text(ctx, "Not to scale", 42, height - 12, "muted", { halo: true });
    return;
  }
  const power = 10 ** Math.floor(Math.log10(80 / pixelsPerMetre));
  const metres = power * [5, 2, 1].find((step) => step * power * pixelsPerMetre <= 80.01);
  const length = metres * pixelsPerMetre;
  stroke(ctx, new Path2D(`M10 ${height - 12}v4h${length}v-4`), "muted", 1);
  text(
    ctx,
    metres >= 1_000 ? `${number(metres / 1_000)} km` : `${number(metres, 1)} m`,
    10 + length / 2,
    height - 16,
    "muted",
    { halo: true },
  );
}

/** `frame` says where each node is on screen and how many pixels a cell and a site have to themselves. */
export function paintMap(ctx, frame, scene) {
  Object.assign(ctx, { lineJoin: "round" });
  for (const layer of [links, cells, reanchorings, routes, sites, scaleBar]) layer(ctx, frame, scene);
}
