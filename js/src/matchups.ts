/** Each pair's wins, beside those that the own scores predict. */

import type { Picture } from "./facts";

export const LARGE_SURPRISE = 3;

/** Wins, the predicted wins, and the comparisons that they are of. */
export type Tally = [wins: number, predicted: number, of: number];

/** Each pair that has met, from both sides. */
export function* tallies({ today }: Picture): Generator<[a: number, b: number, tally: Tally]> {
  if (!today) return;
  const { first, second, comparisons, observed, expected } = today.matchups;
  for (const [k, n] of comparisons.entries()) {
    yield [first[k], second[k], [observed[k], expected[k], n]];
    yield [second[k], first[k], [n - observed[k], n - expected[k], n]];
  }
}

/** In standard deviations. */
export function surprise([wins, predicted, of]: Tally): number {
  return (wins - predicted) / Math.max(Math.sqrt(predicted * (1 - predicted / of)) || 0, 0.1);
}

/** Chance alone surprises in some of many pairs, so this counts only where the ladder as a whole misfits. */
export function defiesTheLadder(picture: Picture, a: number, b: number): boolean {
  for (const [first, second, tally] of picture.today?.misfit ? tallies(picture) : [])
    if (first === a && second === b) return Math.abs(surprise(tally)) >= LARGE_SURPRISE;
  return false;
}
