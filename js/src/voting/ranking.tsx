/** The order so far, for a judge who has asked to see it. */

import type { Figures } from "./types";

export function Ranking({ figures: { ranking, note } }: { figures: Figures }) {
  if (!ranking) return null;
  if (!ranking.length) return <p class="rt-muted">No vote has a winner yet.</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long list scrolls
    <section class="rt-standing" aria-label="Ranking so far" tabIndex={0}>
      {note && <p>{note}</p>}
      <table>
        <thead>
          <tr>
            <th>Rank</th>
            <th>90% range</th>
            <th>Item</th>
          </tr>
        </thead>
        <tbody>
          {ranking.map(({ item, rank, low, high }) => (
            <tr key={item}>
              <td>{rank}</td>
              <td>{low === high ? low : `${low} to ${high}`}</td>
              <td dir="auto">{item}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
