/** The fold for specialists: notes on the data, the method, and the chains. */

import { useState } from "preact/hooks";
import type { Picture } from "../facts";
import { amount, count, percent } from "../format";
import { GROUP_COLOURS } from "../theme";
import type { Frame, Scene } from "../types";

function scoresInWords({ unit, unusual }: Scene): string {
  if (unit) return "Scores are the estimates as they were given.";
  const lead = `${unusual.length ? "Within one group, a" : "A"} lead of 1 in log odds, or 174 in Elo,`;
  return `Scores come from a model without tiers. ${lead} wins 73% of the comparisons that have a winner.`;
}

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

export function Details({ picture }: { picture: Picture }) {
  const { scene, frame } = picture;
  const [open, setOpen] = useState(false);
  return (
    <details class="rt-details" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Details: {amount(scene.notes.length, "note")} on the data, and the method</summary>
      <ul>
        {scene.notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
      <p>
        {scoresInWords(scene)} The consensus is the order of those scores, cut into bands of similar strength.
        Under “Single best split” the slider walks along the greedy search, which merges tiers one at a time.
      </p>
      {frame && (
        <p class="rt-verdict">
          Separate searches, called chains, each draw plausible tiers. The percentages count{" "}
          {amount(frame.draws, "draw")}. {frame.verdict} Each colour below is a chain; they should overlap,
          with no drift.
        </p>
      )}
      {open && frame && (
        <div>
          <Histogram frame={frame} />
          <Traces name="Tiers in each draw" chains={frame.traces.nTiers} />
          <Traces name="Log posterior" chains={frame.traces.lp} />
        </div>
      )}
    </details>
  );
}
