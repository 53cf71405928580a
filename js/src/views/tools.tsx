/** Search, and colouring or filtering by the user's own columns. */

import type { Picture } from "../facts";
import { GROUP_COLOURS } from "../theme";
import type { Column } from "../types";

/** `column` and `group` are -1 for none. */
export interface Lens {
  search: string;
  column: number;
  group: number;
}

/** A column with more groups than colours can still filter. */
export function groupColour(column: Column | null, group: number): string | undefined {
  return column && column.labels.length <= GROUP_COLOURS.length ? GROUP_COLOURS[group] : undefined;
}

export function Tools({
  picture,
  lens,
  setLens,
}: {
  picture: Picture;
  lens: Lens;
  setLens(lens: Lens): void;
}) {
  const { scene, matches, selected, colourBy, select } = picture;
  const takeFirstMatch = (event: KeyboardEvent) => {
    const [first] = matches ?? [];
    if (event.key !== "Enter" || first === undefined) return;
    select([...selected.filter((item) => item !== first), first].slice(-2));
    setLens({ ...lens, search: "" });
  };
  return (
    <div class="rt-tools">
      <input
        type="search"
        placeholder="Find an item"
        aria-label="Find an item"
        value={lens.search}
        onInput={(event) => setLens({ ...lens, search: event.currentTarget.value })}
        onKeyDown={takeFirstMatch}
      />
      {scene.metadata.length > 0 && (
        <select
          aria-label="Colour by"
          value={lens.column}
          onChange={(event) => setLens({ ...lens, column: Number(event.currentTarget.value), group: -1 })}
        >
          <option value={-1}>Colour by…</option>
          {scene.metadata.map(({ name }, column) => (
            <option key={name} value={column}>
              {name}
            </option>
          ))}
        </select>
      )}
      {colourBy && (
        <select
          aria-label="Show only"
          value={lens.group}
          onChange={(event) => setLens({ ...lens, group: Number(event.currentTarget.value) })}
        >
          <option value={-1}>Show all</option>
          {colourBy.labels.map((label, group) => (
            <option key={label} value={group}>
              {label}
            </option>
          ))}
        </select>
      )}
      {groupColour(colourBy, 0) && (
        <p class="rt-key">
          {colourBy?.labels.map((label, group) => (
            <span key={label}>
              <i style={{ background: groupColour(colourBy, group) }} />
              {label}
            </span>
          ))}
        </p>
      )}
    </div>
  );
}
