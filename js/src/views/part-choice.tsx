/** The switch between all the results, one group, and one camp of judges. */

import type { Picture } from "../facts";
import type { Part } from "../types";

export function PartChoice({ picture, parts }: { picture: Picture; parts: Part[] }) {
  if (!parts.length) return null;
  const { choice, choose, change } = picture;
  const pick = (part: string) => {
    change({ viewport: null, lead: null, top: 0 });
    choose({ part, level: 0, edit: null });
  };
  return (
    <label class="rt-part">
      Tiers for{" "}
      <select
        value={parts.some(({ name }) => name === choice.part) ? choice.part : ""}
        onChange={(event) => pick(event.currentTarget.value)}
      >
        <option value="">all the results</option>
        {[...new Set(parts.map(({ kind }) => kind))].map((heading) => (
          <optgroup key={heading} label={heading}>
            {parts
              .filter(({ kind }) => kind === heading)
              .map(({ name }) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}
