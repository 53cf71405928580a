/** What the views work out from the state, apart from how they draw it. */

import type { Colouring } from "./colours";
import { amount, clamp, count, percent } from "./format";
import { endsOf, intervalName, rulerOf } from "./scale";
import type { Theme } from "./theme";
import type { Choice, Consensus, Frame, Layout, Own, OwnToday, Probabilities, Scene } from "./types";
import type { View } from "./view";

/** Where the tiers on display come from. "early" is the mode while the run lasts. */
export type Source = "consensus" | "cut" | "early" | "mode" | "path" | "edited" | "past";

/** What every view is given. */
export interface Picture {
  scene: Scene;
  frame: Frame | null;
  own: Own | null;
  /** The same, with what only the latest date has. */
  today: OwnToday | null;
  layout: Layout;
  /** Null where the tiers on display are not lined up with the draws. */
  membership: Probabilities | null;
  source: Source;
  choice: Choice;
  consensus: Consensus | null;
  /** What the moves by hand add to the description length. */
  editCost: number;
  meetings: Meetings;
  /** The items that pass the filter, best first. */
  rows: number[];
  /** Those that match the search, if there is one, the closest first. */
  matches: number[] | null;
  selected: number[];
  colouring: Colouring | null;
  view: View;
  theme: Theme;
  select(items: number[]): void;
  choose(change: Partial<Choice>): void;
  change(change: Partial<View>): void;
}

export function at(matrix: Probabilities, row: number, column: number): number {
  return matrix.values[row * matrix.width + column] / matrix.scale;
}

export function sameTier(frame: Frame, a: number, b: number): number {
  return Math.max(0, 1 - at(frame.above, a, b) - at(frame.above, b, a));
}

/** The chance that a has this outcome against b, averaged over the draws of their scores. */
export function nextTime(
  { score, nextTime }: OwnToday,
  outcome: "win" | "loss",
  a: number,
  b: number,
): number {
  if (!nextTime) return Number.NaN;
  const { draws, greatestLead, [outcome]: curve } = nextTime;
  const [n, last] = [draws.length / score.length, curve.length - 1];
  let total = 0;
  for (let k = 0; k < n; k++) {
    const place = last * clamp((1 + (draws[a * n + k] - draws[b * n + k]) / greatestLead) / 2, 0, 1);
    const below = Math.min(Math.floor(place), last - 1);
    total += curve[below] + (place - below) * (curve[below + 1] - curve[below]);
  }
  return total / n;
}

export interface Meeting {
  a: number;
  b: number;
  wins: number;
  losses: number;
  ties: number;
}

/** Head-to-head records, from both sides. */
export class Meetings {
  private readonly byPair = new Map<number, Meeting>();

  constructor({ results: { first, second, tied, times } }: Scene) {
    times.forEach((n, row) => {
      this.entry(first[row], second[row])[tied[row] ? "ties" : "wins"] += n;
      this.entry(second[row], first[row])[tied[row] ? "ties" : "losses"] += n;
    });
  }

  between(a: number, b: number): Meeting {
    return this.byPair.get(a * 65536 + b) ?? { a, b, wins: 0, losses: 0, ties: 0 };
  }

  private entry(a: number, b: number): Meeting {
    const meeting = this.between(a, b);
    this.byPair.set(a * 65536 + b, meeting);
    return meeting;
  }
}

function recordInWords({ wins, losses, ties }: Pick<Meeting, "wins" | "losses" | "ties">): string {
  return `${amount(wins, "win")}, ${amount(losses, "loss", "losses")}${ties ? `, ${amount(ties, "tie")}` : ""}`;
}

export function meetingsName({ teams }: Scene): string {
  return teams ? "On opposite sides" : "Head to head";
}

export function meetingInWords({ names }: Scene, { a, b, wins, losses, ties }: Meeting): string {
  if (!(wins + losses + ties)) return "they never met";
  return `${names[a]} won ${count(wins)}, ${names[b]} won ${count(losses)}${ties ? `, and they tied ${count(ties)}` : ""}`;
}

export function recordOf({ record }: Scene, item: number): Pick<Meeting, "wins" | "losses" | "ties"> {
  return { wins: record[3 * item], losses: record[3 * item + 1], ties: record[3 * item + 2] };
}

/** For each tier, how often one of its items is in a higher tier than one of the next tier's; NaN if unknown. */
export function borderFirmness(layout: Layout, frame: Frame | null): number[] {
  const members = layout.sizes.map((): number[] => []);
  for (const item of layout.order) members[layout.tier[item]].push(item);
  return members.slice(1).map((lower, tier) => {
    if (!frame) return Number.NaN;
    let total = 0;
    for (const a of members[tier]) for (const b of lower) total += at(frame.above, a, b);
    return total / (members[tier].length * lower.length);
  });
}

export function borderWord(firmness: number): "firm" | "likely" | "shaky" | "unknown" {
  if (Number.isNaN(firmness)) return "unknown";
  return firmness >= 0.9 ? "firm" : firmness >= 0.75 ? "likely" : "shaky";
}

export function metadataLines(scene: Scene, item: number): string[] {
  return scene.metadata.filter(({ text }) => text[item]).map(({ name, text }) => `${name}: ${text[item]}`);
}

export function errorOf({ record }: Scene, item: number): number {
  return +record[2 * item + 1].toPrecision(2);
}

/** The heading of the records' column. */
export function recordName({ unit }: Scene): string {
  return unit ? "Std. error" : "Won–lost";
}

export function markedName({ names, fewResults }: Scene, item: number): string {
  return names[item] + (fewResults[item] ? "*" : "");
}

/** Everything known of one item, a line at a time. */
export function describe({ scene, own, layout, membership, view }: Picture, item: number): string[] {
  const lines = [
    scene.unit
      ? `Standard error ${errorOf(scene, item)}`
      : `Against all others: ${recordInWords(recordOf(scene, item))}`,
  ];
  if (scene.fewResults[item]) lines.push("Too few results to place");
  if (own) {
    const [score, low, high] = [own.score[item], ...endsOf(scene, own, item)].map(
      rulerOf(scene, view.scale).text,
    );
    const [best, worst] = [own.rank_low[item], own.rank_high[item]];
    lines.push(`Score ${score} (${intervalName(scene)}: ${low} to ${high})`);
    if (best)
      lines.push(
        `Rank ${layout.rank[item]} (90% credible interval: ${best === worst ? best : `${best} to ${worst}`})`,
      );
  }
  if (scene.unusual[item]) lines.push(scene.unusual[item]);
  const shares = layout.sizes.flatMap((_, tier) =>
    membership && at(membership, item, tier) >= 0.02
      ? `tier ${tier + 1}: ${percent(at(membership, item, tier))}`
      : [],
  );
  if (shares.length) lines.push(`Chance of ${shares.join(", ")}`);
  return [`Tier ${layout.tier[item] + 1}`, ...lines, ...metadataLines(scene, item)];
}
