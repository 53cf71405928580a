/** Results between pairs, summed by tier. */

import type { Evidence, Objective } from "../types";
import { curveTerm, type Term } from "./term";

export function ofPairs(pairs: Evidence["pairs"], tier: number[], n: number, objective: Objective): Term[] {
  const [{ first, second, kind, times }, { logLikelihood }] = [pairs, objective];
  const [flows, terms]: [Float64Array, Term[]] = [new Float64Array(logLikelihood.length * n * n), []];
  times.forEach((weight, row) => {
    flows[(kind[row] * n + tier[first[row]]) * n + tier[second[row]]] += weight;
  });
  flows.forEach((weight, cell) => {
    const curve = logLikelihood[Math.floor(cell / n / n)];
    if (weight) terms.push(curveTerm(objective, curve, weight, Math.floor(cell / n) % n, cell % n));
  });
  return terms;
}
