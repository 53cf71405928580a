/** Colouring the items by one of the user's columns. */

import { GROUP_COLOURS } from "./theme";
import type { Column } from "./types";

export interface Colouring {
  byItem: (string | undefined)[];
  key: { label: string; colour: string }[];
  /** Why not every value has a colour. */
  remark: string;
}

export function colouringOf({ name, labels, group }: Column): Colouring {
  const sizes = labels.map(() => 0);
  for (const own of group) if (own >= 0) sizes[own]++;
  const used = labels.map((_, k) => k).filter((k) => sizes[k]);
  const many = used.length > GROUP_COLOURS.length;
  const common = used.filter((k) => sizes[k] > 1).sort((a, b) => sizes[b] - sizes[a]);
  const coloured = many ? common.slice(0, GROUP_COLOURS.length - 1) : used;
  const colour = (k: number) => GROUP_COLOURS[coloured.indexOf(k)];
  let remark = "";
  if (!used.length) remark = `“${name}” is empty for these items, so there is nothing to colour by.`;
  else if (!coloured.length) remark = `Every item has its own “${name}”, so colours would say nothing.`;
  else if (many) remark = `Only the ${coloured.length} most common of ${used.length} values have a colour.`;
  else if (used.length === 1) remark = `“${name}” has only one value.`;
  return {
    byItem: group.map(colour),
    key: coloured.map((k) => ({ label: labels[k], colour: colour(k) })),
    remark,
  };
}
