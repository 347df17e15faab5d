"use strict";

// Draws a DayChart: four panels over one time axis. It needs theme.js and time-axis.js.

// The places in each of a day's points. A point of nothing but a time breaks the lines.
const columns = { time: 0, sbp: 1, dbp: 2, sbpError: 3, dbpError: 4, heartRate: 5, height: 6 };

const sbpLine = { name: "SBP", column: columns.sbp, errorColumn: columns.sbpError, hue: "orange", yaxis: "y" };
const dbpLine = { name: "DBP", column: columns.dbp, errorColumn: columns.dbpError, hue: "blue", yaxis: "y" };
const heartRateLine = { name: "Heart rate", column: columns.heartRate, hue: "green", yaxis: "y2" };
const heightLine = { name: "Wrist, cm", column: columns.height, hue: "violet", yaxis: "y3" };

// The rows of the lowest panel.
const lanes = { events: 0, sleep: 1, posture: 2, gaps: 3, rhythm: 4 };

// Each kind of band has its own hatching or thickness in its row, so that colour is never the only cue.
const bandStyles = {
  Lying: { hue: "violet", hatching: "-" },
  Upright: { hue: "green", hatching: "" },
  Walking: { hue: "orange", hatching: "|" },
  Asleep: { hue: "blue", hatching: "" },
  Moving: { hue: "soft", hatching: "" },
  "No ECG": { hue: "red", hatching: "x" },
  "No pulse signal": { hue: "red", hatching: "\\" },
  "Not calibrated": { hue: "orange", hatching: "+" },
  "Poor signal": { hue: "red", hatching: "." },
  "Not worn, or off": { hue: "soft", hatching: "/" },
  "Regular rhythm": { hue: "green", hatching: "", thickness: 0.2 },
  "Briefly uneven": { hue: "soft", hatching: "", thickness: 0.5 },
  "Irregular rhythm": { hue: "red", hatching: "" },
};
const otherBandStyle = { hue: "soft", hatching: "." };

// With more marks of one kind than this, they are drawn small.
const mostLargeMarks = 80;

const isBeatByBeat = (day) => day.step_s === 0;
const valueAt = (point, column) => point[column] ?? null;

// Each beat has a marker. A mean has one only if it has no neighbour, since no line would show it then.
function markerSizes(day, values) {
  return values.map((_, i) => {
    if (isBeatByBeat(day)) {
      return 4;
    }

    const neighbour = values[i - 1] ?? values[i + 1] ?? null;
    return neighbour === null ? 3 : 0;
  });
}

function pointText(day, point, { name, column, errorColumn }) {
  const time = clockText(day, point[columns.time], isBeatByBeat(day));
  const error = errorColumn ? ` ± ${Math.round(point[errorColumn])}` : "";
  return `${time} ${name} ${Math.round(point[column])}${error}`;
}

function lineTrace(day, line) {
  const values = day.points.map((point) => valueAt(point, line.column));
  return {
    name: line.name,
    x: day.points.map((point) => valueAt(point, columns.time)),
    y: values,
    yaxis: line.yaxis,
    mode: "lines+markers",
    showlegend: false,
    line: { color: colour(line.hue), width: 1.4 },
    marker: { size: markerSizes(day, values), line: { width: 0 }, opacity: 1 },
    text: day.points.map((point) => pointText(day, point, line)),
    hoverinfo: "text",
  };
}

// The unbroken runs of points that have a value in a column.
function runsOf(points, column) {
  const runs = [[]];
  for (const point of points) {
    if (valueAt(point, column) === null) {
      runs.push([]);
    } else {
      runs.at(-1).push(point);
    }
  }

  return runs.filter((run) => run.length > 0);
}

// The upper (+1) or lower (-1) edge of a run's error band. It reaches half a step past each end.
function bandEdge(run, { column, errorColumn }, side, stepS) {
  const corners = run.map((point) => ({ x: point[columns.time], y: point[column] + side * point[errorColumn] }));
  const first = corners[0];
  const last = corners.at(-1);
  return [{ x: first.x - stepS / 2, y: first.y }, ...corners, { x: last.x + stepS / 2, y: last.y }];
}

// The band is one closed shape for each run of values, so that it never spans a gap.
function errorBandTrace(day, line) {
  const outline = runsOf(day.points, line.column).flatMap((run) => {
    const upper = bandEdge(run, line, +1, day.step_s);
    const lower = bandEdge(run, line, -1, day.step_s);
    return [...upper, ...lower.toReversed(), { x: null, y: null }];
  });
  return {
    x: outline.map((corner) => corner.x),
    y: outline.map((corner) => corner.y),
    yaxis: line.yaxis,
    mode: "none",
    fill: "toself",
    fillcolor: faded(line.hue, 0.17),
    hoverinfo: "skip",
    showlegend: false,
  };
}

function bandTrace(day, lane, name, bands) {
  const { hue, hatching, thickness = 0.75 } = bandStyles[name] ?? otherBandStyle;
  const pattern = { shape: hatching, size: 5, solidity: 0.4, fillmode: "overlay", fgcolor: colour(hue), fgopacity: 1 };
  return {
    type: "bar",
    orientation: "h",
    name,
    yaxis: "y4",
    width: thickness,
    y: bands.map(() => lane),
    base: bands.map((band) => band.from),
    x: bands.map((band) => band.until - band.from),
    marker: { color: faded(hue, hatching ? 0.3 : 0.75), line: { width: 0 }, pattern },
    hovertext: bands.map((band) => `${name}, ${clockText(day, band.from)} to ${clockText(day, band.until)}`),
    hoverinfo: "text",
  };
}

// One trace for each kind of band, so that each has its entry in the legend.
function laneTraces(day, lane, bands) {
  const names = [...new Set(bands.map((band) => band.name))];
  return names.map((name) => {
    const bandsOfKind = bands.filter((band) => band.name === name);
    return bandTrace(day, lane, name, bandsOfKind);
  });
}

// Breaks a label into lines of up to 50 characters, at spaces where it can.
function wrapped(text) {
  const lines = text.match(/.{1,50}(\s|$)|.{50}/gsu) ?? [];
  return lines.map(plain).join("<br>");
}

function markTrace(day, marks, { name, symbol, hue }) {
  const size = marks.length > mostLargeMarks ? 5 : 10;
  return {
    name,
    mode: "markers",
    x: marks.map((mark) => mark.time),
    y: marks.map(() => lanes.events),
    yaxis: "y4",
    cliponaxis: false,
    marker: { symbol, size, color: colour(hue), line: { color: colour("paper"), width: 1 } },
    text: marks.map((mark) => `${clockText(day, mark.time)} ${wrapped(mark.text)}`),
    hoverinfo: "text",
  };
}

const episodesOf = (day) => (day.rhythm ?? []).filter((band) => band.name === "Irregular rhythm");

// An episode of two minutes is thinner than a line, so each has a mark on its band too.
function episodeTrace(day) {
  const marks = episodesOf(day).map((band) => ({
    time: (Math.max(band.from, day.from) + Math.min(band.until, day.until)) / 2,
    text: `is in an episode of irregular rhythm, ${clockText(day, band.from)} to ${clockText(day, band.until)}`,
  }));
  const trace = markTrace(day, marks, { name: "Episode", symbol: "star", hue: "ink" });
  return { ...trace, y: marks.map(() => lanes.rhythm) };
}

const hasValues = (day, column) => day.points.some((point) => valueAt(point, column) !== null);

// Each cuff reading is marked twice among the pressures: at its SBP and at its DBP. With no pressures, it is an event.
function cuffTrace(day, cuffs, style) {
  if (!hasValues(day, columns.sbp)) {
    return markTrace(day, cuffs, style);
  }

  const sbps = cuffs.map((cuff) => cuff.sbp);
  const dbps = cuffs.map((cuff) => cuff.dbp);
  return { ...markTrace(day, [...cuffs, ...cuffs], style), y: [...sbps, ...dbps], yaxis: "y" };
}

function cuffTraces(day) {
  const used = day.cuffs.filter((cuff) => cuff.is_used);
  const unused = day.cuffs.filter((cuff) => !cuff.is_used);
  return [
    cuffTrace(day, used, { name: "Cuff", symbol: "diamond", hue: "ink" }),
    cuffTrace(day, unused, { name: "Cuff, not used", symbol: "diamond-open", hue: "ink" }),
  ];
}

function pressureTraces(day) {
  const lines = hasValues(day, columns.sbp) ? [sbpLine, dbpLine] : [];
  return lines.flatMap((line) => [errorBandTrace(day, line), lineTrace(day, line)]);
}

function dayTraces(day) {
  return [
    ...pressureTraces(day),
    lineTrace(day, heartRateLine),
    lineTrace(day, heightLine),
    ...cuffTraces(day),
    markTrace(day, day.stand_ups, { name: "Stand-up", symbol: "triangle-up", hue: "soft" }),
    markTrace(day, day.notes, { name: "Note", symbol: "square", hue: "blue" }),
    markTrace(day, day.alerts, { name: "Alert", symbol: "x", hue: "red" }),
    ...laneTraces(day, lanes.sleep, day.sleep),
    ...laneTraces(day, lanes.posture, day.postures),
    ...laneTraces(day, lanes.gaps, day.gaps),
    ...laneTraces(day, lanes.rhythm, day.rhythm ?? []),
    episodeTrace(day),
  ];
}

// The share of the plot's height that the lanes take. A low chart gives them more, so that their names fit.
function lanesShare(box) {
  const lanesPx = 58;
  const legendAndMarginsPx = 100;
  return Math.min(Math.max(lanesPx / (box.clientHeight - legendAndMarginsPx), 0.2), 0.36);
}

// From the top: pressure if the day has any, heart rate, the wrist's height if it has that, and the lanes.
function panelAxes(day, fontSize, lanesTop) {
  const hasPressure = hasValues(day, columns.sbp);
  const hasHeight = hasValues(day, columns.height);
  const aboveLanes = (from, until) => [from, until].map((share) => lanesTop + share * (1 - lanesTop));
  const pulseDomain = aboveLanes(hasHeight ? 0.19 : 0.04, hasPressure ? 0.35 : 1);
  const panel = (title, domain) => ({
    title: { text: title, font: { size: 12 } },
    domain,
    fixedrange: true,
    automargin: false,
    ticksuffix: " ",
    tickfont: { size: fontSize },
  });
  return {
    yaxis: hasPressure ? panel("mmHg", aboveLanes(0.38, 1)) : { domain: [0.99, 1], visible: false, fixedrange: true },
    yaxis2: { ...panel("Pulse", pulseDomain), nticks: hasPressure ? 4 : 8 },
    yaxis3: {
      ...panel("", aboveLanes(0.025, 0.165)),
      visible: hasHeight,
      range: [-80, 80],
      tickvals: [-55, 0, 55],
      ticktext: ["Below ", "Arm: level ", "Above "],
    },
    yaxis4: {
      ...panel("", [0, lanesTop]),
      range: [-0.6, day.rhythm ? 4.5 : 3.5],
      tickvals: Object.values(lanes),
      ticktext: ["Events ", "Sleep ", "Posture ", "Gaps ", "Rhythm "],
      showgrid: false,
    },
  };
}

// Each pressure's name stands in the right margin, level with its last value.
function pressureLabels(day) {
  const labels = [];
  for (const { name, column, hue } of [sbpLine, dbpLine]) {
    const last = day.points.findLast((point) => point[column]);
    if (last) {
      const place = { xref: "paper", x: 1, xanchor: "left", y: last[column] };
      labels.push({ text: `<b>${name}</b>`, ...place, showarrow: false, font: { color: colour(hue) } });
    }
  }

  return labels;
}

// Sleep and episodes of irregular rhythm are shaded across the panels above the lanes.
function shades(day, lanesTop) {
  function shade(band, hue) {
    const place = { yref: "paper", x0: band.from, x1: band.until, y0: lanesTop + 0.02, y1: 1 };
    return { type: "rect", layer: "below", ...place, fillcolor: faded(hue, 0.08), line: { width: 0 } };
  }

  return [...day.sleep.map((band) => shade(band, "soft")), ...episodesOf(day).map((band) => shade(band, "red"))];
}

// A still chart is for print: it has smaller type, and does not answer the pointer.
function drawDay(box, day, { still = false } = {}) {
  const fontSize = still ? 10 : 12;
  const ticks = timeTicks(day, box.clientWidth);
  const lanesTop = lanesShare(box);
  const layout = {
    xaxis: { range: [day.from, day.until], anchor: "y4", type: "linear", tickangle: 0, ...ticks },
    ...panelAxes(day, fontSize, lanesTop),
    annotations: pressureLabels(day),
    shapes: shades(day, lanesTop),
    margin: { l: 72, r: 36, t: 10, b: 28 },
    barmode: "overlay",
    hovermode: "closest",
    showlegend: true,
    legend: {
      orientation: "h",
      y: 1.01,
      yanchor: "bottom",
      font: { size: fontSize },
      itemclick: false,
      itemdoubleclick: false,
    },
  };
  return plot(box, dayTraces(day), layout, { staticPlot: still, responsive: !still, doubleClick: false });
}
