"use strict";

const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim().replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
const faded = (name, alpha) => `rgba(${colour(name).slice(1).match(/../g).map(hex => parseInt(hex, 16))},${alpha})`;

// Plotly reads tags and templates in its labels.
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("%", "&#37;");

const chartData = box => JSON.parse(box.nextElementSibling.textContent);

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

// Draws in the page's own colours, light or dark.
function plot(box, traces, layout, config = {}) {
  const axis = { gridcolor: colour("rule"), zeroline: false, automargin: true };
  return Plotly.react(box, traces, {
    template: { layout: { xaxis: axis, yaxis: axis } },
    paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
    font: { color: colour("ink"), family: "system-ui, sans-serif" },
    hoverlabel: { bgcolor: colour("panel"), font: { color: colour("ink") }, align: "left" },
    margin: { l: 55, r: 15, t: 25, b: 45 },
    legend: { orientation: "h", y: 1, yanchor: "bottom" },
    ...layout,
  }, { responsive: true, displayModeBar: false, ...config });
}
