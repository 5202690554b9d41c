// A sweep's means and confidence intervals: one setting along the axis, and a line for each choice of the others.
"use strict";

const PALETTE = ["#0969da", "#cf222e", "#1a7f37", "#8250df", "#bf8700", "#1b7c83", "#bf3989", "#57606a"];

function drawSweep(section, sweep) {
  const figures = Object.keys(sweep.units);
  const distinct = (name) => [...new Set(sweep.points.map((point) => point.values[name] ?? ""))];
  const names = [...sweep.names].sort((a, b) => distinct(b).length - distinct(a).length);
  const flat = (name) => new Set(sweep.points.map((point) => point.figures[name]?.mean)).size < 2;
  for (const first of sweep.shown.filter((name) => figures.includes(name)).sort((a, b) => flat(a) - flat(b))) {
    const figure = chooser("Figure", figures, paint);
    const axis = chooser("Along the axis", names, chooseLines);
    const filters = new Map(names.map((name) => [name, chooser(name, [`every ${name}`, ...distinct(name).map((value) => `${name} ${value}`)], paint)]));
    figure.selectedIndex = figures.indexOf(first);
    const box = html("div", { class: "chart" });
    section.append(html("div", { class: "controls" }, figure, axis, ...filters.values()), box, html("p", { class: "hint" }, sweep.hint ?? "Means over the seeds. Bars are 95% confidence intervals, which need two seeds or more. A hollow triangle is a mean that leaves runs out."));
    const chart = chartIn(box);
    chooseLines();

    // Holds the last settings at their first value, until every line that is left can have a colour of its own.
    function chooseLines() {
      let lines = 1;
      for (const name of sweep.names) {
        const along = name === names[axis.selectedIndex];
        lines *= along ? 1 : distinct(name).length;
        filters.get(name).hidden = along || distinct(name).length < 2;
        filters.get(name).selectedIndex = !along && lines > PALETTE.length ? 1 : 0;
      }
      paint();
    }

    function paint() {
      const along = names[axis.selectedIndex] ?? "";
      const held = names.filter((name) => filters.get(name).selectedIndex > 0);
      const points = sweep.points.filter((point) => held.every((name) => point.values[name] === distinct(name)[filters.get(name).selectedIndex - 1]));
      const chosen = { ...sweep, points, names: sweep.names.filter((name) => !held.includes(name)) };
      chart.setOption(sweepPlot(chosen, figures[figure.selectedIndex], along, sweepAxis(along, distinct(along))), true);
    }
  }
}

// Values with one unit go on a scale, a logarithmic one if they span far. Others go side by side.
function sweepAxis(name, values) {
  const parts = values.map((value) => /^(-?[\d.]+(?:e-?\d+)?)([a-z%/]*)$/i.exec(value));
  const numbers = parts.map((part) => Number(part?.[1]));
  const far = Math.max(...numbers) >= 100 * Math.min(...numbers.filter((number) => number > 0));
  if (values.length < 2 || numbers.some(isNaN) || parts.some((part) => part[2] !== parts[0][2]) || (far && Math.min(...numbers) <= 0)) {
    return { option: { type: "category", data: values, name }, at: (value) => values.indexOf(value), named: numbers.some(isNaN) };
  }
  return { option: { type: far ? "log" : "value", scale: true, name: withUnit(name, parts[0][2]) }, at: (value) => numbers[values.indexOf(value)] };
}

function withUnit(name, unit) {
  return unit ? `${name} (${unit})` : name;
}

// Means that span far go on a logarithmic scale. An interval is cut off where the figure cannot go, as above 100%.
function figureScale(means, unit) {
  const [least, most] = [Math.min(...means), Math.max(...means)];
  if (unit.name !== "%" && least > 0 && most >= 100 * least) {
    return { type: "log", low: 10 ** Math.floor(Math.log10(least)), high: Infinity };
  }
  return { type: "value", low: least < 0 ? -Infinity : 0, high: unit.name === "%" && most <= 100 ? 100 : Infinity };
}

function sweepPlot(sweep, figure, along, axis) {
  const unit = sweep.units[figure];
  const lines = new Map();
  const points = sweep.points.filter((point) => point.figures[figure]);
  const scale = figureScale(points.map((point) => unit.scale * point.figures[figure].mean), unit);
  for (const point of points) {
    const name = sweep.names.filter((other) => other !== along).map((other) => `${other} ${point.values[other]}`).join(", ");
    const mean = unit.scale * point.figures[figure].mean;
    const played = point.runs + point["no-verdict"];
    const partial = point.figures[figure].runs < played;
    const margin = unit.scale * (point.figures[figure].margin ?? 0);
    const text = `${along} ${point.values[along] ?? ""} ${name}: ${+mean.toPrecision(4)}${unit.name}` + (margin ? ` ± ${+margin.toPrecision(2)}` : "") + (partial ? `, from ${point.figures[figure].runs} of ${played} runs` : "");
    lines.set(name, [...(lines.get(name) ?? []), { value: [axis.at(point.values[along] ?? ""), mean, Math.max(scale.low, mean - margin), Math.min(scale.high, mean + margin)], text, symbol: partial ? "emptyTriangle" : "circle", symbolSize: partial ? 12 : 7 }]);
  }
  const series = [...lines].flatMap(([name, data], i) => {
    const common = { name, data: data.sort((a, b) => a.value[0] - b.value[0]), color: PALETTE[i % PALETTE.length] };
    return [
      // A line between two names would suggest values in between.
      { ...common, type: !axis.named ? "line" : lines.size > 1 ? "scatter" : "bar", barMaxWidth: 90, label: { show: axis.named && lines.size === 1 && data.length <= 12, position: "top", formatter: (item) => +item.value[1].toPrecision(3) + unit.name }, encode: { x: 0, y: 1 } },
      { ...common, type: "custom", encode: { x: 0, y: [2, 3] }, renderItem: (_, api) => intervalBar(api, common.color), silent: true },
    ];
  });
  return {
    animation: false,
    grid: { left: 90, right: 40, top: lines.size > 3 ? 70 : 50, bottom: 55 },
    legend: { show: lines.size > 1, type: lines.size > PALETTE.length ? "scroll" : "plain", top: 10 },
    tooltip: { formatter: (item) => html("span", {}, item.data.text) },
    xAxis: { ...axis.option, nameLocation: "middle", nameGap: 30 },
    yAxis: { type: scale.type, name: withUnit(figure, unit.name), nameLocation: "middle", nameGap: 60 },
    series,
  };
}

function intervalBar(api, stroke) {
  const [[x, low], [, high]] = [2, 3].map((end) => api.coord([api.value(0), api.value(end)]));
  const points = [[x - 4, low], [x + 4, low], [x, low], [x, high], [x - 4, high], [x + 4, high]];
  return { type: "polyline", shape: { points }, style: { stroke, fill: "none" }, invisible: low === high };
}
