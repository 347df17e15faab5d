"use strict";

const shortestZoomS = 10;

// The day chart asks again after each zoom, and gets finer points for the shorter range.
function showDay(box, whole) {
  const controls = document.querySelector("[data-source]");
  let range = [whole.from, whole.until];
  let asking;
  const draw = day => {
    const seconds = day.step_s === 0;
    document.getElementById("shown").textContent =
      `${date(day, day.from)} ${clock(day, day.from, seconds)} to ${date(day, day.until)} ${clock(day, day.until, seconds)}, ${seconds ? "beat by beat" : `${day.step_s / 60}-minute means`}`;
    return drawDay(box, day);
  };
  const zoom = async (fromS, untilS) => {
    const halfS = Math.min(Math.max(untilS - fromS, shortestZoomS), 7 * 86400) / 2;
    range = [(fromS + untilS) / 2 - halfS, (fromS + untilS) / 2 + halfS];
    const address = new URL(controls.dataset.source, location);
    address.searchParams.set("from", range[0]);
    address.searchParams.set("until", range[1]);
    asking?.abort();
    asking = new AbortController();
    const answer = await call(address, { signal: asking.signal });
    if (answer && box.isConnected) {
      draw(JSON.parse(answer));
    }
  };
  controls.addEventListener("click", ({ target }) => {
    const [fromS, untilS] = range;
    const shares = { in: [0.375, -0.375], out: [-1.5, 1.5], earlier: [-0.5, -0.5], later: [0.5, 0.5] }[target.dataset.zoom];
    if (target.dataset.zoom) {
      zoom(...(shares ? [fromS + shares[0] * (untilS - fromS), untilS + shares[1] * (untilS - fromS)] : [whole.from, whole.until]));
    }
  });
  draw(whole).then(() => box.on("plotly_relayout", change => "xaxis.range[0]" in change && "xaxis.range[1]" in change && zoom(change["xaxis.range[0]"], change["xaxis.range[1]"])));
}

const pressures = [["SBP", "sbp", "orange"], ["DBP", "dbp", "blue"]];

function showTrend(box, groups) {
  plot(box, [["awake", "solid", "circle"], ["asleep", "dot", "diamond-open"]].flatMap(([part, dash, symbol]) => pressures.map(([name, key, hue]) => ({
    name: `${name} ${part}`, x: groups.map(group => group.date), y: groups.map(group => group[part]?.mean[key] ?? null), mode: "lines+markers",
    line: { color: colour(hue), dash, width: 1.6 }, marker: { symbol, size: 8 }, yhoverformat: ".0f",
  }))), { xaxis: { type: groups.length > 8 ? "date" : "category" }, yaxis: { title: { text: "mmHg" }, fixedrange: true }, hovermode: "x unified" });
}

function showCuffs(box, readings) {
  plot(box, [["Cuff", "cuff", "diamond", "ink"], ["Device said", "estimated", "circle", "orange"], ["Last cuff", "held", "square-open", "blue"]].map(([name, key, symbol, hue], kind) => ({
    name, mode: "markers", marker: { symbol, size: 10, color: colour(hue) }, hovertemplate: "%{y:.0f}",
    x: pressures.flatMap(() => readings.map((_, i) => i + [0, -0.12, 0.12][kind])), y: pressures.flatMap(([, part]) => readings.map(reading => reading[key]?.[part] ?? null)),
  })), {
    xaxis: { tickvals: readings.map((_, i) => i).filter(i => i % Math.ceil(readings.length * 110 / box.clientWidth) === 0), labelalias: { ...readings.map(reading => reading.name.replace(", ", "<br>")) }, tickangle: 0 },
    yaxis: { title: { text: "SBP and DBP, mmHg" }, fixedrange: true },
  });
}

function showStandUp(box, { rest, curve }) {
  const beats = curve.flatMap((beat, i) => i > 0 && beat.time_s - curve[i - 1].time_s > 4 ? [{ time_s: beat.time_s }, beat] : [beat]);
  const trace = (name, key, hue, yaxis, symbol) =>
    ({ name, x: beats.map(beat => beat.time_s), y: beats.map(beat => beat[key] ?? null), yaxis, mode: "lines+markers", line: { color: colour(hue), width: 1.4 }, marker: { size: 4, symbol } });
  const rule = (more, text) => ({ type: "line", line: { color: colour("soft"), width: 1, dash: "dash" }, label: { text, textposition: "end", xanchor: "right", textangle: 0, font: { size: 11 } }, ...more });
  plot(box, [trace("SBP", "sbp", "orange", "y", "circle"), trace("DBP", "dbp", "blue", "y", "square"), trace("Heart rate", "heart_rate", "green", "y2", "diamond")], {
    xaxis: { title: { text: "Seconds from standing up" }, anchor: "y2" },
    yaxis: { title: { text: "mmHg" }, domain: [0.33, 1], fixedrange: true },
    yaxis2: { title: { text: "Pulse" }, domain: [0, 0.28], fixedrange: true },
    shapes: [rule({ x0: 0, x1: 0, yref: "paper", y0: 0, y1: 1 }, ""), ...(rest.sbp ? [[0, "Resting SBP"], [20, "20 below"]] : []).map(([fall, text]) => rule({ xref: "paper", x0: 0, x1: 1, y0: rest.sbp - fall, y1: rest.sbp - fall }, text))],
  });
}

function showCharts() {
  document.querySelectorAll("[data-chart]").forEach(box => ({ day: showDay, trend: showTrend, cuff: showCuffs, stand: showStandUp })[box.dataset.chart](box, chartData(box)));
}
