/** The scales of the own scores, and their axis. */

import { clamp, signed } from "./format";
import type { Own, Scene } from "./types";

const ELO = 400 / Math.LN10;

const SCALES = {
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
export type Scale = keyof typeof SCALES | "points";
type Ruler = typeof SCALES.logit;

/** Those that the reader may choose from. */
export function scalesOf({ unit, points }: Scene): Partial<Record<Scale, Ruler>> {
  if (!points) return unit ? {} : SCALES;
  const decimals = Math.max(0, 2 - Math.round(Math.log10(points)));
  const of = (score: number) => points * score;
  const text = (score: number) => signed(of(score), decimals);
  return { ...SCALES, points: { name: "Points", of, text, digits: decimals + 2 } };
}

/** The reader's choice, or the estimates' own unit. */
export function rulerOf(scene: Scene, scale: Scale): Ruler {
  const { unit } = scene;
  if (!unit) return scalesOf(scene)[scale] ?? SCALES.logit;
  const of = (score: number) => unit.origin + unit.size * score;
  const decimals = Math.max(0, unit.decimals - Math.max(0, Math.floor(Math.log10(Math.abs(unit.size)))));
  return {
    name: unit.name.replace(/(?<=^.{24}).{2,}/su, "…") + (unit.size < 0 ? ", lower is better" : ""),
    of,
    text: (score) => of(score).toFixed(decimals).replace("-", "−"),
    digits: unit.decimals + 2,
  };
}

export function nameInSentence({ name }: Ruler): string {
  return name.replace(/^(Log odds|Points)$/, (own) => own.toLowerCase());
}

/** Of the scores. An estimate brings its interval with it. */
export function intervalName({ unit }: Scene): string {
  return `90% ${unit ? "confidence" : "credible"} interval`;
}

/** An item's interval, with the end that reads lower first. */
export function endsOf({ unit }: Scene, { low, high }: Own, item: number): [number, number] {
  return unit && unit.size < 0 ? [high[item], low[item]] : [low[item], high[item]];
}

export interface Axis {
  /** From a score to a share of the axis. */
  place(score: number): number;
  ticks: { place: number; text: string }[];
}

/** It ends on half steps, so that it holds still while its scores change a little. */
export function axisOf(scores: number[], { of }: Ruler, most: number): Axis {
  const ends = [of(Math.min(...scores) - 0.02), of(Math.max(...scores) + 0.02)];
  const [least, greatest] = [Math.min(...ends), Math.max(...ends)];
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
      text: String(+(k * step).toPrecision(12)).replace("-", "−"),
    });
  }
  return { place: (score) => clamp((of(score) - low) / (high - low), 0, 1), ticks };
}
