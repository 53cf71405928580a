/** Plackett-Luce between tiers: each item is chosen against everything in lower places. */

import type { Evidence } from "../types";
import type { Term } from "./term";

/** Choices from one offer, which holds `counts[k]` items of tier `tiers[k]`. */
interface Offer {
  tiers: number[];
  counts: number[];
  times: number;
}

interface Choices {
  /** How often each tier was chosen. */
  chosen: Float64Array;
  offers: Offer[];
}

export function ofRankings(
  { start, item, place, times }: Evidence["rankings"],
  tier: number[],
  n: number,
): Term[] {
  const chosen = new Float64Array(n);
  const offers = new Map<string, Offer>();
  times.forEach((voters, b) => {
    let below = new Array<number>(n).fill(0);
    const withTies = [...below];
    for (let e = start[b + 1] - 1; e >= start[b]; e--) {
      if (e + 1 < start[b + 1] && place[e] < place[e + 1]) below = [...withTies];
      const own = tier[item[e]];
      withTies[own]++;
      if (place[e] === place[start[b + 1] - 1]) continue;
      chosen[own] += voters;
      const all = below.with(own, below[own] + 1);
      const key = all.join();
      let offer = offers.get(key);
      if (!offer) {
        offer = { tiers: all.flatMap((count, k) => (count ? k : [])), counts: all.filter(Boolean), times: 0 };
        offers.set(key, offer);
      }
      offer.times += voters;
    }
  });
  const choices = { chosen, offers: [...offers.values()] };
  return [(scores, system) => addChoices(choices, scores, system)];
}

function addChoices({ chosen, offers }: Choices, scores: number[], system: Float64Array[]): number {
  const n = scores.length;
  const strength = scores.map(Math.exp);
  let total = 0;
  chosen.forEach((times, a) => {
    total += times * scores[a];
    system[a][n] += times;
  });
  for (const { tiers, counts, times } of offers) {
    const sum = tiers.reduce((sum, a, k) => sum + counts[k] * strength[a], 0);
    const share = tiers.map((a, k) => (counts[k] * strength[a]) / sum);
    total -= times * Math.log(sum);
    tiers.forEach((a, k) => {
      system[a][n] -= times * share[k];
      system[a][a] += times * share[k];
      for (let l = 0; l < tiers.length; l++) system[a][tiers[l]] -= times * share[k] * share[l];
    });
  }
  return total;
}
