"use strict";

// Plotly knows no time zones, so the axis is in seconds since 1970 and is labelled here, in the wearer's zone.
const localS = (day, timeS) => timeS + (day.offsets.findLast(([fromS]) => fromS <= timeS) ?? day.offsets[0])[1];
const clock = (day, timeS, seconds = false) => new Date(1000 * localS(day, timeS)).toISOString().slice(11, seconds ? 19 : 16);
const date = (day, timeS) => new Date(1000 * localS(day, timeS)).toLocaleDateString("en-GB", { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" });

function timeTicks(day, widthPx) {
  const wantedS = (day.until - day.from) / Math.max(widthPx / 80, 3);
  const stepS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200].find(step => step >= wantedS) ?? 86400 * Math.ceil(wantedS / 86400);
  const tickvals = [];
  for (let gridS = Math.min(stepS, 900), timeS = Math.ceil(day.from / gridS) * gridS; timeS <= day.until; timeS += gridS) {
    if (localS(day, timeS) % stepS === 0) {
      tickvals.push(timeS);
    }
  }

  return { tickvals, ticktext: tickvals.map(timeS => localS(day, timeS) % 86400 === 0 ? `<b>${date(day, timeS)}</b>` : clock(day, timeS, stepS < 60)) };
}

function lineTraces(day, name, column, hue, yaxis, errorColumn) {
  const [x, y] = [0, column].map(place => day.points.map(point => point[place] ?? null));
  const alone = y.map((_, i) => day.step_s === 0 ? 4 : (y[i - 1] ?? y[i + 1] ?? null) === null ? 3 : 0);
  const line = {
    name, x, y, yaxis, mode: "lines+markers", showlegend: false, line: { color: colour(hue), width: 1.4 }, marker: { size: alone, line: { width: 0 }, opacity: 1 },
    text: day.points.map(point => `${clock(day, point[0], day.step_s === 0)} ${name} ${Math.round(point[column])}${errorColumn ? ` ± ${Math.round(point[errorColumn])}` : ""}`), hoverinfo: "text",
  };
  if (!errorColumn) {
    return [line];
  }

  // The band is one closed shape for each run of values, so that it never spans a gap.
  const runs = [[]];
  day.points.forEach((point, i) => y[i] === null ? runs.push([]) : runs.at(-1).push(point));
  const outline = runs.filter(run => run.length > 0).flatMap(run => [
    ...[[run[0], -1], ...run.map(point => [point, 0]), [run.at(-1), 1]].map(([point, end]) => [point[0] + end * day.step_s / 2, point[column] + point[errorColumn]]),
    ...[[run.at(-1), 1], ...run.toReversed().map(point => [point, 0]), [run[0], -1]].map(([point, end]) => [point[0] + end * day.step_s / 2, point[column] - point[errorColumn]]),
    [null, null]]);
  return [{ x: outline.map(corner => corner[0]), y: outline.map(corner => corner[1]), yaxis, mode: "none", fill: "toself", fillcolor: faded(hue, 0.17), hoverinfo: "skip", showlegend: false }, line];
}

// Each kind of band has its own hatching, so that colour is never the only cue.
const bandStyles = {
  "Lying": ["violet", "-"], "Upright": ["green", ""], "Walking": ["orange", "|"], "Asleep": ["blue", ""], "Moving": ["soft", ""], "No ECG": ["red", "x"],
  "No pulse signal": ["red", "\\"], "Not calibrated": ["orange", "+"], "Poor signal": ["red", "."], "Not worn, or off": ["soft", "/"],
};

function laneTraces(day, lane, bands) {
  return [...new Set(bands.map(band => band.name))].map(name => {
    const own = bands.filter(band => band.name === name);
    const [hue, shape] = bandStyles[name] ?? ["soft", "."];
    return {
      type: "bar", orientation: "h", name, yaxis: "y4", width: 0.75, y: own.map(() => lane), base: own.map(band => band.from), x: own.map(band => band.until - band.from),
      marker: { color: faded(hue, shape ? 0.3 : 0.75), line: { width: 0 }, pattern: { shape, size: 5, solidity: 0.4, fillmode: "overlay", fgcolor: colour(hue), fgopacity: 1 } },
      hovertext: own.map(band => `${name}, ${clock(day, band.from)} to ${clock(day, band.until)}`), hoverinfo: "text",
    };
  });
}

function markTrace(day, name, marks, symbol, hue, place) {
  const wrapped = text => (text.match(/.{1,50}(\s|$)|.{50}/gsu) ?? []).map(plain).join("<br>");
  return {
    name, mode: "markers", x: marks.map(mark => mark.time), y: marks.map(() => 0), yaxis: "y4", cliponaxis: false,
    marker: { symbol, size: marks.length > 80 ? 5 : 10, color: colour(hue), line: { color: colour("paper"), width: 1 } },
    text: marks.map(mark => `${clock(day, mark.time)} ${wrapped(mark.text)}`), hoverinfo: "text", ...place,
  };
}

function drawDay(box, day, still = false) {
  const cuffs = [...day.cuffs, ...day.cuffs.map(cuff => ({ ...cuff, sbp: cuff.dbp }))];
  const hasArm = day.points.some(point => (point[6] ?? null) !== null);
  const upright = (text, domain, more) => ({ title: { text, font: { size: 12 } }, domain, fixedrange: true, automargin: false, ticksuffix: " ", tickfont: { size: still ? 10 : 12 }, ...more });
  const label = (text, column, hue) => day.points.filter(point => point[column]).slice(-1).map(point => ({ text: `<b>${text}</b>`, xref: "paper", x: 1, xanchor: "left", y: point[column], showarrow: false, font: { color: colour(hue) } }));
  return plot(box, [
    ...lineTraces(day, "SBP", 1, "orange", "y", 3), ...lineTraces(day, "DBP", 2, "blue", "y", 4), ...lineTraces(day, "Heart rate", 5, "green", "y2"), ...lineTraces(day, "Wrist, cm", 6, "violet", "y3"),
    markTrace(day, "Cuff", cuffs, "diamond", "ink", { y: cuffs.map(cuff => cuff.sbp), yaxis: "y" }),
    markTrace(day, "Stand-up", day.stand_ups, "triangle-up", "soft"), markTrace(day, "Note", day.notes, "square", "blue"), markTrace(day, "Alert", day.alerts, "x", "red"),
    ...laneTraces(day, 1, day.sleep), ...laneTraces(day, 2, day.postures), ...laneTraces(day, 3, day.gaps),
  ], {
    xaxis: { range: [day.from, day.until], anchor: "y4", type: "linear", tickangle: 0, ...timeTicks(day, box.clientWidth) },
    yaxis: upright("mmHg", [0.47, 1]),
    yaxis2: upright("Pulse", [hasArm ? 0.315 : 0.19, 0.445], { nticks: 4 }),
    yaxis3: upright("", [0.18, 0.295], { visible: hasArm, range: [-80, 80], tickvals: [-55, 0, 55], ticktext: ["Below ", "Arm: level ", "Above "] }),
    yaxis4: upright("", [0, 0.16], { range: [-0.6, 3.5], tickvals: [0, 1, 2, 3], ticktext: ["Events ", "Sleep ", "Posture ", "Gaps "], showgrid: false }),
    annotations: [...label("SBP", 1, "orange"), ...label("DBP", 2, "blue")],
    shapes: day.sleep.map(band => ({ type: "rect", layer: "below", yref: "paper", x0: band.from, x1: band.until, y0: 0.18, y1: 1, fillcolor: faded("soft", 0.08), line: { width: 0 } })),
    margin: { l: 72, r: 36, t: 10, b: 28 }, barmode: "overlay", hovermode: "closest", showlegend: true,
    legend: { orientation: "h", y: 1.01, yanchor: "bottom", font: { size: still ? 10 : 12 }, itemclick: false, itemdoubleclick: false },
  }, { staticPlot: still, responsive: !still, doubleClick: false });
}
