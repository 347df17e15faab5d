"use strict";

const blue = "#1565c0";
const grey = "#5f6b7a";

function draw(element, traces, title, xTitle, yTitle, more = {}) {
  Plotly.react(element, traces, {
    title: { text: title, font: { size: 14 } },
    xaxis: { title: { text: xTitle }, zeroline: false },
    yaxis: { title: { text: yTitle }, zeroline: false },
    margin: { l: 55, r: 15, t: 40, b: 45 },
    showlegend: false,
    ...more,
  }, { responsive: true, displayModeBar: false });
}

// One subject through time: the reference, the estimate with its interval, and the held reading.
function drawCourse(element, data, index) {
  const traces = Object.values(data).flatMap(({ subjects }, i) => {
    const { minutes: x, reference, held, estimate, sd } = subjects[index];
    const edge = sign => estimate.map((value, n) => value === null ? null : value + sign * 1.96 * sd[n]);
    const trace = (name, y, style) => ({ x, y, name, legendgroup: name, showlegend: i === 0, mode: "lines", ...style });
    const band = { line: { width: 0 }, hoverinfo: "skip", connectgaps: true };
    return [
      trace("95 % interval", edge(-1), { ...band, showlegend: false }),
      trace("95 % interval", edge(1), { ...band, fill: "tonexty", fillcolor: "rgba(21, 101, 192, 0.13)" }),
      trace("Holding the cuff", held, { line: { color: grey, dash: "dash", width: 1.5 } }),
      trace("Reference", reference, { mode: "lines+markers", marker: { size: 4 }, line: { color: "#111", width: 1.5 } }),
      trace("Estimate", estimate, { mode: "lines+markers", marker: { size: 5, symbol: "diamond" }, line: { color: blue, width: 2 } }),
    ];
  });
  draw(element, traces, "", "Minutes", "SBP and DBP, mmHg", { showlegend: true, legend: { orientation: "h", y: 1.12 } });
}

function drawScatters(container, pressure, { lines, subjects }) {
  const points = subjects.flatMap(({ name, reference, held, estimate }) =>
    reference.map((truth, n) => ({ name, truth, held: held[n], given: estimate[n] ?? held[n] })));
  const dots = (x, y) => ({
    x: points.map(x), y: points.map(y), text: points.map(point => point.name),
    mode: "markers", marker: { size: 4, color: blue, opacity: points.length > 200 ? 0.35 : 0.9 },
  });
  const [changes, agreement] = [0, 1].map(() => container.appendChild(document.createElement("div")));
  const reach = points.reduce((most, point) => Math.max(most, Math.abs(point.truth - point.held)), 5);
  const identity = { x: [-reach, reach], y: [-reach, reach], mode: "lines", line: { color: grey, dash: "dash", width: 1 }, hoverinfo: "skip" };
  const shapes = lines.filter(y => y !== null).map(y => ({
    type: "line", xref: "paper", x0: 0, x1: 1, y0: y, y1: y, line: { color: grey, width: 1, dash: y === lines[1] ? "solid" : "dash" },
  }));

  // Drawn once all the boxes exist, so that each knows its width.
  return () => {
    draw(changes, [dots(p => p.truth - p.held, p => p.given - p.held), identity], `${pressure}: change from the cuff`, "True, mmHg", "Estimated, mmHg");
    draw(agreement, [dots(p => (p.truth + p.given) / 2, p => p.given - p.truth)], `${pressure}: Bland-Altman`, "Mean of the two, mmHg", "Error, mmHg", { shapes });
  };
}

for (const section of document.querySelectorAll("section")) {
  const data = JSON.parse(section.querySelector("script").textContent);
  const choice = section.querySelector("select");
  const showCourse = () => drawCourse(section.querySelector(".course"), data, choice.selectedIndex);
  choice.addEventListener("change", showCourse);
  showCourse();
  Object.entries(data).map(([pressure, series]) => drawScatters(section.querySelector(".plots"), pressure, series)).forEach(show => show());
}
