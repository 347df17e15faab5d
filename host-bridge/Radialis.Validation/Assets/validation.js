"use strict";

// Draws the plots in each section of the validation's page, from the data that the section holds.

const blue = "#1565c0";
const paleBlue = "rgba(21, 101, 192, 0.13)";
const grey = "#5f6b7a";
const black = "#111";

// A 95 % interval reaches this many SDs either way.
const intervalSds = 1.96;

// With more points than this, they are drawn faint.
const mostBoldPoints = 200;

const shortestIdentityMmHg = 5;

function draw(element, traces, { title = "", xTitle, yTitle, ...moreLayout }) {
  const layout = {
    title: { text: title, font: { size: 14 } },
    xaxis: { title: { text: xTitle }, zeroline: false },
    yaxis: { title: { text: yTitle }, zeroline: false },
    margin: { l: 55, r: 15, t: 40, b: 45 },
    showlegend: false,
    ...moreLayout,
  };
  Plotly.react(element, traces, layout, { responsive: true, displayModeBar: false });
}

// One pressure of one subject: the reference, the estimate with its interval, and the held reading.
function courseTraces({ minutes, reference, held, estimate, sd }, showlegend) {
  const trace = (name, y, style) => ({ x: minutes, y, name, legendgroup: name, showlegend, mode: "lines", ...style });
  const edge = (side) => estimate.map((value, i) => (value === null ? null : value + side * intervalSds * sd[i]));
  const band = { line: { width: 0 }, hoverinfo: "skip", connectgaps: true };
  const marked = (marker, line) => ({ mode: "lines+markers", marker, line });
  return [
    trace("95 % interval", edge(-1), { ...band, showlegend: false }),
    trace("95 % interval", edge(+1), { ...band, fill: "tonexty", fillcolor: paleBlue }),
    trace("Holding the cuff", held, { line: { color: grey, dash: "dash", width: 1.5 } }),
    trace("Reference", reference, marked({ size: 4 }, { color: black, width: 1.5 })),
    trace("Estimate", estimate, marked({ size: 5, symbol: "diamond" }, { color: blue, width: 2 })),
  ];
}

// One subject through time. SBP and DBP look alike, so only the first is in the legend.
function drawCourse(element, data, subjectIndex) {
  const traces = Object.values(data).flatMap(({ subjects }, i) => courseTraces(subjects[subjectIndex], i === 0));
  draw(element, traces, {
    xTitle: "Minutes",
    yTitle: "SBP and DBP, mmHg",
    showlegend: true,
    legend: { orientation: "h", y: 1.12 },
  });
}

// A window with no estimate scores as holding the cuff.
function scoredPoints({ name, reference, held, estimate }) {
  return reference.map((truth, i) => ({ name, truth, held: held[i], scored: estimate[i] ?? held[i] }));
}

function scatterTrace(points, xOf, yOf) {
  return {
    x: points.map(xOf),
    y: points.map(yOf),
    text: points.map((point) => point.name),
    mode: "markers",
    marker: { size: 4, color: blue, opacity: points.length > mostBoldPoints ? 0.35 : 0.9 },
  };
}

function drawChanges(element, pressure, points) {
  const trueChange = (point) => point.truth - point.held;
  const estimatedChange = (point) => point.scored - point.held;
  const reach = points.reduce((most, point) => Math.max(most, Math.abs(trueChange(point))), shortestIdentityMmHg);
  const identity = {
    x: [-reach, reach],
    y: [-reach, reach],
    mode: "lines",
    line: { color: grey, dash: "dash", width: 1 },
    hoverinfo: "skip",
  };
  draw(element, [scatterTrace(points, trueChange, estimatedChange), identity], {
    title: `${pressure}: change from the cuff`,
    xTitle: "True, mmHg",
    yTitle: "Estimated, mmHg",
  });
}

function levelLine(y, dash) {
  return { type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line: { color: grey, width: 1, dash } };
}

// The levels are the lower limit of agreement, the mean error and the upper limit.
function drawAgreement(element, pressure, points, levels) {
  const mean = (point) => (point.truth + point.scored) / 2;
  const error = (point) => point.scored - point.truth;
  const [, meanError] = levels;
  const shapes = levels.filter((y) => y !== null).map((y) => levelLine(y, y === meanError ? "solid" : "dash"));
  draw(element, [scatterTrace(points, mean, error)], {
    title: `${pressure}: Bland-Altman`,
    xTitle: "Mean of the two, mmHg",
    yTitle: "Error, mmHg",
    shapes,
  });
}

// Returns what draws them, to be called once every box knows its width.
function addScatters(container, pressure, { lines, subjects }) {
  const points = subjects.flatMap(scoredPoints);
  const changesBox = container.appendChild(document.createElement("div"));
  const agreementBox = container.appendChild(document.createElement("div"));
  return () => {
    drawChanges(changesBox, pressure, points);
    drawAgreement(agreementBox, pressure, points, lines);
  };
}

function showSection(section) {
  const data = JSON.parse(section.querySelector("script").textContent);
  const subjectList = section.querySelector("select");
  const showCourse = () => drawCourse(section.querySelector(".course"), data, subjectList.selectedIndex);
  subjectList.addEventListener("change", showCourse);
  showCourse();

  const grid = section.querySelector(".plots");
  const drawings = Object.entries(data).map(([pressure, series]) => addScatters(grid, pressure, series));
  drawings.forEach((drawScatters) => drawScatters());
}

document.querySelectorAll("section").forEach(showSection);
