/** The panel that answers for the selected items. With none, it compares the first two. */

import { useEffect, useRef } from "preact/hooks";
import { at, describe, type Picture } from "../facts";
import { Pair } from "./pair";
import { WhatIf } from "./what-if";

/** The stronger comes first. */
export function pairOf({ selected, rows, today }: Picture): number[] {
  const [a, b] = selected.length ? selected : rows;
  return today && b !== undefined && at(today.stronger, b, a) > at(today.stronger, a, b) ? [b, a] : [a, b];
}

export function Answer({ picture }: { picture: Picture }) {
  const { scene, selected, select } = picture;
  const [a, b] = pairOf(picture);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    // Only for the reader's own clicks: a selection from Python must not scroll the notebook.
    const ours = panel.current?.closest(".ranktiers")?.matches(":focus-within");
    if (selected.length && ours) panel.current?.scrollIntoView({ block: "nearest" });
  }, [selected.join()]);
  return (
    <section ref={panel} class="rt-detail" aria-label="Selected items" aria-live="polite">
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
          {scene.objective && <WhatIf picture={picture} objective={scene.objective} item={a} />}
        </div>
      )}
      {selected.length < 2 && (
        <p class="rt-muted rt-hint">
          Click {selected.length ? "a second name" : "any two names"} to compare them.
        </p>
      )}
    </section>
  );
}
