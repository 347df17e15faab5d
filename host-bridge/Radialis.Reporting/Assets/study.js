"use strict";

// Shows a study's result, in the Bench view or on a saved page. It needs theme.js.

// Each trace differs in dash or symbol too, so that colour is never the only cue.
const traceLooks = [
  { hue: "blue", symbol: "square", dash: "longdash" },
  { hue: "orange", symbol: "circle", dash: "dash" },
  { hue: "green", symbol: "x", dash: "dot" },
  { hue: "ink", symbol: "diamond", dash: "dashdot" },
];

// With more points than this, they are drawn small and faint.
const mostBoldPoints = 150;

// Keeps the name of a pulse's landmark off its curve.
function labelPosition(label) {
  if (/start|notch/.test(label)) {
    return "bottom center";
  }

  return /percussion/.test(label) ? "top center" : "top right";
}

function traceMode({ style, labels }) {
  if (style !== "points") {
    return "lines";
  }

  return labels ? "markers+text" : "markers";
}

function styledTrace(trace, index) {
  const { name, x, y, style, labels } = trace;
  const { hue, symbol, dash } = traceLooks[index % traceLooks.length];
  const isCrowded = x.length > mostBoldPoints;
  const unlabelledSize = isCrowded ? 3 : 6;
  return {
    x,
    y,
    name: plain(name),
    text: labels?.map(plain),
    cliponaxis: !labels,
    textposition: labels?.map(labelPosition),
    mode: traceMode(trace),
    line: { color: colour(hue), width: 1.7, dash: style === "dashed" ? dash : "solid" },
    marker: { color: colour(hue), symbol, size: labels ? 9 : unlabelledSize, opacity: isCrowded ? 0.5 : 1 },
  };
}

function drawTraces(canvas, { x_title, y_title }, traces) {
  const unlabelled = traces.filter((trace) => !trace.labels);
  plot(canvas, traces.map(styledTrace), {
    xaxis: { title: { text: plain(x_title) } },
    yaxis: { title: { text: plain(y_title) } },
    showlegend: unlabelled.length > 1,
  });
}

// Adds a slider that steps through a plot's frames. Returns what draws the chosen one.
function addFrameSlider(figure, canvas, studyPlot) {
  const { frames } = studyPlot;
  const label = addElement(figure, "label");
  label.hidden = frames.length === 1;

  const slider = addElement(label, "input");
  Object.assign(slider, { type: "range", min: 0, max: frames.length - 1, value: 0 });
  const frameName = addElement(label, "span");

  function drawFrame() {
    const frame = frames[slider.value];
    frameName.textContent = frame.name;
    drawTraces(canvas, studyPlot, frame.traces);
  }

  slider.oninput = drawFrame;
  return drawFrame;
}

// Returns what draws it, to be called once every box knows its width.
function addPlot(parent, studyPlot) {
  const figure = addElement(parent, "figure", "", studyPlot.is_wide ? "wide" : "");
  addElement(figure, "figcaption", studyPlot.title);
  const canvas = addElement(figure, "div", "", "canvas");
  if (studyPlot.frames.length > 0) {
    return addFrameSlider(figure, canvas, studyPlot);
  }

  return () => drawTraces(canvas, studyPlot, studyPlot.traces);
}

function addRow(table, cellTag, cells) {
  const row = addElement(table, "tr");
  for (const cell of cells) {
    addElement(row, cellTag, cell);
  }
}

function addTable(parent, { title, headings, rows }) {
  const scroller = addElement(parent, "div", "", "scroll");
  scroller.tabIndex = 0;
  const table = addElement(scroller, "table");
  addElement(table, "caption", title);
  addRow(table, "th", headings);
  for (const cells of rows) {
    addRow(table, "td", cells);
  }
}

function showResult({ failure, lines, notes, tables, plots }) {
  const result = document.getElementById("result");
  result.querySelectorAll(".canvas").forEach((canvas) => Plotly.purge(canvas));
  result.replaceChildren();

  const summary = [failure, ...lines].filter(Boolean);
  summary.forEach((line, i) => addElement(result, "p", line, i === 0 ? "lead" : ""));

  const grid = addElement(result, "div", "", "figures");
  const filledPlots = plots.filter(({ traces, frames }) => traces.length + frames.length > 0);
  const drawings = filledPlots.map((studyPlot) => addPlot(grid, studyPlot));

  tables.forEach((table) => addTable(result, table));
  notes.forEach((note) => addElement(result, "p", note));
  drawings.forEach((draw) => draw());
}
