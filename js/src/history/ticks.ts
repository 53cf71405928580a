/** Round times for the axis. On the calendar a time is in days since 1970. */

export interface Tick {
  time: number;
  text: string;
}

const DAY = 86_400_000;
const MONTH = new Intl.DateTimeFormat("en-GB", { month: "short", year: "numeric", timeZone: "UTC" });
const DATE = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "short", timeZone: "UTC" });

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step);
}

function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
}

export function timeTicks(from: number, to: number, most: number, onCalendar: boolean): Tick[] {
  const rough = (to - from) / most;
  if (!onCalendar)
    return multiples(roundStep(rough), from, to)
      .filter((time) => to - from < 2 || Number.isInteger(time))
      .map((time) => ({ time, text: String(+time.toPrecision(12)) }));
  if (rough < 15) {
    const step = [1 / 288, 1 / 96, 1 / 24, 1 / 8, 1 / 4, 1, 2, 4, 7].find((days) => days >= rough) ?? 15;
    return multiples(step, from, to).map((time) => ({
      time,
      text: (Math.abs(time - Math.round(time)) < 1e-6 ? DATE : CLOCK).format(Math.round(time * DAY)),
    }));
  }
  const months = (time: number) => 12 * 1970 + time / 30.4369;
  const step = [1, 2, 3, 6, 12].find((n) => 30.5 * n >= rough) ?? 12 * roundStep(rough / 365);
  return multiples(step, months(from) - 1, months(to) + 1)
    .map((month) => Date.UTC(Math.floor(month / 12), month % 12))
    .map((at) => ({
      time: at / DAY,
      text: step < 12 ? MONTH.format(at) : String(new Date(at).getUTCFullYear()),
    }))
    .filter(({ time }) => time >= from && time <= to);
}
