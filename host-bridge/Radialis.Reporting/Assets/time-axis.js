"use strict";

// Plotly knows no time zones, so the day chart's axis is in seconds since 1970 and is labelled here, in the wearer's
// zone. Each of a day's offsets is a time, and the seconds that local time is ahead from then on.

const secondsInDay = 86400;
const tickStepsS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
const tickSpacingPx = 80;
const dateTickSpacingPx = 115;
const fewestTicks = 3;

// Every zone's offset is a whole number of quarter hours.
const offsetUnitS = 900;

function localS(day, timeS) {
  const [, offsetS] = day.offsets.findLast(([fromS]) => fromS <= timeS) ?? day.offsets[0];
  return timeS + offsetS;
}

// A Date that shows the wearer's time when it is read as UTC.
function localDate(day, timeS) {
  return new Date(1000 * localS(day, timeS));
}

function clockText(day, timeS, withSeconds = false) {
  const [, time] = localDate(day, timeS).toISOString().split("T");
  return time.slice(0, withSeconds ? "HH:mm:ss".length : "HH:mm".length);
}

function dateText(day, timeS) {
  const format = { timeZone: "UTC", weekday: "short", day: "numeric", month: "short" };
  return localDate(day, timeS).toLocaleDateString("en-GB", format);
}

function tickStepS(day, widthPx) {
  const wantedS = (spacingPx) => (day.until - day.from) / Math.max(widthPx / spacingPx, fewestTicks);
  const wholeDaysS = secondsInDay * Math.ceil(wantedS(dateTickSpacingPx) / secondsInDay);
  return tickStepsS.find((stepS) => stepS >= wantedS(tickSpacingPx)) ?? wholeDaysS;
}

// Ticks at round local times. Midnight is labelled with its date.
function timeTicks(day, widthPx) {
  const stepS = tickStepS(day, widthPx);
  const gridS = Math.min(stepS, offsetUnitS);
  const tickvals = [];
  const ticktext = [];
  for (let timeS = Math.ceil(day.from / gridS) * gridS; timeS <= day.until; timeS += gridS) {
    if (localS(day, timeS) % stepS === 0) {
      const isMidnight = localS(day, timeS) % secondsInDay === 0;
      tickvals.push(timeS);
      ticktext.push(isMidnight ? `<b>${dateText(day, timeS)}</b>` : clockText(day, timeS, stepS < 60));
    }
  }

  return { tickvals, ticktext };
}
