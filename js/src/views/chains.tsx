/** The distribution of the number of tiers, and each chain's trace. */

import { useState } from "preact/hooks";
import { count, percent } from "../format";
import { GROUP_COLOURS } from "../theme";
import type { Frame } from "../types";

function Histogram({ frame: { nTiers, fewestTiers } }: { frame: Frame }) {
  const tallest = Math.max(...nTiers);
  const every = Math.ceil(nTiers.length / 10);
  return (
    <figure>
      <figcaption>Number of tiers</figcaption>
      <div class="rt-histogram">
        {nTiers.map((share, k) => (
          <div key={k} title={`${fewestTiers + k} tiers: ${percent(share)}`}>
            <span>{every === 1 && percent(share)}</span>
            <i style={{ height: (64 * share) / tallest }} />
            <span>{k % every ? "\u00a0" : fewestTiers + k}</span>
          </div>
        ))}
      </div>
    </figure>
  );
}

function Traces({ name, chains }: { name: string; chains: number[][] }) {
  const [low, high] = [Math.min(...chains.flat()), Math.max(...chains.flat())];
  const point = (value: number, k: number, all: number[]) =>
    `${(300 * k) / Math.max(1, all.length - 1)},${98 - (96 * (value - low)) / (high - low || 1)}`;
  return (
    <figure>
      <figcaption>
        {name}{" "}
        <span class="rt-muted">
          ({count(low)} to {count(high)})
        </span>
      </figcaption>
      <svg viewBox="0 0 300 100" preserveAspectRatio="none" role="img" aria-label={`${name}, draw by draw`}>
        {chains.map((chain, c) => (
          <polyline
            key={c}
            points={chain.map(point).join(" ")}
            stroke={GROUP_COLOURS[c % GROUP_COLOURS.length]}
          />
        ))}
      </svg>
    </figure>
  );
}

export function Chains({ frame }: { frame: Frame }) {
  const [open, setOpen] = useState(false);
  return (
    <details class="rt-chains" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>How many tiers, and do the chains agree?</summary>
      {open && (
        <div>
          <Histogram frame={frame} />
          <Traces name="Tiers in each draw" chains={frame.traces.nTiers} />
          <Traces name="Log posterior" chains={frame.traces.lp} />
        </div>
      )}
      <p class="rt-muted">Each colour is a chain. They should overlap, with no drift. {frame.verdict}</p>
    </details>
  );
}
