// A run as a sequence diagram, which the reader steps through.
"use strict";

const ROW = 44;
const FOLD = 28;
const GUTTER = 84;
const NARROWEST_LANE = 84;
const MARKS = {
  rejected: (name) => [`⊘ rejected by ${name}`, `The check ${name} rejects the packet`],
  violated: (name) => [`✗ violates ${name}`, `This violates ${name}`],
  "switched-off": (name) => [`${name} is off`, `The check ${name} is switched off. It would catch this`],
  hardened: (name) => [`hardened would reject: ${name}`, `The hardened variant would catch this, by its check ${name}`],
};

function drawSequence(section, picture, network) {
  const { steps } = picture;
  const { nodes } = network.picture;
  const previous = html("button", {}, "Previous");
  const next = html("button", {}, "Next");
  const position = html("span", { class: "position" });
  const diagram = html("div", { class: "diagram", tabindex: 0 });
  const small = html("div", { class: "map" });
  const details = html("div", { class: "step", "aria-live": "polite" });
  const omitted = picture.leftOut ? ` ${picture.whole ? "" : "Over "}${picture.leftOut} more steps are left out.` : "";
  const hint = html("span", { class: "hint" }, "Or click a step, or use the arrow keys. rreq is a request for a route, and rrep a reply. " +
    "Dashed: received. Solid: sent. Red: edited. Purple: a tunnel. Yellow, in the map: this packet's way." + omitted);
  section.append(html("div", { class: "controls" }, previous, next, position, hint),
    html("div", { class: "sequence" }, diagram, html("div", { class: "side" }, small, details)));
  const smallMap = networkMap(small, network.picture, false);
  smallMap.show(network.picture.overlays[0] ?? { arcs: [] });

  const width = diagram.clientWidth - 16;
  const cast = castOf(picture, nodes, Math.floor((width - GUTTER) / NARROWEST_LANE));
  const lane = (width - GUTTER) / cast.length;
  const page = { width, nodes, x: (node) => (cast.includes(node) ? GUTTER + lane * (cast.indexOf(node) + 0.5) : undefined) };
  const body = svg("svg", { width });
  diagram.append(svg("svg", { class: "cast", width, height: 30 }, ...cast.map((node) =>
    svg("text", { x: page.x(node), y: 20, class: nodes[node].role ?? "" }, shortened(nodes[node].name, lane / 9), svg("title", {}, nodes[node].name)))), body);

  let rows = folded(steps);
  let current = 0;
  let drawn = [];
  function paint() {
    let y = 0;
    drawn = rows.map((row, i) => {
      const group = row.length > 1 ? foldRow(row, page) : stepRow(row[0], page);
      group.onclick = () => (row.length > 1 ? unfold(i) : show(i));
      fill(group, { class: "row", transform: `translate(0 ${y})` }, []);
      y += row.length > 1 ? FOLD : ROW;
      return group;
    });
    body.setAttribute("height", y);
    body.replaceChildren(...cast.map((node) => svg("line", { class: "lifeline " + (nodes[node].role ?? ""), x1: page.x(node), x2: page.x(node), y1: 0, y2: y })), ...drawn);
  }
  function unfold(index) {
    rows = rows.flatMap((row, i) => (i === index ? row.map((step) => [step]) : [row]));
    paint();
    show(index);
  }
  function show(index, stay) {
    drawn[current].classList.remove("current");
    current = Math.max(0, Math.min(rows.length - 1, index));
    const row = rows[current];
    drawn[current].classList.add("current");
    position.textContent = `Step${row.length > 1 ? `s ${row[0].number} to` : ""} ${row.at(-1).number} of ${picture.whole ? "" : "over "}${steps.length + picture.leftOut}`;
    previous.disabled = current === 0;
    next.disabled = current === rows.length - 1;
    details.replaceChildren(...(row.length > 1 ? [html("p", {}, summary(row) + ". Click the row to see each.")] : stepDetails(row[0])));
    const way = row.flatMap((step) => (row.length > 1 ? step.way.slice(-1) : step.way)).map(([from, to]) => ({ from, to }));
    smallMap.light(way);
    if (!stay) {
      network.map.light(way);
      diagram.scrollTop = drawn[current].transform.baseVal[0].matrix.f - diagram.clientHeight / 2;
    }
  }
  previous.onclick = () => show(current - 1);
  next.onclick = () => show(current + 1);
  section.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (by) {
      event.preventDefault();
      show(current + by);
    }
  };
  // A link to page.html#step-7 opens at that step. Otherwise the page opens at the adversary's first edit.
  const linked = steps.find((step) => location.hash === "#step-" + step.number);
  rows = rows.flatMap((row) => (row.includes(linked) ? row.map((step) => [step]) : [row]));
  const first = linked ?? steps.find((step) => step.tunnel || step.fields.some((field) => field.edited));
  paint();
  show(rows.findIndex((row) => row.includes(first)), !linked);
}

// The nodes that get a column, in the picture's order. If there are too many, adversaries and those who decide something come first.
function castOf(picture, nodes, most) {
  const weight = new Map();
  const raise = (node, to) => weight.set(node, Math.max(to, weight.get(node) ?? 0));
  for (const step of picture.steps.filter((one) => one.actor !== undefined)) {
    raise(step.actor, nodes[step.actor].role === "adversary" ? 5 : !step.plain ? (nodes[step.actor].role ? 4 : 3) : 1);
    [step.from, step.tunnel?.[0], step.tunnel?.[1], ...(step.to.length === 1 ? step.to : [])].forEach((node) => raise(node, step.plain ? 1 : 2));
    if (step.to.length <= 3 && step.fields.some((field) => field.edited)) {
      step.to.forEach((node) => raise(node, 2.5));
    }
  }
  const least = picture.cast.length > most ? 2 : 0;
  const chosen = picture.cast.filter((node) => (weight.get(node) ?? 0) >= least).sort((a, b) => (weight.get(b) ?? 0) - (weight.get(a) ?? 0)).slice(0, Math.max(2, most));
  return picture.cast.filter((node) => chosen.includes(node));
}

// Groups the steps into rows. Unless the story is short, a run of plain steps shares one, as do steps that a node has taken before.
function folded(steps) {
  const rows = [];
  const seen = new Set();
  let folding = false;
  for (const step of steps) {
    const what = JSON.stringify([step.actor, step.packet || step.sentence, step.tunnel, step.marks.map((mark) => mark.name),
      step.fields.filter((field) => field.edited || field.name === "query").map((field) => [field.name, field.name === "query" && field.value])]);
    const dull = steps.length > 12 && (step.plain || (steps.length > 30 && seen.has(what)));
    if (!step.plain) {
      seen.add(what);
    }
    if (dull && folding) {
      rows.at(-1).push(step);
    } else {
      rows.push([step]);
    }
    folding = dull;
  }
  return rows;
}

function summary(steps) {
  const counts = new Map();
  for (const step of steps) {
    const kind = step.marks.length ? "rejected by " + step.marks[0].name : step.to.length ? step.packet + " sent" : step.packet.includes(" ") ? step.packet : "other";
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  return `${steps.length} ${steps.every((step) => step.plain) ? "plain" : "plain or repeated"} steps: ` +
    [...counts].sort(([a], [b]) => (a === "other") - (b === "other")).map(([kind, count]) => `${count} ${kind}`).join(", ");
}

function foldRow(steps, { width }) {
  return svg("g", {}, svg("rect", { class: "fold", x: GUTTER, y: 3, width: width - GUTTER, height: FOLD - 6, rx: 4 }),
    svg("text", { class: "faint", x: (GUTTER + width) / 2, y: 18 }, "▸ " + shortened(summary(steps), (width - GUTTER) / 6.5)));
}

function stepRow(step, { width, nodes, x }) {
  const edits = step.fields.filter((field) => field.edited).map((field) => `${field.name} ${field.value}`);
  const tone = edits.length ? "edited" : "";
  const row = svg("g", {}, svg("rect", { width, height: ROW }), svg("title", {}, step.sentence),
    svg("text", { class: "number", x: 6, y: 18 }, step.number), svg("text", { class: "number faint", x: 6, y: 34 }, step.time ?? ""));
  const here = x(step.actor);
  const line = (from, to, y, kind) => (from === undefined || to === undefined || from === to ? [] : [arrow([from, y], [to, y], kind, 1.5, 0)]);
  const hidden = step.to.filter((node) => x(node) === undefined);
  // Without a column for the actor, or with nothing but a rule to show, the row is its sentence.
  const caption = here === undefined || step.packet === "" ? step.sentence
    : step.packet + (step.from !== undefined && x(step.from) === undefined ? " from " + nodes[step.from].name : "") +
      (hidden.length ? (hidden.length < step.to.length ? ", also to " : " to ") + (hidden.length === 1 ? nodes[hidden[0]].name : hidden.length + " nodes") : "") +
      (step.tunnel ? ", by the tunnel" : "") + (edits.length ? ": " + edits.slice(0, 3).join("; ") : "");
  const marks = step.marks.map((mark) => svg("tspan", { class: mark.kind + " strong" }, "  " + MARKS[mark.kind](mark.name)[0]));
  const text = (y, kind, ...words) => {
    const half = 3.3 * words.reduce((length, word) => length + (word.textContent ?? word).length, 0);
    return svg("text", { x: Math.max(GUTTER + half, Math.min(width - half, here ?? width / 2)), y, class: kind }, ...words);
  };
  const room = (width - GUTTER) / 6.6;
  row.append(
    ...line(x(step.from), here, step.to.length ? 26 : 32, "taken " + (step.to.length ? "" : tone)),
    ...(step.tunnel ? line(x(step.tunnel[0]), x(step.tunnel[1]), step.to.length ? 26 : 32, "tunnel") : []),
    ...step.to.flatMap((to) => line(here, x(to), 34, tone)),
    ...(here === undefined || step.packet === "" ? [] : [svg("circle", { cx: here, cy: 33, r: 4 })]),
    text(step.packet === "" && !marks.length ? 27 : 17, step.packet === "" && step.actor !== undefined ? "rule" : tone,
      shortened(caption, Math.max(12, room - marks.reduce((length, mark) => length + mark.textContent.length, 0))), ...marks));
  return row;
}

function stepDetails(step) {
  const change = (field) => (!field.edited ? "" : field.honest === undefined ? "made up" : "edited from " + (field.honest || "none"));
  return [
    html("p", {}, step.sentence),
    ...step.marks.map((mark) => html("p", { class: "mark " + mark.kind }, MARKS[mark.kind](mark.name)[1] + (mark.detail ? ": " + mark.detail : "") + ".")),
    html("table", {}, ...step.fields.map((field) =>
      html("tr", { class: field.edited ? "edited" : "" }, html("th", {}, field.name), html("td", {}, field.value), html("td", {}, change(field))))),
  ];
}
