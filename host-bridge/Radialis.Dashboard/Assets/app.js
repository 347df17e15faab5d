"use strict";

// Views replace each other without loading the page anew, since a load would end a Web Bluetooth link.

const noServer = "Radialis does not answer. Start 'radialis serve' again.";
const unexplainedFault = "That failed through a fault in this program. The command line will say more.";

// Can abort the view that is on its way.
let loading;

function say(text, { failed = false } = {}) {
  const message = document.getElementById("message");
  message.textContent = text;
  message.hidden = text === "";
  message.className = failed ? "failed" : "";
}

// Gives what is read from the server's answer, or says what went wrong and gives null.
async function call(address, options = {}, read = (answer) => answer.text()) {
  try {
    const answer = await fetch(address, options);
    if (answer.ok) {
      return await read(answer);
    }

    const reason = await answer.text();
    say(reason || unexplainedFault, { failed: true });
  } catch (error) {
    if (error.name !== "AbortError") {
      say(noServer, { failed: true });
    }
  }

  return null;
}

function replaceView(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  document.querySelectorAll(".chart").forEach((box) => Plotly.purge(box));
  for (const part of ["header", "main"]) {
    document.querySelector(part).replaceWith(page.querySelector(part));
  }

  document.title = page.title;
}

// A new place goes into the browser's history and starts at its top. Otherwise the view stays scrolled as it was.
async function showView(address, { isNewPlace = false, message = "" } = {}) {
  loading?.abort();
  loading = new AbortController();
  const html = await call(address, { signal: loading.signal });
  if (html === null) {
    return;
  }

  const scrolled = scrollY;
  replaceView(html);
  if (isNewPlace) {
    history.pushState(null, "", address);
  }

  say(message);
  showCharts();
  watchDevice();
  document.querySelector("main").focus({ preventScroll: true });
  scrollTo(0, isNewPlace ? 0 : scrolled);
}

async function saveAttachment(answer) {
  const [, fileName] = answer.headers.get("Content-Disposition").split("=");
  const link = document.createElement("a");
  link.download = fileName;
  link.href = URL.createObjectURL(await answer.blob());
  link.click();
}

function follow(address, isDownload) {
  if (isDownload) {
    call(address, {}, saveAttachment);
  } else {
    showView(address, { isNewPlace: true });
  }
}

// A form that is refused keeps what was typed.
async function post(form, fields) {
  const isBusy = form.inert;
  const question = form.dataset.confirm;
  if (isBusy || (question && !confirm(question))) {
    return;
  }

  form.inert = true;
  const message = await call(form.action, { method: "POST", body: fields });
  form.inert = false;
  if (message === null) {
    form.querySelector("input:not([type=hidden]), button").focus();
  } else {
    showView(location.href, { message });
  }
}

// The bench pages have other scripts, so they are loaded whole.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href^='/']:not([href^='/bench'])");
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
  if (link && !opensElsewhere) {
    event.preventDefault();
    follow(link.href, link.hasAttribute("download"));
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const fields = new URLSearchParams(new FormData(form, event.submitter));
  if (form.method === "get") {
    follow(`${form.action}?${fields}`, "download" in form.dataset);
  } else {
    post(form, fields);
  }
});

addEventListener("popstate", () => showView(location.href));

// Charts keep the colours that they were drawn in.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => showView(location.href));

showCharts();
watchDevice();
