/** A part of the log posterior of the tiers' scores. */

import type { Numbers, Objective } from "../types";

/** It returns its value, and adds to the Newton system, whose rows are [Hessian | slope]. */
export type Term = (scores: number[], system: Float64Array[]) => number;

/** Value, slope and curvature of the cubic through the four nearest samples; straight beyond them. */
function read({ gridStart, gridStep }: Objective, curve: Numbers, x: number): [number, number, number] {
  const place = (x - gridStart) / gridStep;
  const k = Math.max(1, Math.min(curve.length - 3, Math.floor(place)));
  const t = place - k;
  const [p, q, r, s] = [curve[k - 1], curve[k], curve[k + 1], curve[k + 2]];
  if (t < 0 || t > 1) return [q + t * (r - q), (r - q) / gridStep, 0];
  const [c1, c2, c3] = [r - p / 3 - q / 2 - s / 6, (p + r) / 2 - q, (s - p) / 6 + (q - r) / 2];
  return [
    q + t * (c1 + t * (c2 + t * c3)),
    (c1 + t * (2 * c2 + 3 * t * c3)) / gridStep,
    (2 * c2 + 6 * t * c3) / gridStep ** 2,
  ];
}

/** A curve of tier a's lead over tier b; or of its score alone, if b is -1. */
export function curveTerm(objective: Objective, curve: Numbers, weight: number, a: number, b = -1): Term {
  return (scores, system) => {
    const [value, slope, curvature] = read(objective, curve, scores[a] - (b < 0 ? 0 : scores[b]));
    const [n, bend] = [scores.length, weight * Math.max(-curvature, 1e-9)];
    system[a][n] += weight * slope;
    system[a][a] += bend;
    if (b >= 0) {
      system[b][n] -= weight * slope;
      system[b][b] += bend;
      system[a][b] -= bend;
      system[b][a] -= bend;
    }
    return weight * value;
  };
}
