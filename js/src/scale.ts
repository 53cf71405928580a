/** The two scales of the own scores, and their axis. */

import { clamp, signed } from "./format";

const ELO = 400 / Math.LN10;

export const SCALES = {
  logit: {
    name: "Log odds",
    of: (score: number) => score,
    text: (score: number) => signed(score),
    digits: 3,
  },
  elo: {
    name: "Elo",
    of: (score: number) => 1000 + ELO * score,
    text: (score: number) => (1000 + ELO * score).toFixed(0).replace("-", "−"),
    digits: 1,
  },
};
export type Scale = keyof typeof SCALES;

export interface Axis {
  /** From a score to a share of the axis. */
  place(score: number): number;
  ticks: { place: number; text: string }[];
}

/** It ends on half steps, so that it holds still while its scores change a little. */
export function axisOf(scores: number[], scale: Scale, most: number): Axis {
  const { of } = SCALES[scale];
  const [least, greatest] = [of(Math.min(...scores) - 0.02), of(Math.max(...scores) + 0.02)];
  const rough = (greatest - least) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
  const [low, high] = [
    (Math.floor((2 * least) / step) * step) / 2,
    (Math.ceil((2 * greatest) / step) * step) / 2,
  ];
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) {
    ticks.push({
      place: (k * step - low) / (high - low),
      text: String(+(k * step).toPrecision(6)).replace("-", "−"),
    });
  }
  return { place: (score) => clamp((of(score) - low) / (high - low), 0, 1), ticks };
}
