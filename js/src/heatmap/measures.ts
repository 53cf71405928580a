/** What the heatmap can show. */

import type { Scene } from "../types";

export const MEASURES = {
  same: { text: "Same tier", legend: ["0%", "chance of sharing a tier", "100%"], diverging: false },
  above: {
    text: "Higher tier",
    legend: ["surely lower", "the row’s tier is", "surely higher"],
    diverging: true,
  },
  ranks: { text: "Ranks", legend: ["never", "the row holds this rank", "most often"], diverging: false },
  results: { text: "Results", legend: ["fewer", "row’s wins against predicted", "more"], diverging: true },
};
export type Measure = keyof typeof MEASURES;

/** Estimates have no results. */
export function measuresOf({ unit }: Scene): Measure[] {
  return (Object.keys(MEASURES) as Measure[]).filter((measure) => !unit || measure !== "results");
}
