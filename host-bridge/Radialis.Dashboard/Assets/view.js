"use strict";

const form = document.querySelector("form");
const statusLine = document.getElementById("status");
let asking;

// Runs the study, and hands on its answer unless a later request has replaced it.
async function ask(save, use) {
  if (form.elements.files.files.length === 0) {
    statusLine.textContent = "Open a recording first.";
    return;
  }

  asking?.abort();
  const { signal } = asking = new AbortController();
  const body = new FormData(form);
  body.set("save", save);
  statusLine.textContent = "Working.";
  try {
    const answer = await fetch(location.pathname, { method: "POST", body, signal });
    if (answer.ok) {
      await use(answer);
      statusLine.textContent = "";
    } else {
      statusLine.textContent = await answer.text() || "That failed through a fault in this program. The command line will say more.";
      document.getElementById("result").replaceChildren();
    }
  } catch {
    if (!signal.aborted) {
      statusLine.textContent = "Radialis does not answer. Start 'radialis serve' again; if the file has changed, open it again.";
    }
  }
}

const update = () => ask("", async answer => showResult(await answer.json()));

// A file may have been chosen while the scripts loaded, or kept across a reload.
if (form.elements.files.files.length > 0) {
  update();
}

form.addEventListener("change", update);
form.addEventListener("submit", event => event.preventDefault());
document.getElementById("defaults").addEventListener("click", () => {
  // How the file is read is no step of the analysis, so that stays.
  [...form.querySelectorAll(".settings [name]")].filter(field => !["map", "rate", "time-unit"].includes(field.name)).forEach(field => field.value = "");
  update();
});
for (const button of form.querySelectorAll("[data-save]")) {
  button.addEventListener("click", () => ask(button.dataset.save, async answer => {
    const href = URL.createObjectURL(await answer.blob());
    Object.assign(document.createElement("a"), { href, download: `${form.dataset.study}.${button.dataset.save}` }).click();
  }));
}
