/** The explorer's state, and the views that share it. */

import { useMemo, useState } from "preact/hooks";
import { Meetings, type Picture } from "./facts";
import { Heatmap } from "./heatmap/heatmap";
import { setTrait, usePolling, useTrait } from "./model";
import { evaluate } from "./objective";
import { type Theme, useTheme } from "./theme";
import type { Choice, Frame, Layout, Model, Scene } from "./types";
import { Chains } from "./views/chains";
import { Header } from "./views/header";
import { Pair } from "./views/pair";
import { TierChoice } from "./views/tier-choice";
import { Tiers } from "./views/tiers";
import { type Lens, Tools } from "./views/tools";
import { WhatIf } from "./views/what-if";

export function App({ model }: { model: Model }) {
  const [scene, mode] = [useTrait(model, "_scene"), useTrait(model, "_mode")];
  const [frame, status] = [useTrait(model, "_frame"), useTrait(model, "_status")];
  const theme = useTheme();
  usePolling(model, status);
  return (
    // The host's maths typesetting and keyboard shortcuts must stay out.
    <div
      class={`ranktiers tex2jax_ignore mathjax_ignore ${theme.dark ? "rt-dark" : ""}`}
      data-lm-suppress-shortcuts
    >
      <Header
        scene={scene}
        mode={mode}
        frame={frame}
        status={status}
        send={(command) => model.send(command)}
      />
      {scene && mode && <Views model={model} scene={scene} mode={mode} frame={frame} theme={theme} />}
    </div>
  );
}

/** For a search that ignores case and accents, and takes a space for an underscore. */
function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();
}

function Views(props: { model: Model; scene: Scene; mode: Layout; frame: Frame | null; theme: Theme }) {
  const { model, scene, mode, frame, theme } = props;
  const consensus = useTrait(model, "_consensus");
  const selected = useTrait(model, "_selected");
  const asked = useTrait(model, "_choice");
  const [lens, setLens] = useState<Lens>({ search: "", column: -1, group: -1 });

  // Until the run ends the rows keep to the mode, so that they hold still while draws arrive.
  const choice: Choice = asked.basis === "consensus" && !consensus ? { ...asked, basis: "mode" } : asked;
  const [base, baseMembership] = {
    consensus: [consensus?.layout ?? mode, consensus?.membership] as const,
    mode: [mode, frame?.modeMembership] as const,
    path: [scene.path[choice.level - 1], null] as const,
  }[choice.basis];
  const layout = useMemo(
    () => (choice.edit && scene.objective ? evaluate(scene.objective, choice.edit, base) : base),
    [scene, base, choice.edit],
  );
  const colourBy = scene.metadata[lens.column] ?? null;
  const rows = useMemo(
    () => Array.from(layout.order).filter((item) => lens.group < 0 || colourBy?.group[item] === lens.group),
    [layout, colourBy, lens.group],
  );
  const matches = useMemo(() => {
    const sought = plain(lens.search.trim());
    return sought ? new Set(rows.filter((item) => plain(scene.names[item]).includes(sought))) : null;
  }, [scene, rows, lens.search]);
  const meetings = useMemo(() => new Meetings(scene), [scene]);

  // With one tier every item would be "100% in it", which says nothing.
  const membership = (!choice.edit && layout.sizes.length > 1 && baseMembership) || null;
  const select = (items: number[]) => setTrait(model, "_selected", items);
  const choose = (change: Partial<Choice>) => setTrait(model, "_choice", { ...asked, edit: null, ...change });
  const picture: Picture = {
    scene,
    frame,
    layout,
    membership,
    meetings,
    rows,
    matches,
    selected,
    colourBy,
    theme,
    select,
  };
  return (
    <>
      <TierChoice picture={picture} choice={choice} mode={mode} consensus={consensus} choose={choose} />
      <div class="rt-columns">
        <div>
          <Tools picture={picture} lens={lens} setLens={setLens} />
          <Tiers picture={picture} />
        </div>
        <Heatmap picture={picture} />
      </div>
      <div class="rt-detail" aria-live="polite">
        {selected.length === 0 && (
          <p class="rt-muted">
            Is one really better than another? Click two items, or a cell of the heatmap.
          </p>
        )}
        {selected.length === 1 && (
          <WhatIf picture={picture} base={base} edited={!!choice.edit} choose={choose} />
        )}
        {selected.length >= 2 && <Pair picture={picture} />}
        {selected.length > 0 && (
          <button type="button" class="rt-clear" onClick={() => select([])}>
            Clear
          </button>
        )}
      </div>
      {frame && <Chains frame={frame} />}
    </>
  );
}
