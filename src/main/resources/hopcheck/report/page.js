// Draws the pictures that Pictures.java describes. Users' text enters the page as text nodes alone.
"use strict";

function fill(node, attributes, children) {
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// The head stops short of the second point by the gap, which leaves room for a node.
function arrow(from, to, kind, width, gap) {
  const length = distance(from, to) || 1;
  const head = Math.min(kind === "lit" ? 0 : 5 + 2 * width, length / 2);
  const [tip, neck] = [gap, gap + head].map((back) => between(to, from, back / length));
  const side = [(0.4 * head * (to[1] - from[1])) / length, (0.4 * head * (from[0] - to[0])) / length];
  return svg("g", { class: "arrow " + kind },
    svg("line", { x1: from[0], y1: from[1], x2: neck[0], y2: neck[1], "stroke-width": width }),
    svg("path", { d: `M${tip}L${[neck[0] + side[0], neck[1] + side[1]]}L${[neck[0] - side[0], neck[1] - side[1]]}z` }));
}

function shortened(text, most) {
  return [...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text;
}

// It is hidden where there is nothing to choose.
function chooser(label, options, onChange) {
  const select = html("select", { "aria-label": label }, ...options.map((text) => html("option", {}, text)));
  select.hidden = options.length < 2;
  select.onchange = onChange;
  return select;
}

function chartIn(box) {
  const chart = echarts.init(box);
  addEventListener("resize", () => chart.resize());
  return chart;
}

const painters = { network: drawNetwork, sequence: drawSequence, sweep: drawSweep };
for (const data of document.querySelectorAll('script[type="application/json"]')) {
  // A sequence diagram follows its network, and is handed it.
  let before;
  for (const picture of JSON.parse(data.textContent)) {
    const section = html("section", { class: picture.kind + "-picture" }, html("h2", {}, picture.title));
    data.before(section);
    before = painters[picture.kind](section, picture, before);
  }
}
