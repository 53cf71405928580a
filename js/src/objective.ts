/** The description length L of any tiers, with their scores refitted by Newton's method. */

import { addChoices, type Choices, choicesOf } from "./ballots";
import { addQuadratic, type Sums, sumsOf } from "./quadratic";
import type { Layout, Numbers, Objective } from "./types";

/** A cost beyond this means that the prior rules the tiers out. */
export const BARRED = 1e20;

interface Term {
  a: number;
  /** -1 for the prior, which depends on one score. */
  b: number;
  weight: number;
  curve: Numbers;
}

interface Evidence {
  terms: Term[];
  choices: Choices;
  sums: Sums;
}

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

function termsOf(objective: Objective, tier: number[], n: number): Term[] {
  const { first, second, kind, times, logLikelihood, logScorePrior } = objective;
  const flows = new Float64Array(logLikelihood.length * n * n);
  times.forEach((weight, row) => {
    flows[(kind[row] * n + tier[first[row]]) * n + tier[second[row]]] += weight;
  });
  const terms = Array.from({ length: n }, (_, a): Term => ({ a, b: -1, weight: 1, curve: logScorePrior }));
  flows.forEach((weight, cell) => {
    const curve = logLikelihood[Math.floor(cell / n / n)];
    if (weight) terms.push({ a: Math.floor(cell / n) % n, b: cell % n, weight, curve });
  });
  return terms;
}

/** The log density, and the Newton system as rows of [Hessian | slope]. */
function expand(
  objective: Objective,
  { terms, choices, sums }: Evidence,
  scores: number[],
): [number, Float64Array[]] {
  const n = scores.length;
  const system = scores.map(() => new Float64Array(n + 1));
  let total = addChoices(choices, scores, system) + addQuadratic(sums, scores, system);
  for (const { a, b, weight, curve } of terms) {
    const [value, slope, curvature] = read(objective, curve, scores[a] - (b < 0 ? 0 : scores[b]));
    const bend = weight * Math.max(-curvature, 1e-9);
    total += weight * value;
    system[a][n] += weight * slope;
    system[a][a] += bend;
    if (b < 0) continue;
    system[b][n] -= weight * slope;
    system[b][b] += bend;
    system[a][b] -= bend;
    system[b][a] -= bend;
  }
  return [total, system];
}

function solve(system: Float64Array[]): number[] {
  const n = system.length;
  system.forEach((pivot, k) => {
    for (const row of system) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      for (let column = k; factor && column <= n; column++) row[column] -= factor * pivot[column];
    }
  });
  return system.map((row, k) => row[n] / row[k]);
}

function bestScores(objective: Objective, evidence: Evidence, start: number[]): [number, number[]] {
  let scores = start;
  let [value, system] = expand(objective, evidence, scores);
  for (let gain = 1; gain > 1e-6; ) {
    const step = solve(system);
    gain = 0;
    for (let length = Math.min(1, 2 / Math.max(...step.map(Math.abs))); length > 1e-9 && !gain; length /= 2) {
      const next = scores.map((score, k) => score + length * step[k]);
      const [nextValue, nextSystem] = expand(objective, evidence, next);
      if (nextValue > value) [gain, value, scores, system] = [nextValue - value, nextValue, next, nextSystem];
    }
  }
  return [value, scores];
}

/** The layout of any labels. `from` gives the first scores to try, and `merit` the order within tiers. */
export function evaluate(
  objective: Objective,
  labels: ArrayLike<number>,
  from: Layout,
  merit: Numbers,
): Layout {
  const used = [...new Set(Array.from(labels))];
  const tier = Array.from(labels, (label) => used.indexOf(label));
  const sizes = used.map(() => 0);
  const start = used.map(() => 0);
  tier.forEach((number, item) => {
    sizes[number]++;
    start[number] += from.scores[from.tier[item]];
  });
  const [value, scores] = bestScores(
    objective,
    {
      terms: termsOf(objective, tier, used.length),
      choices: choicesOf(objective, tier, used.length),
      sums: sumsOf(objective, tier, used.length),
    },
    start.map((sum, k) => sum / sizes[k]),
  );
  const logPrior = sizes.reduce((sum, size) => sum + objective.logSize[size], objective.logV[used.length]);
  const bestFirst = used.map((_, k) => k).sort((a, b) => scores[b] - scores[a]);
  const sorted = Uint16Array.from(tier, (number) => bestFirst.indexOf(number));
  const level = scores.reduce((sum, score, k) => sum + score * sizes[k], 0) / tier.length;
  const order = from.order.slice().sort((a, b) => sorted[a] - sorted[b] || merit[b] - merit[a]);
  return {
    tier: sorted,
    order,
    rank: from.rank,
    sizes: bestFirst.map((k) => sizes[k]),
    scores: bestFirst.map((k) => scores[k] - level),
    length: -value - logPrior,
  };
}
