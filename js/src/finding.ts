/** What is on display, in words. The page and its downloads share them. */

import { at, type Picture, type Source } from "./facts";
import { amount, count, percent, timesAsLikely } from "./format";

export const WHAT_A_TIER_IS = "A tier is a band of similar strength: its members need not be equal.";

const NAMES: Record<Source, string> = {
  consensus: "Consensus",
  cut: "Consensus, cut by hand",
  early: "First sight",
  mode: "Single best split",
  path: "A good split, for a number chosen by hand",
  edited: "Edited by hand",
  past: "Consensus",
};

export function headline({ scene, layout, source, choice }: Picture): string {
  const lead = { early: "At first sight, ", past: `As of ${choice.date}, ` }[source as string] ?? "";
  const [is, share] = source === "past" ? ["was", "shared"] : ["is", "share"];
  const said = (words: string) => (lead ? lead + words : words[0].toUpperCase() + words.slice(1));
  if (layout.sizes.length === 1) return said(`all ${share} one tier`);
  if (scene.divided) return said("these results have no one top");
  const top = Array.from(layout.order).filter((item) => layout.tier[item] === 0);
  const best = top.slice(0, layout.sizes[0] > 4 ? 3 : 4).map((item) => scene.names[item]);
  if (!best.length) return said(`none of the items shown ${is} in the top tier`);
  if (layout.sizes[0] === 1) return `${lead}${best[0]} ${is} at the top`;
  const rest = layout.sizes[0] - best.length;
  const last = rest ? `${count(rest)} more` : best.pop();
  return `${lead}${best.join(", ")} and ${last} ${share} the top`;
}

function sureOfTheTop({ scene, layout, membership }: Picture): string {
  const top = Array.from(layout.order).filter((item) => layout.tier[item] === 0);
  if (!membership || !top.length || scene.divided) return "";
  const least = Math.min(...top.map((item) => at(membership, item, 0)));
  return layout.sizes[0] === 1
    ? `The chance of belonging in this tier is ${percent(least)}.`
    : `Each${top.length < layout.sizes[0] ? " of those shown" : ""} is at least ${percent(least).replace(">", "").replace("<1", "0")} likely to belong in this tier.`;
}

/** How sure the headline is, and how the number of tiers on display stands to the likely ones. */
export function howSurely(picture: Picture): string {
  const { frame, layout, source } = picture;
  const tiers = amount(layout.sizes.length, "tier");
  if (source === "past") return `The consensus then had ${tiers}.`;
  if (!frame) return "How surely will show in a moment.";
  const chance = percent(frame.nTiers[layout.sizes.length - frame.fewestTiers] ?? 0);
  const howMany =
    source === "consensus"
      ? `${frame.howMany}.`
      : `This view has ${tiers}, and the chance of that number is ${chance}. ${frame.howMany}.`;
  return [sureOfTheTop(picture), frame.leader, howMany].filter(Boolean).join(" ");
}

/** What to bear in mind about the way in which these tiers were chosen. */
export function caveat({ source, consensus, editCost }: Picture): string {
  const chosen = "You chose this number, so tier-mates may be far apart.";
  const raised = consensus?.raised ? "With fewer tiers, one would hold items that are surely apart." : "";
  const caveats: Record<Source, string> = {
    consensus: `${raised} ${consensus?.hollow ?? ""}`.trim(),
    cut: chosen,
    path: chosen,
    early: "The single best split, until the run ends.",
    mode: "No other split is likelier, but there are so many that this one is rarely right.",
    edited: `Edited by hand: this exact split is ${timesAsLikely(editCost)} before.`,
    past: "",
  };
  return caveats[source];
}

export function warnings({ scene, frame, today }: Picture): string {
  const { names, nItems } = scene;
  const found = [
    today?.misfit,
    scene.warning,
    frame?.final && !frame.converged && "The run was too short, so the percentages may be off.",
    today?.converged === false && "The scores and their ranges have not settled, and may be off.",
    names.length < nItems &&
      `Showing ${count(names.length)} of ${count(nItems)} items. The tiers and chances come from all of them.`,
  ];
  return found.filter(Boolean).join(" ");
}

/** For a download: which tiers it holds, and which of the items. */
export function viewInWords({ scene, layout, source, choice, view, rows, matches }: Picture): string {
  const column = scene.metadata[view.column];
  const parts = [
    `${NAMES[source]}, ${amount(layout.sizes.length, "tier")}`,
    source === "past" && `as of ${choice.date}`,
    rows.length < scene.names.length && `only where ${column.name} is ${column.labels[view.group]}`,
    matches && `only names that match “${view.search.trim()}”`,
  ];
  return parts.filter(Boolean).join("; ");
}
