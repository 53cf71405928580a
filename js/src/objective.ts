/** The description length L of any tiers, with their scores refitted by Newton's method. */

import { ofGaussian } from "./evidence/gaussian";
import { ofPairs } from "./evidence/pairs";
import { ofRankings } from "./evidence/rankings";
import { curveTerm, type Term } from "./evidence/term";
import type { Evidence, Layout, Numbers, Objective } from "./types";

/** A cost beyond this means that the prior rules the tiers out. */
export const BARRED = 1e20;

const TERMS: {
  [Name in keyof Evidence]: (
    arrays: Evidence[Name],
    tier: number[],
    n: number,
    objective: Objective,
  ) => Term[];
} = { pairs: ofPairs, rankings: ofRankings, gaussian: ofGaussian };

function termsOf<Name extends keyof Evidence>(
  objective: Objective,
  evidence: { name: Name } & Evidence[Name],
  tier: number[],
  n: number,
): Term[] {
  const priors = Array.from({ length: n }, (_, a) => curveTerm(objective, objective.logScorePrior, 1, a));
  return [...priors, ...TERMS[evidence.name](evidence, tier, n, objective)];
}

/** The log density, and the Newton system. */
function expand(terms: Term[], scores: number[]): [number, Float64Array[]] {
  const system = scores.map(() => new Float64Array(scores.length + 1));
  return [terms.reduce((total, term) => total + term(scores, system), 0), system];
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

function bestScores(terms: Term[], start: number[]): [number, number[]] {
  let scores = start;
  let [value, system] = expand(terms, scores);
  for (let gain = 1; gain > 1e-6; ) {
    const step = solve(system);
    gain = 0;
    for (let length = Math.min(1, 2 / Math.max(...step.map(Math.abs))); length > 1e-9 && !gain; length /= 2) {
      const next = scores.map((score, k) => score + length * step[k]);
      const [nextValue, nextSystem] = expand(terms, next);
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
    termsOf(objective, objective.evidence, tier, used.length),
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
