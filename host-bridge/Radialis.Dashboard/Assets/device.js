"use strict";

// Asks the server how the link to the device stands, and fills in the Live and Device views.

const tracesPauseMs = 150;
const linkViewPauseMs = 500;
const otherViewPauseMs = 20_000;

// From the top.
const livePanels = [
  { key: "ecg", title: "ECG, mV", hue: "green" },
  { key: "ppg", title: "PPG", hue: "orange" },
  { key: "force", title: "Force, mT", hue: "blue" },
];

// Stands for the newest loop of watchDevice. An older one sees that it has changed, and ends.
let currentWatch;

const byId = (id) => document.getElementById(id);

// Changes only what differs, so that a screen reader is not told the same thing every second.
function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

// Gives an element a child for each row, with that row's texts in it. The parent is null in a view that lacks it.
function fill(parent, rows, rowTag, cellTags) {
  if (!parent) {
    return;
  }

  if (parent.childElementCount !== rows.length) {
    parent.replaceChildren();
    for (let i = 0; i < rows.length; i++) {
      const row = addElement(parent, rowTag);
      cellTags.forEach((tag) => addElement(row, tag));
    }
  }

  for (const [i, texts] of rows.entries()) {
    const cells = parent.children[i].children;
    texts.forEach((text, place) => setText(cells[place], text));
  }
}

function drawLiveTraces(box, samples) {
  const traces = [];
  const layout = {
    xaxis: { range: [-6, 0], anchor: "y3", title: { text: "Seconds" } },
    showlegend: false,
    margin: { l: 66, r: 15, t: 5, b: 45 },
  };
  for (const [i, { key, title, hue }] of livePanels.entries()) {
    traces.push({ ...samples[key], yaxis: `y${i + 1}`, mode: "lines", line: { color: colour(hue), width: 1.5 } });

    const axisName = i === 0 ? "yaxis" : `yaxis${i + 1}`;
    const drop = 0.345 * i;
    layout[axisName] = { title: { text: title }, domain: [0.69 - drop, 1 - drop], nticks: 4, automargin: false };
  }

  plot(box, traces, layout, { staticPlot: true });
}

// Shows the buttons and the parts that apply.
function showPhase(link) {
  const isApart = link.phase === "disconnected";
  byId("sync").hidden = !isApart;
  byId("bluetooth").hidden = !isApart;
  byId("disconnect").hidden = isApart;

  const progress = document.querySelector("progress");
  progress.hidden = link.phase !== "pulling";
  progress.value = link.share;

  for (const part of document.querySelectorAll("[data-while]")) {
    const applies = part.dataset.while === "apart" ? isApart : link.health;
    part.hidden = !applies;
  }
}

// A screen reader is told once that the log is up to date, and not again with each new count of beats.
function showLinkText(link) {
  const line = byId("link-text");
  const isRepeat = link.phase === "following" && line.textContent.startsWith("Up to date");
  line.ariaLive = isRepeat ? "off" : "polite";
  setText(line, link.text);
}

function showLink(link) {
  showPhase(link);
  showLinkText(link);

  const warningRows = link.warnings.map((warning) => [warning]);
  fill(byId("warnings"), warningRows, "li", ["b"]);
  fill(byId("health"), link.health ?? [], "tr", ["th", "td"]);
  fill(byId("contact"), link.contact ?? [], "tr", ["th", "td"]);
  fill(byId("beat"), link.beat, "div", ["span", "b", "small"]);
  if (link.traces && link.health && byId("beat")) {
    drawLiveTraces(document.querySelector(".chart.live"), link.traces);
  }
}

async function askForLink(withTraces) {
  try {
    const answer = await fetch(withTraces ? "/api/device?traces" : "/api/device");
    return await answer.json();
  } catch {
    return { phase: "disconnected", text: noServer, share: 0, warnings: [], beat: [] };
  }
}

function pauseMs(isStreaming) {
  if (isStreaming) {
    return tracesPauseMs;
  }

  return byId("link") ? linkViewPauseMs : otherViewPauseMs;
}

// Every view asks now and then, which is what keeps the link open.
async function watchDevice() {
  const thisWatch = Symbol();
  currentWatch = thisWatch;
  while (thisWatch === currentWatch) {
    const wantsTraces = !document.hidden && document.querySelector(".chart.live") !== null;
    const link = await askForLink(wantsTraces);
    if (thisWatch === currentWatch && byId("link")) {
      showLink(link);
    }

    await new Promise((resolve) => setTimeout(resolve, pauseMs(wantsTraces && link.health)));
  }
}

async function useBrowserBluetooth() {
  say("");
  try {
    await relayBluetooth(byId("link").dataset);
  } catch (error) {
    const noneChosen = "No device was chosen. Switch it on, and this computer's Bluetooth too, and try again.";
    say(error.name === "NotFoundError" ? noneChosen : error.message, { failed: true });
  }
}

document.addEventListener("click", ({ target }) => {
  if (target.id === "bluetooth") {
    useBrowserBluetooth();
  } else if (target.id === "sync") {
    call("/api/device/connect", { method: "POST" });
  } else if (target.id === "disconnect") {
    call("/api/device/disconnect", { method: "POST" });
  }
});
