/** What the heatmap can show. */

import { at, type Picture, recordInWords, sameTier } from "../facts";
import { clamp, count, percent } from "../format";
import type { Frame } from "../types";

export const MEASURES = {
  same: { text: "Same tier", legend: ["0%", "chance of sharing a tier", "100%"], diverging: false },
  above: { text: "Ranked above", legend: ["surely below", "the row is", "surely above"], diverging: true },
  ranks: { text: "Ranks", legend: ["never", "the row holds this rank", "its likeliest"], diverging: false },
  results: { text: "Results", legend: ["fewer", "row’s wins against predicted", "more"], diverging: true },
};
export type Measure = keyof typeof MEASURES;

const LARGEST_SURPRISE = 3; // standard deviations

function expectedWins({ meetings, scene }: Picture, frame: Frame, a: number, b: number) {
  const met = meetings.between(a, b);
  const half = scene.halvesTies ? met.ties / 2 : 0;
  const [wins, losses] = [met.wins + half, met.losses + half];
  const share = at(frame.win, a, b) / (at(frame.win, a, b) + at(frame.win, b, a));
  return {
    wins,
    expected: (wins + losses) * share,
    spread: Math.sqrt((wins + losses) * share * (1 - share)),
  };
}

/** The colour of a cell, from 0 to 1. `b` is an item, or a bin of ranks. */
export function shading(picture: Picture, measure: Measure): (a: number, b: number) => number {
  const { frame, layout } = picture;
  if (!frame) return (a, b) => (layout.tier[a] === layout.tier[b] ? 0.35 : 0);
  if (measure === "same") return (a, b) => sameTier(frame, a, b);
  if (measure === "above") return (a, b) => (1 + at(frame.above, a, b) - at(frame.above, b, a)) / 2;
  if (measure === "results") {
    return (a, b) => {
      const { wins, expected, spread } = expectedWins(picture, frame, a, b);
      return clamp(0.5 + (wins - expected) / Math.max(spread, 0.1) / LARGEST_SURPRISE / 2, 0, 1);
    };
  }
  const { values, width } = frame.ranks;
  const peaks: number[] = [];
  return (a, bin) => {
    peaks[a] ??= Math.max(1, ...values.subarray(a * width, (a + 1) * width));
    return values[a * width + bin] / peaks[a];
  };
}

/** A heading and its lines. */
export function tooltip(picture: Picture, measure: Measure, a: number, b: number): string[] {
  const { scene, frame, meetings } = picture;
  if (frame && measure === "ranks") {
    const [from, to] = [b * frame.ranksPerBin + 1, Math.min((b + 1) * frame.ranksPerBin, scene.nItems)];
    return [
      scene.names[a],
      `${from === to ? `Rank ${from}` : `Ranks ${from} to ${to}`}: ${percent(at(frame.ranks, a, b))}`,
    ];
  }
  if (a === b) return [scene.names[a]];
  const heading = `${scene.names[a]} against ${scene.names[b]}`;
  const met = meetings.between(a, b);
  const record = met.wins + met.losses + met.ties ? recordInWords(met) : "They never met";
  if (!frame) return [heading, record];
  if (measure === "results") {
    return [heading, record, `Predicted wins: ${count(expectedWins(picture, frame, a, b).expected)}`];
  }
  const odds = [at(frame.above, a, b), sameTier(frame, a, b), at(frame.above, b, a)].map(percent);
  return [heading, `Above ${odds[0]} · same tier ${odds[1]} · below ${odds[2]}`, record];
}
