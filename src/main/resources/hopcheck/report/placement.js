// Where a network's nodes and labels go on the page. Points are [x, y], in pixels.
"use strict";

const MARGIN = [80, 44];
const NODE_SPACING = 76;
const CLEARANCE = 15;
const LONGEST_LINK = 300;
const MOST_MOVED = 80;

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const between = (a, b, share) => [0, 1].map((axis) => a[axis] + share * (b[axis] - a[axis]));

function nearestOnLink(point, from, to) {
  const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
  return between(from, to, Math.max(0, Math.min(1, along / (distance(from, to) ** 2 || 1))));
}

function bounds(points) {
  const low = [0, 1].map((axis) => points.reduce((least, point) => Math.min(least, point[axis]), Infinity));
  const high = [0, 1].map((axis) => points.reduce((most, point) => Math.max(most, point[axis]), -Infinity));
  return { middle: between(low, high, 0.5), size: [high[0] - low[0], high[1] - low[1]] };
}

// A layout by links has no north, so it is turned until the action reads from left to right.
function turned(places, from, to) {
  const angle = Math.atan2(places[to][1] - places[from][1], places[to][0] - places[from][0]);
  return places.map(([x, y]) => [x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle)]);
}

// Scales a layout so that the nodes of the action fill the frame. If the whole network fits at nearly that scale, it is shown.
function fitted(places, action, frame) {
  const fit = (points) => {
    const { middle, size } = bounds(points);
    return { middle, scale: Math.min(...[0, 1].map((axis) => (frame[axis] - 2 * MARGIN[axis]) / (size[axis] || 1e-9))) };
  };
  const whole = fit(places);
  const close = action.length > 1 ? fit(action.map((node) => places[node])) : whole;
  close.scale = action.length === 0 ? close.scale : Math.min(close.scale, (LONGEST_LINK * action.length) / Math.max(1e-9, ...bounds(action.map((node) => places[node])).size));
  const { middle, scale } = places.length <= 12 || whole.scale > 0.8 * close.scale ? whole : close;
  return places.map((place) => [0, 1].map((axis) => frame[axis] / 2 + scale * (place[axis] - middle[axis])));
}

function pushAway(point, from, least, fallback) {
  const gap = distance(point, from);
  const way = gap > 0.01 ? [(point[0] - from[0]) / gap, (point[1] - from[1]) / gap] : [Math.cos(fallback), Math.sin(fallback)];
  if (gap < least) {
    [0, 1].forEach((axis) => (point[axis] += way[axis] * (least - gap + 0.5)));
  }
  return gap < least;
}

// Moves nodes just enough that those of the action stand apart, and that no arc runs through a node which is not its end.
function untangle(points, action, arcs, frame) {
  const leaveArcs = (node, least) => arcs.filter(({ from, to }) => node !== from && node !== to &&
    pushAway(points[node], nearestOnLink(points[node], points[from], points[to]), least, node)).length;
  const spacing = Math.min(NODE_SPACING, Math.sqrt((frame[0] * frame[1]) / action.length) / 2);
  for (let round = 0; round < 60 && action.length <= MOST_MOVED; round++) {
    for (const node of action) {
      action.forEach((other) => other !== node && pushAway(points[node], points[other], (spacing + distance(points[node], points[other])) / 2, node));
      leaveArcs(node, 1.6 * CLEARANCE);
      [0, 1].forEach((axis) => (points[node][axis] = Math.max(MARGIN[axis] / 2, Math.min(frame[axis] - MARGIN[axis] / 2, points[node][axis]))));
    }
  }
  const acting = new Set(action);
  if (arcs.length <= 2 * MOST_MOVED) {
    points.forEach((point, node) => {
      // A node in the angle between two arcs is pushed to and fro, and a growing step gets it out.
      for (let round = 0; round < 30 && !acting.has(node) && isInside(point, frame) && leaveArcs(node, CLEARANCE); round++) {
        point[1] += round;
      }
    });
  }
}

const isInside = (point, frame) => point[0] > 0 && point[1] > 0 && point[0] < frame[0] && point[1] < frame[1];

// Returns a function that finds room for a label near a point. A label that is needed takes the least bad place, and another none.
function labeller(obstacles, frame) {
  const taken = obstacles.map((point) => ({ at: point, size: [12, 12], weight: 1 }));
  const sides = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];
  return (point, size, gap, needed) => {
    const overlap = (at, other) => [0, 1].reduce((area, axis) =>
      area * Math.max(0, Math.min(size[axis], other.size[axis], (size[axis] + other.size[axis]) / 2 - Math.abs(at[axis] - other.at[axis]))), other.weight);
    const outside = (at) => [0, 1].some((axis) => at[axis] < size[axis] / 2 || at[axis] > frame[axis] - size[axis] / 2);
    const best = (needed ? [gap, gap + 14] : [gap]).flatMap((far) => sides.map((side) => {
      const at = [0, 1].map((axis) => point[axis] + side[axis] * (size[axis] / 2 + (side[0] && side[1] ? 0.6 : 1) * far));
      return { at, cost: taken.reduce((sum, other) => sum + overlap(at, other), outside(at) ? 1e6 : 8 * (far - gap)) };
    })).reduce((least, place) => (place.cost < least.cost ? place : least));
    if (!needed && best.cost > 0) {
      return undefined;
    }
    taken.push({ at: best.at, size, weight: 5 });
    return best.at;
  };
}
