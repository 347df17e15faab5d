"use strict";

let watching;

// Changes only what differs, so that a screen reader is not told the same thing every second.
function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

function fill(parent, rows, rowTag, cellTags) {
  if (parent?.childElementCount !== rows.length) {
    parent?.replaceChildren();
    rows.forEach(() => parent && (row => cellTags.forEach(tag => add(row, tag)))(add(parent, rowTag)));
  }

  rows.forEach((cells, i) => parent && cells.forEach((cell, place) => setText(parent.children[i].children[place], cell)));
}

function drawTraces(box, { ecg, ppg, force }) {
  const panels = [["ECG, mV", ecg, "green"], ["PPG", ppg, "orange"], ["Force, mT", force, "blue"]];
  plot(box, panels.map(([, trace, hue], i) => ({ ...trace, yaxis: `y${i + 1}`, mode: "lines", line: { color: colour(hue), width: 1.5 } })), {
    xaxis: { range: [-6, 0], anchor: "y3", title: { text: "Seconds" } }, showlegend: false, margin: { l: 66, r: 15, t: 5, b: 45 },
    ...Object.fromEntries(panels.map(([text], i) => [`yaxis${i ? i + 1 : ""}`, { title: { text }, domain: [0.69 - 0.345 * i, 1 - 0.345 * i], nticks: 4, automargin: false }])),
  }, { staticPlot: true });
}

function showLink(link) {
  const byId = id => document.getElementById(id);
  const apart = link.phase === "disconnected";
  [byId("sync").hidden, byId("bluetooth").hidden, byId("disconnect").hidden] = [!apart, !apart, apart];
  Object.assign(document.querySelector("progress"), { hidden: link.phase !== "pulling", value: link.share });
  document.querySelectorAll("[data-while]").forEach(part => part.hidden = part.dataset.while === "apart" ? !apart : !link.health);
  byId("link-text").ariaLive = link.phase === "following" && byId("link-text").textContent.startsWith("Up to date") ? "off" : "polite";
  setText(byId("link-text"), link.text);
  fill(byId("warnings"), link.warnings.map(warning => [warning]), "li", ["b"]);
  fill(byId("health"), link.health ?? [], "tr", ["th", "td"]);
  fill(byId("contact"), link.contact ?? [], "tr", ["th", "td"]);
  fill(byId("beat"), link.beat, "div", ["span", "b", "small"]);
  if (link.traces && link.health && byId("beat")) {
    drawTraces(document.querySelector(".chart.live"), link.traces);
  }
}

// Every view asks now and then, which is what keeps the link open.
async function watchDevice() {
  const turn = watching = Symbol();
  while (turn === watching) {
    const live = !document.hidden && document.querySelector(".chart.live");
    const link = await fetch(`/api/device${live ? "?traces" : ""}`).then(answer => answer.json()).catch(() => null);
    if (turn === watching && document.getElementById("link")) {
      showLink(link ?? { phase: "disconnected", text: noServer, share: 0, warnings: [], beat: [] });
    }

    await new Promise(done => setTimeout(done, live && link?.health ? 150 : document.getElementById("link") ? 500 : 20_000));
  }
}

document.addEventListener("click", async ({ target }) => {
  if (target.id === "bluetooth") {
    say("");
    await relayBluetooth(document.getElementById("link").dataset).catch(error => say(error.name === "NotFoundError" ? "No device was chosen. Switch it on, and this computer's Bluetooth too, and try again." : error.message, true));
  } else if (target.id === "sync" || target.id === "disconnect") {
    await call(`/api/device/${target.id === "sync" ? "connect" : "disconnect"}`, { method: "POST" });
  }
});
