/** The explorer's state, and the views that share it. */

import { useMemo, useRef, useState } from "preact/hooks";
import { Board } from "./board/board";
import { colouringOf } from "./colours";
import { Downloads } from "./export/downloads";
import { Meetings, type Picture } from "./facts";
import { amount } from "./format";
import { Heatmap } from "./heatmap/heatmap";
import { Dated } from "./history/dated";
import { setTrait, useKernel, useTrait } from "./model";
import { plain, search } from "./names";
import { evaluate } from "./objective";
import { type Theme, useTheme } from "./theme";
import type { Choice, Consensus, Frame, Layout, Model, Probabilities, Scene, Solved } from "./types";
import { FIRST_VIEW, useAddress, type View } from "./view";
import { Answer } from "./views/answer";
import { Details } from "./views/details";
import { Header } from "./views/header";
import { TierChoice } from "./views/tier-choice";
import { Tools } from "./views/tools";

export function App({ model }: { model: Model }) {
  const [scene, solved] = [useTrait(model, "_scene"), useTrait(model, "_solved")];
  const [frame, status] = [useTrait(model, "_frame"), useTrait(model, "_status")];
  const theme = useTheme();
  const [silent, send] = useKernel(model, status);
  const saved = status.state === "saved";
  // Several statuses come each second, and concern only the header.
  const views = useMemo(
    () => scene && solved && <Views {...{ model, scene, solved, frame, theme, saved }} />,
    [model, scene, solved, frame, theme, saved],
  );
  return (
    // The host's maths typesetting and keyboard shortcuts must stay out.
    <div
      class={`ranktiers tex2jax_ignore mathjax_ignore ${theme.dark ? "rt-dark" : ""}`}
      data-lm-suppress-shortcuts
    >
      <Header {...{ scene, solved, frame, status, silent, send }} />
      {views}
    </div>
  );
}

interface Props {
  model: Model;
  scene: Scene;
  solved: Solved;
  frame: Frame | null;
  theme: Theme;
  saved: boolean;
}

/** The tiers before any moves by hand, how surely the items belong to them, and what to call them. */
function chosenTiers(
  { basis, level }: Choice,
  { mode, path }: Solved,
  consensus: Consensus | null,
  frame: Frame | null,
): [Layout, Probabilities | null, string] {
  if (basis === "consensus" && consensus) {
    const { layout, membership } = consensus.levels[level - 1] ?? consensus.free;
    return [
      layout,
      membership,
      `Consensus, ${level ? "cut into " : ""}${amount(layout.sizes.length, "tier")}`,
    ];
  }
  const layout = path[level - 1] ?? mode;
  const tiers = amount(layout.sizes.length, "tier");
  return layout === mode
    ? [mode, frame?.modeMembership ?? null, `Most probable, ${tiers}`]
    : [layout, null, `A good division into ${tiers}`];
}

function Views({ model, scene, solved, frame, theme, saved }: Props) {
  const consensus = useTrait(model, "_consensus");
  const history = useTrait(model, "_history");
  const selected = useTrait(model, "_selected");
  const asked = useTrait(model, "_choice");
  const [view, setView] = useState<View>(FIRST_VIEW);
  const root = useRef<HTMLDivElement>(null);
  const change = (part: Partial<View>) => setView((now) => ({ ...now, ...part }));
  const select = (items: number[]) => {
    if (view.gone.length) change({ gone: [] });
    setTrait(model, "_selected", items);
  };
  useAddress(saved, scene, { view, choice: asked, selected }, (place) => {
    setView(place.view);
    setTrait(model, "_selected", place.selected);
    setTrait(model, "_choice", place.choice);
  });

  // Until the run ends the rows keep to the mode, so that they hold still while draws arrive.
  const choice: Choice = consensus ? asked : { ...asked, basis: "mode" };
  const [base, baseMembership, baseName] = chosenTiers(choice, solved, consensus, frame);
  const merit = solved.own?.score ?? scene.firstScores;
  const layout = useMemo(
    () => (choice.edit && scene.objective ? evaluate(scene.objective, choice.edit, base, merit) : base),
    [scene, base, choice.edit, merit],
  );
  const column = scene.metadata[view.column];
  const colouring = useMemo(() => (column ? colouringOf(column) : null), [column]);
  const rows = useMemo(
    () => Array.from(layout.order).filter((item) => view.group < 0 || column?.group[item] === view.group),
    [layout, column, view.group],
  );
  const plainNames = useMemo(() => scene.names.map(plain), [scene]);
  const matches = useMemo(() => search(plainNames, rows, view.search), [plainNames, rows, view.search]);
  const meetings = useMemo(() => new Meetings(scene), [scene]);

  const choose = (part: Partial<Choice>) => {
    change({ folded: [] });
    setTrait(model, "_choice", { ...asked, edit: null, ...part });
  };
  const picture: Picture = {
    ...{ scene, frame, layout, meetings, rows, matches, selected, view, theme, select, change },
    own: solved.own,
    today: solved.own,
    // With one tier every item would be "100% in it", which says nothing.
    membership: (layout === base && layout.sizes.length > 1 && baseMembership) || null,
    tiersName: layout === base ? baseName : `Edited by hand, ${amount(layout.sizes.length, "tier")}`,
    colours: colouring?.byItem ?? null,
  };
  const today = (
    <>
      <div class="rt-controls">
        <TierChoice {...{ picture, choice, solved, consensus, choose }} />
        <Downloads picture={picture} root={root} />
      </div>
      <div class="rt-columns">
        <div class="rt-left">
          <Tools picture={picture} colouring={colouring} />
          <Board picture={picture} />
        </div>
        <Answer picture={picture} edit={(edit) => choose({ edit })} />
        <Heatmap picture={picture} />
      </div>
    </>
  );
  return (
    <div ref={root}>
      {history ? <Dated {...{ picture, history, root }}>{today}</Dated> : today}
      <Details picture={picture} solved={solved} />
    </div>
  );
}
