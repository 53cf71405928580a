/** An earlier date, in the form that the leaderboard and the downloads take. */

import { amount, count } from "../format";
import type { History, Own, Scene, Standing } from "../types";

const NONE = new Float32Array();

export function sceneAt(scene: Scene, { names }: History, standing: Standing): Scene {
  const { items, record, fewResults, score, layout, name } = standing;
  const nItems = layout.sizes.reduce((total, size) => total + size, 0);
  return {
    ...{ ...scene, record, fewResults, nItems },
    names: Array.from(items, (item) => names[item]),
    title: `${scene.title}, ${name}`,
    caption: `As of ${name} · ${amount(nItems, "active item")}`,
    firstScores: score,
    metadata: [],
    objective: null,
  };
}

export function ownAt({ score, low, high }: Standing): Own {
  return { score, low, high, rank_low: NONE, rank_high: NONE };
}

export function topInWords({ names }: History, { items, layout }: Standing): string {
  if (layout.sizes.length === 1) return "all shared one tier";
  const top = Array.from(layout.order).filter((k) => layout.tier[k] === 0);
  const best = top.slice(0, 4).map((k) => names[items[k]]);
  if (!best.length) return "none of the items shown was in the top tier";
  if (layout.sizes[0] === 1) return `${best[0]} was alone at the top`;
  const rest = layout.sizes[0] - best.length;
  const last = rest ? `${count(rest)} more` : best.pop();
  return `${best.join(", ")} and ${last} shared the top`;
}
