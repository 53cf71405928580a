/** The panel for the selected items at an earlier date. */

import { describe, type Picture } from "../facts";

/** `picked` are names, since those items may not be active then. */
export function Earlier({ picture, picked }: { picture: Picture; picked: string[] }) {
  const { names } = picture.scene;
  return (
    <section class="rt-detail" aria-label="Selected items" aria-live="polite">
      {picked.map((name) => (
        <div key={name} class="rt-then-item">
          <h3>{name}</h3>
          <p>
            {names.includes(name)
              ? describe(picture, names.indexOf(name)).join(" · ")
              : "Not active at this date."}
          </p>
        </div>
      ))}
      <p class="rt-muted">Click a name to follow that score over time.</p>
    </section>
  );
}
