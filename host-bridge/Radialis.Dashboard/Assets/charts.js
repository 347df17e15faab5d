"use strict";

// The charts of the Trends, Calibration and Stand-ups views. The Day view's is in zoom.js.

const pressures = [
  { name: "SBP", key: "sbp", hue: "orange" },
  { name: "DBP", key: "dbp", hue: "blue" },
];

const dayParts = [
  { key: "awake", dash: "solid", symbol: "circle" },
  { key: "asleep", dash: "dot", symbol: "diamond-open" },
];

// Up to this many periods, each has its own label on the axis.
const mostLabelledPeriods = 8;

function trendTrace(periods, part, pressure) {
  return {
    name: `${pressure.name} ${part.key}`,
    x: periods.map((period) => period.date),
    y: periods.map((period) => period[part.key]?.mean[pressure.key] ?? null),
    mode: "lines+markers",
    line: { color: colour(pressure.hue), dash: part.dash, width: 1.6 },
    marker: { symbol: part.symbol, size: 8 },
    yhoverformat: ".0f",
  };
}

function showTrend(box, periods) {
  const traces = dayParts.flatMap((part) => pressures.map((pressure) => trendTrace(periods, part, pressure)));
  plot(box, traces, {
    xaxis: { type: periods.length > mostLabelledPeriods ? "date" : "category" },
    yaxis: { title: { text: "mmHg" }, fixedrange: true },
    hovermode: "x unified",
  });
}

// A reading's three marks stand a little apart, so that none hides another.
const cuffMarks = [
  { name: "Cuff", key: "cuff", symbol: "diamond", hue: "ink", shift: 0 },
  { name: "Device said", key: "estimated", symbol: "circle", hue: "orange", shift: -0.12 },
  { name: "Last cuff", key: "held", symbol: "square-open", hue: "blue", shift: 0.12 },
];

const cuffLabelWidthPx = 110;

// Every SBP, and then every DBP.
function cuffMarkTrace(readings, { name, key, symbol, hue, shift }) {
  const places = readings.map((_, i) => i + shift);
  const values = (pressure) => readings.map((reading) => reading[key]?.[pressure] ?? null);
  return {
    name,
    mode: "markers",
    marker: { symbol, size: 10, color: colour(hue) },
    hovertemplate: "%{y:.0f}",
    x: [...places, ...places],
    y: [...values("sbp"), ...values("dbp")],
  };
}

// The readings are evenly spaced, and as many as fit are labelled with their times.
function showCuffs(box, readings) {
  const labelEvery = Math.ceil((readings.length * cuffLabelWidthPx) / box.clientWidth);
  const tickvals = [...readings.keys()].filter((i) => i % labelEvery === 0);
  const labelalias = Object.fromEntries(readings.map((reading, i) => [i, reading.name.replace(", ", "<br>")]));
  const traces = cuffMarks.map((mark) => cuffMarkTrace(readings, mark));
  plot(box, traces, {
    xaxis: { tickvals, labelalias, tickangle: 0 },
    yaxis: { title: { text: "SBP and DBP, mmHg" }, fixedrange: true },
  });
}

// The estimates are drawn faintly, since a level line is no evidence against a fall.
const standUpLines = [
  { name: "SBP, estimated", key: "sbp", hue: "orange", yaxis: "y", symbol: "circle", opacity: 0.45 },
  { name: "DBP, estimated", key: "dbp", hue: "blue", yaxis: "y", symbol: "square", opacity: 0.45 },
  { name: "Heart rate", key: "heart_rate", hue: "green", yaxis: "y2", symbol: "diamond", opacity: 1 },
];

const longestBeatGapS = 4;
const sustainedFallMmHg = 20;

// Puts a beat with no values after each gap, which breaks the lines there.
function withBreaks(curve) {
  return curve.flatMap((beat, i) => {
    const followsGap = i > 0 && beat.time_s - curve[i - 1].time_s > longestBeatGapS;
    return followsGap ? [{ time_s: beat.time_s }, beat] : [beat];
  });
}

function standUpTrace(beats, { name, key, hue, yaxis, symbol, opacity }) {
  return {
    name,
    x: beats.map((beat) => beat.time_s),
    y: beats.map((beat) => beat[key] ?? null),
    yaxis,
    opacity,
    mode: "lines+markers",
    line: { color: colour(hue), width: 1.4 },
    marker: { size: 4, symbol },
  };
}

// Every SBP, and then every DBP.
function standUpCuffTrace(cuff) {
  const timesS = cuff.map((reading) => reading.time_s);
  return {
    name: "Cuff",
    x: [...timesS, ...timesS],
    y: [...cuff.map((reading) => reading.sbp), ...cuff.map((reading) => reading.dbp)],
    mode: "markers",
    marker: { symbol: "diamond", size: 12, color: colour("ink") },
  };
}

function dashedRule(text, place) {
  return {
    type: "line",
    line: { color: colour("soft"), width: 1, dash: "dash" },
    label: { text, textposition: "middle", textangle: 0, font: { size: 11 } },
    ...place,
  };
}

// The moment of standing up. The limit is drawn only below a cuff's lying SBP, since it is for the cuff's readings.
function standUpRules(lying) {
  const level = (mmHg) => ({ xref: "paper", x0: 0, x1: 1, y0: mmHg, y1: mmHg });
  const rules = [dashedRule("", { x0: 0, x1: 0, yref: "paper", y0: 0, y1: 1 })];
  if (lying) {
    rules.push(dashedRule(`${sustainedFallMmHg} below lying`, level(lying.sbp - sustainedFallMmHg)));
  }

  return rules;
}

function showStandUp(box, { curve, cuff, lying }) {
  const beats = withBreaks(curve);
  const traces = [...standUpLines.map((line) => standUpTrace(beats, line)), standUpCuffTrace(cuff)];
  plot(box, traces, {
    xaxis: { title: { text: "Seconds from standing up" }, anchor: "y2" },
    yaxis: { title: { text: "mmHg" }, domain: [0.33, 1], fixedrange: true },
    yaxis2: { title: { text: "Pulse" }, domain: [0, 0.28], fixedrange: true },
    shapes: standUpRules(lying),
  });
}

// By the Kind of their ChartBox.
const chartKinds = { day: showDay, trend: showTrend, cuff: showCuffs, stand: showStandUp };

function showCharts() {
  for (const box of document.querySelectorAll("[data-chart]")) {
    const showChart = chartKinds[box.dataset.chart];
    showChart(box, chartData(box));
  }
}
