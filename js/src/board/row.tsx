/** One line of the leaderboard. */

import { at, describe, errorOf, type Picture, recordOf } from "../facts";
import { amount, count, percent, short } from "../format";
import { type Axis, endsOf, rulerOf } from "../scale";
import { foldedInWords, type Line } from "./lines";

const BORDERLINE = 0.7;

interface Props {
  id: string;
  picture: Picture;
  line: Line;
  name: string;
  axis: Axis;
  border: { word: string; title: string };
  /** Whether it bears its tier's name. */
  named: boolean;
  active: boolean;
  /** Its number among the lines, and theirs, since most are not in the page. */
  place: [number, number];
  pick(): void;
  fold(): void;
}

export function recordText({ scene }: Picture, item: number): string {
  if (scene.unit) return `±${errorOf(scene, item)}`;
  const { wins, losses } = recordOf(scene, item);
  return `${short(wins)}–${short(losses)}`;
}

function Score({ picture: { own, scene, view, colouring }, line: { item }, axis }: Props) {
  const score = (own?.score ?? scene.firstScores)[item];
  const [from, to] = own ? endsOf(scene, own, item).map(axis.place) : [0, 0];
  return (
    <>
      <span class="rt-number" aria-hidden="true">
        {rulerOf(scene, view.scale).text(score)}
      </span>
      <span class="rt-score" style={{ color: colouring?.byItem[item] }}>
        {axis.ticks.map(({ place }) => (
          <span key={place} class="rt-gridline" style={{ left: `${100 * place}%` }} />
        ))}
        {own && <span class="rt-range" style={{ left: `${100 * from}%`, width: `${100 * (to - from)}%` }} />}
        <span class="rt-dot" style={{ left: `${100 * axis.place(score)}%` }} />
      </span>
    </>
  );
}

function Membership({ picture: { membership, layout }, line: { item, tier } }: Props) {
  if (!membership) return null;
  const shares = layout.sizes.map((_, other) => at(membership, item, other));
  const sum = (some: number[]) => 100 * some.reduce((total, share) => total + share, 0);
  const parts = {
    "rt-higher": sum(shares.slice(0, tier)),
    "rt-own": 100 * shares[tier],
    "rt-lower": sum(shares.slice(tier + 1)),
  };
  return (
    <span class="rt-fit" aria-hidden="true" data-borderline={shares[tier] < BORDERLINE}>
      <span class="rt-bar">
        {Object.entries(parts).map(
          ([kind, share]) => share >= 1 && <span key={kind} class={kind} style={{ flexGrow: share }} />,
        )}
      </span>
      <span class="rt-share">{percent(shares[tier])}</span>
    </span>
  );
}

export function Row(props: Props) {
  const { id, picture, line, name, border, named, active, place, pick, fold } = props;
  const { scene, layout, selected, colouring } = picture;
  const { item, tier, folded, within } = line;
  const colour = colouring?.byItem[item];
  // A screen reader gets the name, and then this in place of the bare figures.
  const title = folded ? [`Tier ${tier + 1}, folded`] : [scene.names[item], ...describe(picture, item)];
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list takes the focus and the keys
    <div
      id={id}
      class="rt-row"
      role="option"
      aria-selected={!folded && selected.includes(item)}
      aria-posinset={place[0]}
      aria-setsize={place[1]}
      title={title.join("\n")}
      data-active={active}
      data-odd={tier % 2 === 1}
      data-border={within ? undefined : border.word}
      onClick={({ target }) => ((target as Element).closest(".rt-tier") || folded ? fold() : pick())}
    >
      <span
        class="rt-tier"
        aria-hidden="true"
        title={`${border.title}Click to ${folded ? "unfold" : "fold"} tier ${tier + 1}.`}
      >
        {named && (
          <b>
            {folded ? "▸" : "▾"} <span>Tier </span>
            {tier + 1}
          </b>
        )}
        {within === 1 && !named && <span>{amount(layout.sizes[tier], "item")}</span>}
      </span>
      {folded ? (
        <bdi class="rt-folded">{foldedInWords(scene, folded)}</bdi>
      ) : (
        <>
          <span class="rt-rank" aria-hidden="true">
            {count(layout.rank[item])}
          </span>
          <span class="rt-name" data-few={!!scene.fewResults[item]}>
            {colour && <i style={{ background: colour }} />}
            <bdi>{name}</bdi>
          </span>
          <Score {...props} />
          <span class="rt-record" aria-hidden="true">
            {recordText(picture, item)}
          </span>
          <Membership {...props} />
        </>
      )}
    </div>
  );
}
