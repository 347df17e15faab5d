"use strict";

// Each trace differs in dash or symbol too, so that colour is never the only cue.
const colours = ["blue", "orange", "green", "ink"];
const symbols = ["square", "circle", "x", "diamond"];
const dashes = ["longdash", "dash", "dot", "dashdot"];

function drawTraces(element, { x_title, y_title }, traces) {
  const styled = traces.map(({ name, x, y, style, labels }, i) => ({
    x, y, name: plain(name), text: labels?.map(plain), cliponaxis: !labels,
    textposition: labels?.map(label => /start|notch/.test(label) ? "bottom center" : /percussion/.test(label) ? "top center" : "top right"),
    mode: style !== "points" ? "lines" : labels ? "markers+text" : "markers",
    line: { color: colour(colours[i % 4]), width: 1.7, dash: style === "dashed" ? dashes[i % 4] : "solid" },
    marker: { color: colour(colours[i % 4]), symbol: symbols[i % 4], size: labels ? 9 : x.length > 150 ? 3 : 6, opacity: x.length > 150 ? 0.5 : 1 },
  }));
  plot(element, styled, {
    xaxis: { title: { text: plain(x_title) } },
    yaxis: { title: { text: plain(y_title) } },
    showlegend: traces.filter(trace => !trace.labels).length > 1,
  });
}

// Returns what draws it, to be called once every box knows its width.
function addPlot(parent, plot) {
  const figure = add(parent, "figure", "", plot.is_wide ? "wide" : "");
  add(figure, "figcaption", plot.title);
  const canvas = add(figure, "div", "", "canvas");
  if (plot.frames.length === 0) {
    return () => drawTraces(canvas, plot, plot.traces);
  }

  const label = add(figure, "label");
  const slider = Object.assign(add(label, "input"), { type: "range", min: 0, max: plot.frames.length - 1, value: 0 });
  const name = add(label, "span");
  label.hidden = plot.frames.length === 1;
  slider.oninput = () => {
    name.textContent = plot.frames[slider.value].name;
    drawTraces(canvas, plot, plot.frames[slider.value].traces);
  };
  return slider.oninput;
}

function addTable(parent, { title, headings, rows }) {
  const table = add(Object.assign(add(parent, "div", "", "scroll"), { tabIndex: 0 }), "table");
  add(table, "caption", title);
  [headings, ...rows].forEach((cells, i) => {
    const row = add(table, "tr");
    cells.forEach(cell => add(row, i === 0 ? "th" : "td", cell));
  });
}

function showResult({ failure, lines, notes, tables, plots }) {
  const result = document.getElementById("result");
  result.querySelectorAll(".canvas").forEach(canvas => Plotly.purge(canvas));
  result.replaceChildren();
  [failure, ...lines].filter(Boolean).forEach((line, i) => add(result, "p", line, i === 0 ? "lead" : ""));
  const grid = add(result, "div", "", "figures");
  const drawings = plots.filter(plot => plot.traces.length + plot.frames.length > 0).map(plot => addPlot(grid, plot));
  tables.forEach(table => addTable(result, table));
  notes.forEach(note => add(result, "p", note));
  drawings.forEach(draw => draw());
}
