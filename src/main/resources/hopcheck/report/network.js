// A network, with a route, a table of next hops or the data's ways laid over it.
"use strict";

const MOST_LABELS = 60;
const MOST_LABELS_TRIED = 400;
const MOST_HEAT_LABELS = 5;

function drawNetwork(section, picture) {
  const overlay = chooser("What to show", picture.overlays.map((o) => o.title), () => open(true));
  const layout = chooser("Layout", Object.keys(picture.layouts), () => open(false));
  const search = html("input", { type: "search", placeholder: "Find a node", "aria-label": "Find a node" });
  const whole = html("button", {}, "Whole network");
  const legend = html("div", { class: "controls hint" });
  const box = html("div", { class: "map" });
  search.hidden = picture.nodes.length <= MOST_LABELS;
  whole.hidden = picture.nodes.length <= 12;
  box.style.height = (picture.nodes.length > 12 ? 520 : picture.nodes.length > 4 ? 320 : 220) + "px";
  section.append(html("div", { class: "controls" }, overlay, layout, whole, search), box, legend);
  const map = networkMap(box, picture, true);
  search.onchange = () => map.find(search.value);
  whole.onclick = () => map.showAll();
  open(true);
  return { picture, map };

  function open(chooseLayout) {
    const shown = picture.overlays[overlay.selectedIndex] ?? { arcs: [] };
    layout.value = map.show(shown, chooseLayout ? undefined : layout.value);
    const moving = picture.moving ? "Nodes stand where they start, and every link that is ever up is drawn. " : "";
    legend.replaceChildren(...networkKeys(picture, shown), moving + "Crowded nodes are moved apart. Ctrl and scroll to zoom, drag to move.");
  }
}

// Draws the network in a box. A map that is not detailed has no metrics, and names fewer nodes.
function networkMap(box, picture, detailed) {
  const canvas = svg("svg", { width: "100%", height: "100%" });
  box.append(canvas);
  let [shown, points, action, frame, sought, lit, highlighted] = [{ arcs: [] }, [], [], [], "", [], []];
  const hot = picture.nodes.flatMap((node, i) => (node.heat > 0 ? [i] : [])).sort((a, b) => picture.nodes[b].heat - picture.nodes[a].heat);
  const isFound = (node) => sought !== "" && picture.nodes[node].name.toLowerCase().includes(sought);
  const move = (change) => {
    points = points.map(change);
    paint();
  };
  canvas.onwheel = (event) => {
    // A pinch on a touchpad arrives as Ctrl and the wheel. The plain wheel scrolls the page.
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      move((point) => between([event.offsetX, event.offsetY], point, event.deltaY < 0 ? 1.25 : 0.8));
    }
  };
  canvas.onpointermove = (event) => {
    if (event.buttons) {
      move(([x, y]) => [x + event.movementX, y + event.movementY]);
    }
    box.title = picture.nodes[points.findIndex((point) => distance(point, [event.offsetX, event.offsetY]) < 8)]?.name ?? "";
  };
  return {
    show,
    showAll() {
      points = fitted(points, [], frame);
      paint();
    },
    find(text) {
      sought = text.toLowerCase();
      const point = points.find((_, node) => isFound(node));
      move(([x, y]) => (!point || isInside(point, frame) ? [x, y] : [x - point[0] + frame[0] / 2, y - point[1] + frame[1] / 2]));
    },
    light(arcs) {
      lit = arcs;
      paint();
    },
  };

  // Opens on the overlay, in the named layout or else in the first where its links can be told apart. Returns the layout's name.
  function show(overlay, wanted) {
    // Highlighted links are part of the map, and not a route to zoom in on.
    highlighted = overlay.highlight ? overlay.arcs : [];
    shown = overlay.highlight ? { arcs: [] } : overlay;
    frame = [box.clientWidth, box.clientHeight];
    const special = picture.nodes.flatMap((node, i) => (node.role === "end" || node.role === "adversary" || node.distrust ? [i] : []));
    action = [...new Set([...shown.arcs.flatMap((arc) => [arc.from, arc.to]), ...special])];
    // A map of the whole network is crowded where nodes stand at their coordinates.
    const whole = picture.heat || overlay.highlight;
    action = whole ? [] : action;
    const names = wanted ? [wanted] : whole ? ["by links"] : Object.keys(picture.layouts);
    const name = names.find((candidate, i) => {
      points = fitted(placesIn(candidate), action, frame);
      const short = shown.arcs.filter((arc) => distance(points[arc.from], points[arc.to]) < frame[0] / 40);
      return i === names.length - 1 || short.length <= shown.arcs.length / (shown.arcs.length > MOST_MOVED ? 1 : 5);
    });
    untangle(points, action, shown.arcs, frame);
    paint();
    return name;
  }

  function placesIn(layout) {
    const places = [...picture.layouts[layout]];
    // A made-up node has no place of its own, so it goes between the nodes that the route joins it to.
    for (let node = places.length; node < picture.nodes.length; node++) {
      const near = shown.arcs.flatMap((arc) => (arc.from === node ? [arc.to] : arc.to === node ? [arc.from] : [])).map((i) => places[i]).filter(Boolean);
      const { middle, size } = bounds(near.length ? near : places.slice(0, 1));
      places.push([middle[0] + size[1] / 3, middle[1] - size[0] / 3]);
    }
    const [from, to] = shown.ends?.length === 2 ? shown.ends : [];
    return layout === "by links" && from !== to ? turned(places, from, to) : places;
  }

  function paint() {
    const acting = new Set(action);
    const lighted = new Set(lit.flatMap((arc) => [arc.from, arc.to]));
    const visible = points.flatMap((point, node) => (isInside(point, frame) && (acting.has(node) || picture.nodes[node].role !== "made-up") ? [node] : []));
    const marked = visible.filter((node) => acting.has(node) || lighted.has(node) || isFound(node));
    const few = shown.arcs.length <= MOST_MOVED;
    const along = (arc) => [0.15, 0.3, 0.5, 0.7, 0.85].map((share) => between(points[arc.from], points[arc.to], share));
    const place = labeller([...marked.slice(0, MOST_LABELS_TRIED).map((node) => points[node]), ...(few ? shown.arcs.flatMap(along) : [])], frame);
    const label = (text, point, gap, needed, kind) => {
      const at = place(point, [6.8 * [...text].length + 4, 15], gap, needed);
      return at ? [svg("text", { x: at[0], y: at[1] + 4, class: kind }, text)] : [];
    };
    const isSpecial = (node) => roleOf(node) !== "plain" || lighted.has(node);
    const name = (node, needed, kind) =>
      label(shortened(picture.nodes[node].name, 24) + (picture.nodes[node].distrust ? ` (distrust ${picture.nodes[node].distrust})` : ""), points[node], 9, needed, kind);
    const named = marked.filter((node) => detailed || isSpecial(node) || points.length <= 12).sort((a, b) => isSpecial(b) - isSpecial(a));
    canvas.replaceChildren(
      svg("path", { class: "links", d: picture.links.map(([from, to]) => `M${points[from]}L${points[to]}`).join("") }),
      ...picture.links.filter(([from, , ways]) => ways === 1 && visible.length <= MOST_LABELS && isInside(points[from], frame))
        .map(([from, to]) => arrow(points[from], points[to], "one-way", 1, 5)),
      svg("path", { class: "nodes", "stroke-width": visible.length > MOST_LABELS ? 5 : 9, d: visible.map((node) => `M${points[node]}h0`).join("") }),
      svg("g", { class: "highlight" }, ...highlighted.map((arc) => svg("path", { "stroke-width": 1 + 7 * arc.share, d: `M${points[arc.from]}L${points[arc.to]}` }))),
      svg("g", { class: "heat" }, ...hot.map((node) => svg("circle", { cx: points[node][0], cy: points[node][1], r: 4 + 8 * picture.nodes[node].heat, fill: `hsl(${45 - 45 * picture.nodes[node].heat} 90% ${65 - 23 * picture.nodes[node].heat}%)` })).reverse()),
      ...hot.slice(0, MOST_HEAT_LABELS).filter((node) => isInside(points[node], frame))
        .flatMap((node) => label(`${shortened(picture.nodes[node].name, 24)}: ${picture.nodes[node].label}`, points[node], 14, true, "name")),
      svg("g", {}, ...lit.map((arc) => arrow(points[arc.from], points[arc.to], "lit", 11, 0))),
      shown.arcs.reduce((group, arc) => fill(group, {}, [arrow(points[arc.from], points[arc.to], "arc " + (arc.tone ?? ""), 0.6 + (few ? 2.6 : 1.4) * arc.share, few ? 8 : 3)]), svg("g")),
      marked.reduce((group, node) => fill(group, {}, [symbol(node, few)]), svg("g")),
      ...named.slice(0, MOST_LABELS_TRIED).flatMap((node) => name(node, roleOf(node) !== "plain" || (few && acting.has(node)), "name " + roleOf(node))),
      ...shown.arcs.filter((arc) => detailed && few && arc.label)
        .flatMap((arc) => label(arc.label, between(points[arc.from], points[arc.to], 0.5), 5, true, "metric " + (arc.tone ?? ""))),
      ...(visible.length <= (detailed ? MOST_LABELS : 12) ? visible.filter((node) => !marked.includes(node) && !hot.slice(0, MOST_HEAT_LABELS).includes(node)) : [])
        .flatMap((node) => name(node, points.length <= 12, "other")));
  }

  function roleOf(node) {
    return isFound(node) ? "found" : shown.scanned?.includes(node) ? "adversary"
      : picture.nodes[node].role ?? (shown.ends?.includes(node) ? "end" : picture.nodes[node].distrust ? "distrusted" : "plain");
  }

  function symbol(node, large) {
    const [x, y] = points[node];
    const attributes = { class: `node ${roleOf(node)} ${picture.nodes[node].distrust ? "ringed" : ""}`, "data-node": node };
    return roleOf(node) === "adversary"
      ? svg("path", { ...attributes, d: `M${x} ${y - 10}l10 10l-10 10l-10 -10z` })
      : svg("circle", { ...attributes, cx: x, cy: y, r: roleOf(node) !== "plain" ? 7 : large ? 5.5 : 2.5 });
  }
}

function networkKeys(picture, shown) {
  const has = (role) => picture.nodes.some((node) => node.role === role);
  const toned = (tone) => shown.arcs.some((arc) => arc.tone === tone);
  return [
    [(has("end") && !picture.heat) || shown.ends, "end", "source or target"],
    [has("adversary"), "adversary", "adversary"],
    [picture.nodes.some((node) => node.distrust), "distrusted", "distrusted"],
    [picture.heat, "hot", `larger and redder: ${picture.heat}`],
    [shown.highlight, "scanned", shown.highlight],
    [shown.key, "arc", shown.key],
    [toned("wrong"), "wrong", "a link whose metric is believed wrongly"],
    [toned("false"), "false", "dashed: no such link"],
    [shown.scanned?.length || toned("scanned"), "scanned", "watched by the attacker"],
  ].filter(([present]) => present).map(([, kind, text]) => html("span", { class: "key " + kind }, html("span", {}, text)));
}
