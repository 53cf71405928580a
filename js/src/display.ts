/** The one description of what is on display. The headline, the list, the panels and the downloads read it. */

import { useMemo } from "preact/hooks";
import { colouringOf } from "./colours";
import { Meetings, type Picture, type Source } from "./facts";
import { ownAt, sceneAt } from "./history/past";
import { setTrait, useTrait } from "./model";
import { search, searchable } from "./names";
import { evaluate } from "./objective";
import type { Theme } from "./theme";
import type {
  Choice,
  Consensus,
  Frame,
  History,
  Layout,
  Model,
  Part,
  Probabilities,
  Scene,
  Solved,
} from "./types";
import type { View } from "./view";

export interface Given {
  model: Model;
  scene: Scene;
  solved: Solved;
  frame: Frame | null;
  theme: Theme;
  /** If it is a group or a camp that is on display. */
  part?: Part;
}

/** The tiers before any moves by hand, how surely the items belong to them, and where they come from. */
function chosenTiers(
  { basis, level }: Choice,
  { mode, path }: Solved,
  consensus: Consensus | null,
  frame: Frame | null,
): [Layout, Probabilities | null, Source] {
  if (basis === "consensus" && consensus) {
    const cut = consensus.levels[level - 1];
    const { layout, membership } = cut ?? consensus.free;
    return [layout, membership, cut ? "cut" : "consensus"];
  }
  const layout = path[level - 1];
  return layout
    ? [layout, null, "path"]
    : [mode, frame?.modeMembership ?? null, consensus ? "mode" : "early"];
}

function isSameSplit(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
  const pairs = new Set(Array.from(one, (tier, item) => `${tier} ${other[item]}`));
  return [one, other].every((tiers) => new Set(Array.from(tiers)).size === pairs.size);
}

/** The picture of the latest date. */
export function useLatest(given: Given, view: View, change: (part: Partial<View>) => void): Picture {
  const { model, scene, solved, frame, theme, part } = given;
  const [overall, picked] = [useTrait(model, "_consensus"), useTrait(model, "_selected")];
  const consensus = part?.consensus ?? overall;
  const selected = useMemo(
    () => (part ? picked.map((item) => part.places.indexOf(item)).filter((item) => item >= 0) : picked),
    [picked, part],
  );
  const stated = useTrait(model, "_choice");
  const asked = stated.edit?.length === scene.names.length ? stated : { ...stated, edit: null };
  // Until the run ends the rows keep to the mode, so that they hold still while draws arrive.
  const choice: Choice = consensus ? asked : { ...asked, basis: "mode" };
  const [base, baseMembership, source] = chosenTiers(choice, solved, consensus, frame);
  const [{ objective }, merit] = [scene, solved.own?.score ?? scene.firstScores];
  const [layout, editCost] = useMemo((): [Layout, number] => {
    if (!choice.edit || !objective || isSameSplit(choice.edit, base.tier)) return [base, 0];
    const [before, after] = [base.tier, choice.edit].map((tiers) => evaluate(objective, tiers, base, merit));
    return [after, after.length - before.length];
  }, [objective, base, choice.edit, merit]);
  const column = scene.metadata[view.column];
  const rows = useMemo(
    () => Array.from(layout.order).filter((item) => view.group < 0 || column?.group[item] === view.group),
    [layout, column, view.group],
  );
  return {
    ...{ scene, frame, layout, rows, selected, view, theme, change, choice, consensus, editCost },
    own: solved.own,
    today: solved.own,
    source: layout === base ? source : "edited",
    // With one tier every item would be "100% in it", which says nothing.
    membership: (layout === base && layout.sizes.length > 1 && baseMembership) || null,
    meetings: useMemo(() => new Meetings(scene), [scene]),
    colouring: useMemo(() => (column ? colouringOf(column) : null), [column]),
    matches: null,
    select(items) {
      if (view.gone.length) change({ gone: [] });
      setTrait(model, "_selected", part ? items.map((item) => part.places[item]) : items);
    },
    choose(some) {
      const edit = some.edit === undefined ? asked.edit : some.edit;
      change({ folded: [] });
      setTrait(model, "_choice", {
        ...asked,
        ...some,
        edit: edit && !isSameSplit(edit, base.tier) ? edit : null,
      });
    },
  };
}

/** The selection, numbered as in the history. It may hold items that are no longer active. */
export function pickedIn({ view, selected }: Picture, { names, today }: History): number[] {
  const gone = view.gone.map((name) => names.indexOf(name)).filter((item) => item >= 0);
  return [...gone, ...selected.map((item) => today[item])];
}

/** The picture of the date on display, with the search applied. */
export function useShown(latest: Picture, history: History | null): Picture {
  const standing = history?.standings.slice(0, -1).find(({ name }) => name === latest.choice.date);
  const then = useMemo(
    () =>
      history &&
      standing && {
        scene: sceneAt(latest.scene, history, standing),
        own: ownAt(standing),
        layout: standing.layout,
        rows: Array.from(standing.layout.order),
      },
    [latest.scene, history, standing],
  );
  let picture = latest;
  if (history && standing && then) {
    const { today, names } = history;
    picture = {
      ...{ ...latest, ...then, frame: null, today: null, membership: null, colouring: null, source: "past" },
      selected: pickedIn(latest, history)
        .map((item) => standing.items.indexOf(item))
        .filter((k) => k >= 0),
      select(some) {
        const items = some.map((k) => standing.items[k]);
        latest.select(items.map((item) => today.indexOf(item)).filter((item) => item >= 0));
        latest.change({ gone: items.filter((item) => !today.includes(item)).map((item) => names[item]) });
      },
    };
  }
  const { scene, rows, layout, view } = picture;
  const names = useMemo(() => scene.names.map(searchable), [scene]);
  const matches = useMemo(() => search(names, rows, layout.rank, view.search), [names, rows, view.search]);
  return { ...picture, matches };
}
