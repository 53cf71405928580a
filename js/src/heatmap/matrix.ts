/** The heatmap's cells: items against items or ranks, or tiers against tiers. */

import { at, meetingInWords, meetingsName, metadataLines, type Picture, sameTier } from "../facts";
import { amount, clamp, count, percent } from "../format";
import { LARGE_SURPRISE, surprise, type Tally, tallies } from "../matchups";
import type { Frame, OwnToday, Scene } from "../types";
import type { Measure } from "./measures";

/** Cells go by their place on screen. */
export interface Matrix {
  rows: number;
  columns: number;
  /** From 0 to 1. */
  shade(row: number, column: number): number;
  /** If only these cells have a colour. */
  only?: [row: number, column: number][];
  /** The tiers, as top, bottom, left and right. */
  boxes: number[][];
  /** A heading and its lines. */
  tooltip(row: number, column: number): string[];
}

function surpriseShade(tally: Tally): number {
  return clamp(0.5 + surprise(tally) / LARGE_SURPRISE / 2, 0, 1);
}

function tallyInWords({ drifts, weighed }: Scene, who: string, [wins, predicted]: Tally): string {
  const which = drifts ? " of late" : weighed ? " with the most careful judges" : "";
  return `${who}: ${amount(wins, "win")}${which}; predicted: ${count(predicted)}`;
}

function odds(who: string, above: number, below: number): string {
  return `${who}: higher tier ${percent(above)} · same tier ${percent(1 - above - below)} · lower tier ${percent(below)}`;
}

/** Each tier on display: its number, its first row, and the row after its last. */
export function spans({ rows, layout }: Picture): [tier: number, start: number, end: number][] {
  const found: [number, number, number][] = [];
  rows.forEach((item, row) => {
    const last = found.at(-1);
    if (last?.[0] === layout.tier[item]) last[2]++;
    else found.push([layout.tier[item], row, row + 1]);
  });
  return found;
}

function ofItems(picture: Picture, measure: Measure): Matrix {
  const { scene, frame, layout, rows, meetings } = picture;
  const [n, met] = [rows.length, measure === "results" ? talliesByCell(picture) : new Map<number, Tally>()];
  const matrix: Matrix = {
    rows: rows.length,
    columns: rows.length,
    shade: (row, column) => (layout.tier[rows[row]] === layout.tier[rows[column]] ? 0.35 : 0),
    boxes: spans(picture).map(([, start, end]) => [start, end, start, end]),
    tooltip(row, column) {
      const [a, b] = [rows[row], rows[column]];
      if (a === b) return [scene.names[a], ...metadataLines(scene, a)];
      const [record, tally] = [meetingInWords(scene, meetings.between(a, b)), met.get(row * n + column)];
      const lines = [
        `${scene.names[a]} against ${scene.names[b]}`,
        ...(scene.unit ? [] : [`${meetingsName(scene)}: ${record}`]),
      ];
      if (tally) lines.push(tallyInWords(scene, scene.names[a], tally));
      else if (frame && measure !== "results")
        lines.push(odds(scene.names[a], at(frame.above, a, b), at(frame.above, b, a)));
      return [...lines, ...metadataLines(scene, a)];
    },
  };
  if (!frame) return matrix;
  if (measure === "same")
    return { ...matrix, shade: (row, column) => sameTier(frame, rows[row], rows[column]) };
  if (measure === "above") {
    const above = (row: number, column: number) => at(frame.above, rows[row], rows[column]);
    return { ...matrix, shade: (row, column) => (1 + above(row, column) - above(column, row)) / 2 };
  }
  const only = [...met.keys()].map((cell): [number, number] => [Math.floor(cell / n), cell % n]);
  return { ...matrix, only, shade: (row, column) => surpriseShade(met.get(row * n + column) ?? [0, 0, 0]) };
}

/** By `row * rows.length + column`. */
function talliesByCell(picture: Picture): Map<number, Tally> {
  const [place, found] = [new Map(picture.rows.map((item, row) => [item, row])), new Map<number, Tally>()];
  for (const [a, b, tally] of tallies(picture)) {
    const [row, column] = [place.get(a), place.get(b)];
    if (row !== undefined && column !== undefined) found.set(row * place.size + column, tally);
  }
  return found;
}

function ofRanks(picture: Picture, { ranks, ranksPerBin }: OwnToday): Matrix {
  const { scene, layout, rows } = picture;
  const { values, width } = ranks;
  const peaks: number[] = [];
  const binOf = (tier: number) =>
    layout.sizes.slice(0, tier).reduce((sum, size) => sum + size, 0) / ranksPerBin;
  return {
    rows: rows.length,
    columns: width,
    shade(row, bin) {
      peaks[row] ??= Math.max(1, ...values.subarray(rows[row] * width, (rows[row] + 1) * width));
      return values[rows[row] * width + bin] / peaks[row];
    },
    boxes: spans(picture).map(([tier, start, end]) => [start, end, binOf(tier), binOf(tier + 1)]),
    tooltip(row, bin) {
      const [from, to] = [bin * ranksPerBin + 1, Math.min((bin + 1) * ranksPerBin, scene.nItems)];
      const which = from === to ? `Rank ${from}` : `Ranks ${from} to ${to}`;
      return [scene.names[rows[row]], `${which}: ${percent(at(ranks, rows[row], bin))}`];
    },
  };
}

/** Each cell speaks of two items picked at random, one from each tier. */
function ofTiers(picture: Picture, frame: Frame, measure: Measure): Matrix {
  const { scene, rows, layout } = picture;
  const tiers = spans(picture);
  const above = tiers.map(([, top, bottom]) =>
    tiers.map(([, left, right]) => {
      let total = 0;
      for (let row = top; row < bottom; row++)
        for (let column = left; column < right; column++) total += at(frame.above, rows[row], rows[column]);
      return total / Math.max(1, (bottom - top) * (right - left - Number(top === left)));
    }),
  );
  const results = tiers.map(() => tiers.map((): Tally => [0, 0, 0]));
  const [shown, place] = [new Set(rows), new Map(tiers.map(([tier], k) => [tier, k]))];
  for (const [a, b, tally] of measure === "results" ? tallies(picture) : []) {
    if (!shown.has(a) || !shown.has(b)) continue;
    const sums = results[place.get(layout.tier[a]) ?? 0][place.get(layout.tier[b]) ?? 0];
    tally.forEach((value, k) => {
      sums[k] += value;
    });
  }
  return {
    rows: tiers.length,
    columns: tiers.length,
    shade(row, column) {
      if (measure === "results") return surpriseShade(results[row][column]);
      const [up, down] = [above[row][column], above[column][row]];
      return measure === "above" ? (1 + up - down) / 2 : Math.max(0, 1 - up - down);
    },
    boxes: [],
    tooltip(row, column) {
      return [
        `Tier ${tiers[row][0] + 1} against tier ${tiers[column][0] + 1}`,
        measure === "results"
          ? tallyInWords(scene, `Tier ${tiers[row][0] + 1}`, results[row][column])
          : odds(`An item of tier ${tiers[row][0] + 1}`, above[row][column], above[column][row]),
        "Click to see their items.",
      ];
    },
  };
}

export function matrixOf(picture: Picture, measure: Measure, byTier: boolean): Matrix {
  const { frame, today } = picture;
  if (frame && byTier) return ofTiers(picture, frame, measure);
  return today && measure === "ranks" ? ofRanks(picture, today) : ofItems(picture, measure);
}
