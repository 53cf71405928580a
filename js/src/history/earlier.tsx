/** The leaderboard at an earlier date. */

import type { RefObject } from "preact";
import { useMemo } from "preact/hooks";
import { Board } from "../board/board";
import { Downloads } from "../export/downloads";
import { describe, type Picture } from "../facts";
import { amount } from "../format";
import { plain, search } from "../names";
import type { History, Standing } from "../types";
import { Tools } from "../views/tools";
import { ownAt, sceneAt, topInWords } from "./past";

interface Props {
  today: Picture;
  history: History;
  standing: Standing;
  /** These are numbered as in the history. */
  picked: number[];
  pick(items: number[]): void;
  root: RefObject<HTMLDivElement>;
}

export function Earlier({ today, history, standing, picked, pick, root }: Props) {
  const { items, layout, name } = standing;
  const [scene, own, rows] = useMemo(
    () => [sceneAt(today.scene, history, standing), ownAt(standing), Array.from(layout.order)],
    [today.scene, standing],
  );
  const matches = useMemo(
    () => search(scene.names.map(plain), rows, today.view.search),
    [scene, today.view.search],
  );
  const picture: Picture = {
    ...{ ...today, scene, own, layout, rows, matches, frame: null, membership: null, colours: null },
    today: null,
    tiersName: `Consensus, ${amount(layout.sizes.length, "tier")}`,
    selected: picked.map((item) => items.indexOf(item)).filter((k) => k >= 0),
    select: (some) => pick(some.map((k) => items[k])),
  };
  return (
    <>
      <div class="rt-controls">
        <h3 class="rt-then">
          As of {name}, {topInWords(history, standing)}
        </h3>
        <Downloads picture={picture} root={root} />
      </div>
      <div class="rt-columns">
        <div class="rt-left">
          <Tools picture={picture} colouring={null} />
          <Board picture={picture} />
        </div>
        <div class="rt-detail" aria-live="polite">
          {picked.map((item) => (
            <div key={item} class="rt-then-item">
              <h3>{history.names[item]}</h3>
              <p>
                {items.includes(item)
                  ? describe(picture, items.indexOf(item)).join(" · ")
                  : "Not active at this date."}
              </p>
            </div>
          ))}
          <p class="rt-muted">
            {scene.caption} in {amount(layout.sizes.length, "tier")}. Click a name to follow it over time.{" "}
            {history.note}
          </p>
        </div>
      </div>
    </>
  );
}
