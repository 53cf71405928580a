/** The panel that answers for the selected items. With none, it compares the first two. */

import { useEffect, useRef } from "preact/hooks";
import { describe, type Picture } from "../facts";
import { Pair } from "./pair";
import { WhatIf } from "./what-if";

export function pairOf({ selected, rows }: Picture): number[] {
  return (selected.length ? selected : rows).slice(0, 2);
}

export function Answer({ picture, edit }: { picture: Picture; edit(tier: number[]): void }) {
  const { scene, selected, select } = picture;
  const [a, b] = pairOf(picture);
  const panel = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Only for the reader's own clicks: a selection from Python must not scroll the notebook.
    const ours = panel.current?.closest(".ranktiers")?.matches(":focus-within");
    if (selected.length === 2 && ours) panel.current?.scrollIntoView({ block: "nearest" });
  }, [selected.join()]);
  return (
    <div ref={panel} class="rt-detail" aria-live="polite" data-picked={selected.length > 0}>
      {selected.length > 0 && (
        <button type="button" class="rt-clear" onClick={() => select([])}>
          Clear
        </button>
      )}
      {b !== undefined && <Pair picture={picture} a={a} b={b} />}
      {selected.length === 1 && (
        <div>
          <h3>{scene.names[a]}</h3>
          <p>{describe(picture, a).join(" · ")}</p>
          {scene.objective && <WhatIf picture={picture} objective={scene.objective} item={a} edit={edit} />}
        </div>
      )}
      {selected.length < 2 && (
        <p class="rt-muted rt-hint">
          Click {selected.length ? "a second name" : "any two names"} to compare them.
        </p>
      )}
    </div>
  );
}
