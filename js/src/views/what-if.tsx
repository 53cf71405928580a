/** One item, and what it would cost to move it. */

import { useMemo } from "preact/hooks";
import { describe, type Picture } from "../facts";
import { clamp, signed } from "../format";
import { BARRED, evaluate } from "../objective";
import type { Choice, Layout, Objective } from "../types";

const NEAREST_TIERS = 9;

interface Props {
  picture: Picture;
  base: Layout;
  edited: boolean;
  choose(change: Partial<Choice>): void;
}

function movesOf(objective: Objective, layout: Layout, item: number) {
  const [n, own] = [layout.sizes.length, layout.tier[item]];
  const first = clamp(own - Math.floor(NEAREST_TIERS / 2), 0, Math.max(0, n - NEAREST_TIERS));
  const targets = layout.sizes.map((_, tier) => tier).slice(first, first + NEAREST_TIERS);
  const now = evaluate(objective, layout.tier, layout).length;
  return [...targets.filter((tier) => tier !== own), ...(layout.sizes[own] > 1 ? [n] : [])]
    .map((target) => {
      const moved = evaluate(objective, layout.tier.with(item, target), layout);
      return {
        text: target < n ? `Tier ${target + 1}` : "Its own tier",
        tier: moved.tier,
        cost: moved.length - now,
      };
    })
    .filter(({ cost }) => Math.abs(cost) < BARRED);
}

export function WhatIf({ picture, base, edited, choose }: Props) {
  const { scene, layout, selected } = picture;
  const { objective } = scene;
  const [item] = selected;
  const moves = useMemo(
    () => objective && layout.length < BARRED && movesOf(objective, layout, item),
    [objective, layout, item],
  );
  const baseLength = useMemo(
    () => (objective ? evaluate(objective, base.tier, base).length : 0),
    [objective, base],
  );
  return (
    <div class="rt-what-if">
      <h3>{scene.names[item]}</h3>
      <p>{describe(picture, item).join(" · ")}</p>
      {moves && (
        <p class="rt-moves">
          What if it moved to
          {moves.map(({ text, tier, cost }) => (
            <button key={text} type="button" onClick={() => choose({ edit: Array.from(tier) })}>
              {text} <b>{signed(cost, 1)}</b>
            </button>
          ))}
          {edited && (
            <button type="button" onClick={() => choose({})}>
              Undo moves <b class="rt-total">({signed(layout.length - baseLength, 1)} so far)</b>
            </button>
          )}
        </p>
      )}
      <p class="rt-muted">
        {moves &&
          "The figure is the change in the cost L: each +2.3 makes the tiers ten times less probable. "}
        {moves && objective?.holdsParameters && "The model’s parameters are held as they are. "}
        Click a second item to compare the two.
      </p>
    </div>
  );
}
