/** Search, the scale, folding, and colouring or filtering by the user's own columns. */

import type { Picture } from "../facts";
import { type Scale, scalesOf } from "../scale";
import { Segments } from "./segments";

export function Tools({ picture }: { picture: Picture }) {
  const { scene, layout, matches, selected, colouring, view, select, change } = picture;
  const column = scene.metadata[view.column];
  const takeFirstMatch = (event: KeyboardEvent) => {
    const first = matches?.[0];
    if (event.key !== "Enter" || first === undefined) return;
    select([...selected.filter((item) => item !== first), first].slice(-2));
    change({ search: "" });
  };
  return (
    <div class="rt-tools">
      <input
        type="search"
        placeholder="Find a name"
        aria-label="Find a name"
        value={view.search}
        onInput={(event) => change({ search: event.currentTarget.value })}
        onKeyDown={takeFirstMatch}
      />
      {scene.metadata.length > 0 && (
        <select
          aria-label="Colour by"
          value={view.column}
          onChange={(event) => change({ column: Number(event.currentTarget.value), group: -1 })}
        >
          <option value={-1}>Colour by…</option>
          {scene.metadata.map(({ name }, at) => (
            <option key={name} value={at}>
              {name}
            </option>
          ))}
        </select>
      )}
      {column && (
        <select
          aria-label="Show only"
          value={view.group}
          onChange={(event) =>
            change({ group: Number(event.currentTarget.value), viewport: null, lead: null })
          }
        >
          <option value={-1}>Show all</option>
          {column.labels.map((label, group) => (
            <option key={label} value={group}>
              {label}
            </option>
          ))}
        </select>
      )}
      <button
        type="button"
        onClick={() => change({ folded: view.folded.length ? [] : layout.sizes.map((_, tier) => tier) })}
      >
        {view.folded.length ? "Unfold all" : "Fold all"}
      </button>
      {!scene.unit && (
        <Segments<Scale>
          label="Scale of the scores"
          options={Object.entries(scalesOf(scene)).map(([key, { name }]) => ({
            key: key as Scale,
            text: name,
          }))}
          current={view.scale}
          pick={(scale) => change({ scale })}
        />
      )}
      {colouring && (
        <p class="rt-key rt-colours">
          {colouring.key.map(({ label, colour }) => (
            <span key={label}>
              <i style={{ background: colour }} />
              {label}
            </span>
          ))}
          <span class="rt-muted">{colouring.remark}</span>
        </p>
      )}
    </div>
  );
}
