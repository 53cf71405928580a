/** Numbers as people read them. */

/** A finite run never proves 0% or 100%. */
export function percent(p: number): string {
  if (p < 0.005) return "<1%";
  return p >= 0.995 ? ">99%" : `${Math.round(100 * p)}%`;
}

// toLocaleString would build one of these for every number.
const IN_FULL = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 2 });

export function count(n: number): string {
  return IN_FULL.format(n);
}

export function short(n: number): string {
  return n < 1000 ? count(n) : COMPACT.format(n);
}

export function amount(n: number, noun: string, plural = `${noun}s`): string {
  return `${count(n)} ${n === 1 ? noun : plural}`;
}

export function signed(x: number, digits = 2): string {
  const size = Math.abs(x).toFixed(digits);
  return Number(size) === 0 ? size : `${x < 0 ? "−" : "+"}${size}`;
}

export function clamp(x: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, x));
}

/** For a change in the description length. It ends in "than" or "as". */
export function timesAsLikely(cost: number): string {
  const factor = Math.exp(Math.abs(cost));
  if (factor < 1.05) return "as likely as";
  const times = factor > 1000 ? "over 1,000" : count(+factor.toPrecision(2));
  return `${times}× ${cost > 0 ? "less" : "more"} likely than`;
}
