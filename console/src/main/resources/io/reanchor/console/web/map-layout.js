// Where a network's nodes go on a map, in metres east and south.

const METRES_PER_DEGREE = 111_320;

function located(nodes) {
  const origin = nodes.find((node) => node.lat != null);
  const shrink = origin ? Math.cos((origin.lat * Math.PI) / 180) : 1;
  return nodes.map(({ x, y, lat, lon }) => {
    if (lat == null) return x == null ? null : { x, y: -y };
    const east = ((lon - origin.lon + 540) % 360) - 180;
    return { x: east * shrink * METRES_PER_DEGREE, y: (origin.lat - lat) * METRES_PER_DEGREE };
  });
}

function bounds(points) {
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    Object.assign(box, {
      left: Math.min(box.left, x),
      right: Math.max(box.right, x),
      top: Math.min(box.top, y),
      bottom: Math.max(box.bottom, y),
    });
  }
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  return points.length
    ? { x: box.left + width / 2, y: box.top + height / 2, width, height }
    : { x: 0, y: 0, width: 0, height: 0 };
}

const around = (centre, radius, turn) => ({
  x: centre.x + radius * Math.sin(2 * Math.PI * turn),
  y: centre.y - radius * Math.cos(2 * Math.PI * turn),
});

/** Sites with no position go on a ring, and cells with none around a site that they are linked to. */
function invent(points, siteCount, links) {
  const known = bounds(points.filter(Boolean));
  const radius = Math.max(known.width, known.height) / 2 || 1_000;
  for (let site = 0; site < siteCount; site++) points[site] ??= around(known, radius, site / siteCount);
  const home = new Map(links.map(({ a, b }) => [Math.max(a, b), Math.min(a, b)]));
  const homeless = new Map();
  for (let cell = siteCount; cell < points.length; cell++) {
    if (points[cell]) continue;
    if (!homeless.has(home.get(cell))) homeless.set(home.get(cell), []);
    homeless.get(home.get(cell)).push(cell);
  }
  const orbit = radius * Math.min(0.5, 2.4 / siteCount);
  for (const [site, cells] of homeless) {
    cells.forEach((cell, i) => {
      points[cell] = around(points[site] ?? known, orbit, (i + 0.5) / cells.length);
    });
  }
}

/** Nodes are numbered: the sites in their order, then the cells. */
export function layout(network) {
  const nodes = [...network.sites, ...network.cells];
  const numbers = new Map(nodes.map((node, i) => [node.id, i]));
  const links = network.links.map((link) => ({ ...link, a: numbers.get(link.a), b: numbers.get(link.b) }));
  const points = located(nodes);
  const toScale = points.every(Boolean);
  if (!toScale) invent(points, network.sites.length, links);
  return { network, nodes, numbers, links, points, toScale, box: bounds(points), siteCount: network.sites.length };
}
