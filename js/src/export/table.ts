/** The leaderboard as CSV. */

import { at, type Picture, recordOf } from "../facts";
import { viewInWords } from "../finding";
import { endsOf, rulerOf } from "../scale";

/** A leading apostrophe keeps a spreadsheet from taking a name for a formula. */
function asText(text: string): string {
  return `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** The rows of the list, folded or not. The last column says which view they are of. */
export function csv(picture: Picture): string {
  const { scene, own, layout, membership, rows, matches, view } = picture;
  const about = asText(viewInWords(picture));
  const { of, digits } = rulerOf(scene, view.scale);
  const score = view.scale === "logit" ? "score" : view.scale;
  const header = [
    "rank",
    "item",
    "tier",
    score,
    `${score}_low`,
    `${score}_high`,
    "rank_low",
    "rank_high",
    "p_tier",
    ...(scene.unit ? ["se"] : ["wins", "losses", "ties", "few_results"]),
  ];
  const lines = (matches ?? rows).map((item) => [
    layout.rank[item],
    asText(scene.names[item]),
    layout.tier[item] + 1,
    of((own?.score ?? scene.firstScores)[item]).toFixed(digits),
    ...(own ? endsOf(scene, own, item).map((end) => of(end).toFixed(digits)) : ["", ""]),
    own?.rank_low[item],
    own?.rank_high[item],
    membership && at(membership, item, layout.tier[item]).toFixed(3),
    ...(scene.unit
      ? [scene.record[2 * item + 1]]
      : [...Object.values(recordOf(scene, item)), !!scene.fewResults[item]]),
    ...scene.metadata.map(({ text }) =>
      /^-?\d+(\.\d+)?$/.test(text[item]) ? text[item] : asText(text[item]),
    ),
    about,
  ]);
  const table = [[...header, ...scene.metadata.map(({ name }) => asText(name)), "view"], ...lines];
  // The mark makes Excel see UTF-8.
  return `\ufeff${table.map((line) => `${line.join()}\r\n`).join("")}`;
}
