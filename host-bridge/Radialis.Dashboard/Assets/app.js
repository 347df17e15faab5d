"use strict";

// Views replace each other without loading the page anew, since a load would end a Web Bluetooth link.

const noServer = "Radialis does not answer. Start 'radialis serve' again.";
let loading;

function say(text, failed = false) {
  Object.assign(document.getElementById("message"), { textContent: text, hidden: text === "", className: failed ? "failed" : "" });
}

// Gives the answer's text, or says what went wrong and gives null.
async function call(address, options = {}, read = answer => answer.text()) {
  try {
    const answer = await fetch(address, options);
    if (answer.ok) {
      return await read(answer);
    }

    say(await answer.text() || "That failed through a fault in this program. The command line will say more.", true);
  } catch (error) {
    if (error.name !== "AbortError") {
      say(noServer, true);
    }
  }

  return null;
}

async function show(address, { remember = false, message = "" } = {}) {
  loading?.abort();
  loading = new AbortController();
  const html = await call(address, { signal: loading.signal });
  if (html === null) {
    return;
  }

  const page = new DOMParser().parseFromString(html, "text/html");
  const scrolled = scrollY;
  document.querySelectorAll(".chart").forEach(box => Plotly.purge(box));
  ["header", "main"].forEach(part => document.querySelector(part).replaceWith(page.querySelector(part)));
  document.title = page.title;
  if (remember) {
    history.pushState(null, "", address);
  }

  say(message);
  showCharts();
  watchDevice();
  document.querySelector("main").focus({ preventScroll: true });
  scrollTo(0, remember ? 0 : scrolled);
}

const save = address => call(address, {}, async answer => Object.assign(document.createElement("a"), {
  download: answer.headers.get("Content-Disposition").split("=")[1], href: URL.createObjectURL(await answer.blob()),
}).click());

document.addEventListener("click", event => {
  const link = event.target.closest("a[href^='/']:not([href^='/bench'])");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    link.hasAttribute("download") ? save(link.href) : show(link.href, { remember: true });
  }
});

// A form that is refused keeps what was typed.
document.addEventListener("submit", async event => {
  event.preventDefault();
  const form = event.target;
  const fields = new URLSearchParams(new FormData(form, event.submitter));
  if (form.method === "get") {
    "download" in form.dataset ? save(`${form.action}?${fields}`) : show(`${form.action}?${fields}`, { remember: true });
  } else if (!form.inert && (!form.dataset.confirm || confirm(form.dataset.confirm))) {
    form.inert = true;
    const message = await call(form.action, { method: "POST", body: fields });
    form.inert = false;
    message === null ? form.querySelector("input:not([type=hidden]), button").focus() : show(location.href, { message });
  }
});

addEventListener("popstate", () => show(location.href));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => show(location.href));
showCharts();
watchDevice();
