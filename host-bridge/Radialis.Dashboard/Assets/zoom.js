"use strict";

// The Day view's chart. It asks the server again after each zoom, and gets finer points for the shorter range.

const shortestZoomS = 10;
const longestZoomS = 7 * secondsInDay;

// How far each button moves each end of the range, as a share of its length.
const zoomMoves = {
  in: { from: 0.375, until: -0.375 },
  out: { from: -1.5, until: 1.5 },
  earlier: { from: -0.5, until: -0.5 },
  later: { from: 0.5, until: 0.5 },
};

function movedRange({ from, until }, move) {
  const lengthS = until - from;
  return { from: from + move.from * lengthS, until: until + move.until * lengthS };
}

// The range with the same middle that is neither too short nor too long.
function allowedRange({ from, until }) {
  const middleS = (from + until) / 2;
  const lengthS = Math.min(Math.max(until - from, shortestZoomS), longestZoomS);
  return { from: middleS - lengthS / 2, until: middleS + lengthS / 2 };
}

function describeRange(day) {
  const moment = (timeS) => `${dateText(day, timeS)} ${clockText(day, timeS, isBeatByBeat(day))}`;
  const detail = isBeatByBeat(day) ? "beat by beat" : `${day.step_s / 60}-minute means`;
  return `${moment(day.from)} to ${moment(day.until)}, ${detail}`;
}

function showDay(box, wholeDay) {
  const controls = document.querySelector("[data-source]");
  let range = { from: wholeDay.from, until: wholeDay.until };
  let asking;

  function draw(day) {
    document.getElementById("shown").textContent = describeRange(day);
    return drawDay(box, day);
  }

  async function zoomTo(wanted) {
    range = allowedRange(wanted);
    const address = new URL(controls.dataset.source, location);
    address.searchParams.set("from", range.from);
    address.searchParams.set("until", range.until);

    asking?.abort();
    asking = new AbortController();
    const json = await call(address, { signal: asking.signal });

    // The user may have left the view meanwhile.
    if (json && box.isConnected) {
      draw(JSON.parse(json));
    }
  }

  function onClick({ target }) {
    if (target.dataset.zoom) {
      const move = zoomMoves[target.dataset.zoom];
      zoomTo(move ? movedRange(range, move) : wholeDay);
    }
  }

  function onDrag(change) {
    if ("xaxis.range[0]" in change && "xaxis.range[1]" in change) {
      zoomTo({ from: change["xaxis.range[0]"], until: change["xaxis.range[1]"] });
    }
  }

  controls.addEventListener("click", onClick);
  draw(wholeDay).then(() => box.on("plotly_relayout", onDrag));
}
