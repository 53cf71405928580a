/** A quadratic log likelihood, as a function of the tiers' scores. */

import type { Evidence } from "../types";
import type { Term } from "./term";

interface Sums {
  /** A row for each tier: its precisions, and then its pull. */
  rows: Float64Array[];
  constant: number;
}

export function ofGaussian(quadratic: Evidence["gaussian"], tier: number[], n: number): Term[] {
  const { pull, diagonal, start, other, coupling, constant } = quadratic;
  const rows = Array.from({ length: n }, () => new Float64Array(n + 1));
  pull.forEach((value, item) => {
    const row = rows[tier[item]];
    row[n] += value;
    row[tier[item]] += diagonal[item];
    for (let e = start[item]; e < start[item + 1]; e++) row[tier[other[e]]] += coupling[e];
  });
  return [(scores, system) => addQuadratic({ rows, constant: constant[0] }, scores, system)];
}

function addQuadratic({ rows, constant }: Sums, scores: number[], system: Float64Array[]): number {
  const n = scores.length;
  let total = -constant;
  rows.forEach((row, a) => {
    const slope = scores.reduce((left, score, b) => left - row[b] * score, row[n]);
    for (let b = 0; b < n; b++) system[a][b] += row[b];
    system[a][n] += slope;
    total += ((row[n] + slope) * scores[a]) / 2;
  });
  return total;
}
