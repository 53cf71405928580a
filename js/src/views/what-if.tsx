/** How much less likely the tiers would be with one item moved. */

import { useMemo, useState } from "preact/hooks";
import type { Picture } from "../facts";
import { caveat } from "../finding";
import { clamp, timesAsLikely } from "../format";
import { BARRED, evaluate } from "../objective";
import type { Objective } from "../types";

const NEAREST_TIERS = 7;

interface Props {
  picture: Picture;
  objective: Objective;
  item: number;
}

function movesOf({ picture: { layout, scene }, objective, item }: Props) {
  const [n, own] = [layout.sizes.length, layout.tier[item]];
  const first = clamp(own - Math.floor(NEAREST_TIERS / 2), 0, Math.max(0, n - NEAREST_TIERS));
  const targets = layout.sizes.map((_, tier) => tier).slice(first, first + NEAREST_TIERS);
  const now = evaluate(objective, layout.tier, layout, scene.firstScores).length;
  return [...targets.filter((tier) => tier !== own), ...(layout.sizes[own] > 1 ? [n] : [])]
    .map((target) => {
      const { tier, length } = evaluate(objective, layout.tier.with(item, target), layout, scene.firstScores);
      return { text: target < n ? `To tier ${target + 1}` : "Alone in a new tier", tier, cost: length - now };
    })
    .filter(({ cost }) => now < BARRED && cost < BARRED);
}

export function WhatIf(props: Props) {
  const { picture, objective, item } = props;
  const [open, setOpen] = useState(false);
  const moves = useMemo(() => (open ? movesOf(props) : []), [open, objective, picture.layout, item]);
  const name = picture.scene.names[item];
  return (
    <details class="rt-what-if" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>What if {name} were in another tier?</summary>
      <p class="rt-moves">
        {moves.map(({ text, tier, cost }) => (
          <button
            key={text}
            type="button"
            data-cost={cost}
            // The second click of a double click would land on another move.
            onClick={({ detail }) => detail < 2 && picture.choose({ edit: Array.from(tier) })}
          >
            {text}: {timesAsLikely(cost)} now
          </button>
        ))}
      </p>
      {picture.source === "edited" && <p class="rt-wary rt-moved">{caveat(picture)}</p>}
      <p class="rt-muted">
        Here all the others stay where they are
        {objective.holdsParameters && ", and so do the model’s parameters"}.
        {picture.membership &&
          " The chances of each tier, above, let everyone move, so the two can differ widely."}
      </p>
    </details>
  );
}
