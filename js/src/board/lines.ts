/** The leaderboard's lines: an item each, or a folded tier. */

import type { Picture } from "../facts";
import { amount } from "../format";
import { type Axis, axisOf, rulerOf } from "../scale";

export interface Line {
  tier: number;
  /** The first of them, if the tier is folded. */
  item: number;
  folded: number[] | null;
  /** Its place among the lines of its tier, from 0. */
  within: number;
  /** Its place in `Picture.rows`. */
  row: number;
}

export function linesOf({ rows, matches, layout, view }: Picture): Line[] {
  const lines: Line[] = [];
  const folded = new Set(matches ? [] : view.folded);
  (matches ?? rows).forEach((item, row) => {
    const [tier, last] = [layout.tier[item], lines.at(-1)];
    const within = last?.tier === tier && !matches ? last.within + 1 : 0;
    if (within && last?.folded) last.folded.push(item);
    else lines.push({ tier, item, folded: folded.has(tier) ? [item] : null, within, row });
  });
  return lines;
}

export function foldedInWords({ names }: Picture["scene"], items: number[]): string {
  return `${amount(items.length, "item")}: ${items
    .slice(0, 12)
    .map((item) => names[item])
    .join(", ")}`;
}

/** It fits these lines, or short ranges would vanish. The long ranges of items with few results are cut off. */
export function scoreAxis({ own, scene, view }: Picture, lines: Line[], mostTicks: number): Axis {
  const ends = lines.flatMap(({ item }) => {
    if (!own) return scene.firstScores[item];
    return scene.fewResults[item] ? own.score[item] : [own.low[item], own.high[item]];
  });
  return axisOf(ends.length ? ends : [0], rulerOf(scene, view.scale), mostTicks);
}
