/** An earlier date, in the form that the leaderboard and the downloads take. */

import { amount } from "../format";
import type { History, Own, Scene, Standing } from "../types";

const NONE = new Float32Array();

export function sceneAt(scene: Scene, { names }: History, standing: Standing): Scene {
  const { items, record, fewResults, score, layout, name } = standing;
  const nItems = layout.sizes.reduce((total, size) => total + size, 0);
  return {
    ...{ ...scene, record, fewResults, nItems },
    names: Array.from(items, (item) => names[item]),
    caption: `As of ${name} · ${amount(nItems, "active item")}`,
    firstScores: score,
    unusual: [],
    metadata: [],
    objective: null,
  };
}

export function ownAt({ score, low, high }: Standing): Own {
  return { score, low, high, rank_low: NONE, rank_high: NONE };
}
