"use strict";

// What the other scripts share: the page's colours, and the way to draw with them.

// One of the style sheet's colours, as #rrggbb.
function colour(name) {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return hex.replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
}

function faded(name, alpha) {
  const hexPairs = colour(name).slice(1).match(/../g);
  const [red, green, blue] = hexPairs.map((pair) => parseInt(pair, 16));
  return `rgba(${red},${green},${blue},${alpha})`;
}

// Escapes text for Plotly, which reads tags and templates in its labels.
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("%", "&#37;");
}

// The server puts a box's data in the element after it.
function chartData(box) {
  return JSON.parse(box.nextElementSibling.textContent);
}

function addElement(parent, tag, text = "", className = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  element.className = className;
  return parent.appendChild(element);
}

// Draws in the page's own colours, light or dark.
function plot(box, traces, layout, config = {}) {
  const transparent = "rgba(0,0,0,0)";
  const axis = { gridcolor: colour("rule"), zeroline: false, automargin: true };
  const themedLayout = {
    template: { layout: { xaxis: axis, yaxis: axis } },
    paper_bgcolor: transparent,
    plot_bgcolor: transparent,
    font: { color: colour("ink"), family: "system-ui, sans-serif" },
    hoverlabel: { bgcolor: colour("panel"), font: { color: colour("ink") }, align: "left" },
    margin: { l: 55, r: 15, t: 25, b: 45 },
    legend: { orientation: "h", y: 1, yanchor: "bottom" },
    ...layout,
  };
  return Plotly.react(box, traces, themedLayout, { responsive: true, displayModeBar: false, ...config });
}
