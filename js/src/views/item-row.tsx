/** One item: its record, its score, and how its probability spreads over the tiers. */

import { at, describe, type Picture, recordOf } from "../facts";
import { percent, short } from "../format";
import { groupColour } from "./tools";

export const ROW_HEIGHT = 23; // as in tiers.css
const BORDERLINE = 0.7;

interface Props {
  id: string;
  picture: Picture;
  item: number;
  range: [number, number];
  active: boolean;
  toggle(item: number): void;
}

export function ItemRow({ id, picture, item, range: [least, most], active, toggle }: Props) {
  const { scene, frame, layout, membership, selected, colourBy } = picture;
  const own = layout.tier[item];
  const { wins, losses } = recordOf(scene, item);
  const place = (score: number) => (100 * (score - least)) / (most - least);
  const colour = groupColour(colourBy, colourBy?.group[item] ?? -1);
  const text = [scene.names[item], ...describe(picture, item)];
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list takes the focus and the keys
    <div
      id={id}
      class="rt-row"
      role="option"
      aria-selected={selected.includes(item)}
      title={text.join("\n")}
      data-active={active}
      onClick={() => toggle(item)}
    >
      <span class="rt-name" data-few={!!scene.fewResults[item]}>
        {colour && <i style={{ background: colour }} />}
        <bdi>{scene.names[item]}</bdi>
      </span>
      <span class="rt-record">
        {short(wins)}–{short(losses)}
      </span>
      <span class="rt-score" style={{ color: colour }}>
        {frame && (
          <span
            class="rt-range"
            style={{
              left: `${place(frame.items.score_low[item])}%`,
              right: `${100 - place(frame.items.score_high[item])}%`,
            }}
          />
        )}
        <span
          class="rt-dot"
          style={{ left: `${place(frame ? frame.items.score[item] : layout.scores[own])}%` }}
        />
      </span>
      {membership && (
        <span class="rt-fit" data-borderline={at(membership, item, own) < BORDERLINE}>
          <span class="rt-bar">
            {layout.sizes.map(
              (_, tier) =>
                at(membership, item, tier) >= 0.01 && (
                  <span
                    key={tier}
                    class={tier < own ? "rt-higher" : tier > own ? "rt-lower" : "rt-own"}
                    style={{ flexGrow: 100 * at(membership, item, tier) }}
                  />
                ),
            )}
          </span>
          <span class="rt-share">{percent(at(membership, item, own))}</span>
        </span>
      )}
    </div>
  );
}
