/** How much less likely the tiers would be with one item moved. */

import { useMemo, useState } from "preact/hooks";
import type { Picture } from "../facts";
import { clamp, count, signed } from "../format";
import { BARRED, evaluate } from "../objective";
import type { Objective } from "../types";

const NEAREST_TIERS = 7;

interface Props {
  picture: Picture;
  objective: Objective;
  item: number;
  edit(tier: number[]): void;
}

function movesOf({ picture: { layout, scene }, objective, item }: Props) {
  const [n, own] = [layout.sizes.length, layout.tier[item]];
  const first = clamp(own - Math.floor(NEAREST_TIERS / 2), 0, Math.max(0, n - NEAREST_TIERS));
  const targets = layout.sizes.map((_, tier) => tier).slice(first, first + NEAREST_TIERS);
  const now = evaluate(objective, layout.tier, layout, scene.firstScores).length;
  return [...targets.filter((tier) => tier !== own), ...(layout.sizes[own] > 1 ? [n] : [])]
    .map((target) => {
      const { tier, length } = evaluate(objective, layout.tier.with(item, target), layout, scene.firstScores);
      return { text: target < n ? `Tier ${target + 1}` : "Its own tier", tier, cost: length - now };
    })
    .filter(({ cost }) => now < BARRED && cost < BARRED);
}

function inWords(cost: number): string {
  const factor = Math.exp(Math.abs(cost));
  if (factor < 1.05) return "as likely";
  const times = factor > 1000 ? "over 1,000" : count(+factor.toPrecision(2));
  return `${times}× ${cost > 0 ? "less" : "more"} likely`;
}

export function WhatIf(props: Props) {
  const { picture, objective, item, edit } = props;
  const [open, setOpen] = useState(false);
  const moves = useMemo(() => (open ? movesOf(props) : []), [open, objective, picture.layout, item]);
  return (
    <details class="rt-what-if" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>What if it were in another tier?</summary>
      <p class="rt-moves">
        {moves.map(({ text, tier, cost }) => (
          <button key={text} type="button" onClick={() => edit(Array.from(tier))}>
            {text}: {inWords(cost)} <b>{signed(cost, 1)}</b>
          </button>
        ))}
      </p>
      <p class="rt-muted">
        In bold is the change in the cost L.
        {objective.holdsParameters && " The model’s parameters are held as they are."}
      </p>
    </details>
  );
}
