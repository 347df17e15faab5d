"use strict";

// A study's view in the Bench: it runs the study at each change of the form. It needs study.js.

const noServer = "Radialis does not answer. Start 'radialis serve' again; if the file has changed, open it again.";
const unexplainedFault = "That failed through a fault in this program. The command line will say more.";

// How the file is read is no step of the analysis, so "Back to the defaults" keeps these.
const fileSettings = ["map", "rate", "time-unit"];

const form = document.querySelector("form");
const statusLine = document.getElementById("status");

// Can abort the run that is on its way.
let asking;

const hasFiles = () => form.elements.files.files.length > 0;

// Runs the study, and hands on its answer unless a later request has replaced it.
// The format is "html" or "json" for a file to save, and empty for the result to show.
async function runStudy(format, useAnswer) {
  if (!hasFiles()) {
    statusLine.textContent = "Open a recording first.";
    return;
  }

  asking?.abort();
  asking = new AbortController();
  const { signal } = asking;
  const body = new FormData(form);
  body.set("save", format);
  statusLine.textContent = "Working.";
  try {
    const answer = await fetch(location.pathname, { method: "POST", body, signal });
    if (answer.ok) {
      await useAnswer(answer);
      statusLine.textContent = "";
    } else {
      const reason = await answer.text();
      statusLine.textContent = reason || unexplainedFault;
      document.getElementById("result").replaceChildren();
    }
  } catch {
    if (!signal.aborted) {
      statusLine.textContent = noServer;
    }
  }
}

function update() {
  runStudy("", async (answer) => showResult(await answer.json()));
}

function saveAs(format) {
  runStudy(format, async (answer) => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await answer.blob());
    link.download = `${form.dataset.study}.${format}`;
    link.click();
  });
}

function resetSettings() {
  for (const field of form.querySelectorAll(".settings [name]")) {
    if (!fileSettings.includes(field.name)) {
      field.value = "";
    }
  }

  update();
}

// A file may have been chosen while the scripts loaded, or kept across a reload.
if (hasFiles()) {
  update();
}

form.addEventListener("change", update);
form.addEventListener("submit", (event) => event.preventDefault());
document.getElementById("defaults").addEventListener("click", resetSettings);
for (const button of form.querySelectorAll("[data-save]")) {
  button.addEventListener("click", () => saveAs(button.dataset.save));
}
