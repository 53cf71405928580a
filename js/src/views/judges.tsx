/** The fold that lists the judges, the least trusted first. */

import { count, percent, signed } from "../format";
import type { Judge, Judges } from "../types";

const share = (value: number | null) => (value === null ? "" : `${Math.round(100 * value)}%`);

function leaning({ favours, bias }: Judge): string {
  const isClear = bias !== null && (favours === "first" || favours === "second");
  return isClear ? `to the ${favours} (${signed(bias)})` : "";
}

function Row({ row }: { row: Judge }) {
  const { verdict } = row;
  return (
    <tr>
      <th scope="row">{row.judge}</th>
      <td class={verdict === "random" || verdict === "reversed" ? "rt-wary" : ""}>
        {verdict}
        {verdict !== "too few votes" && ` (${percent(row.probability)} sure)`}
      </td>
      <td>{count(row.votes)}</td>
      <td>{share(row.agreement)}</td>
      <td>{share(row.expected)}</td>
      <td>{signed(row.weight)}</td>
      <td>{leaning(row)}</td>
      {row.camp && <td>{row.camp}</td>}
    </tr>
  );
}

export function JudgesTable({ judges, ofCamp }: { judges: Judges; ofCamp: boolean }) {
  const { summary, words, weighed, nJudges, rows } = judges;
  const headings = ["Judge", "Verdict", "Votes", "Agrees", "If careful", "Weight", "Leans"];
  return (
    <details class="rt-judges">
      <summary>{summary}</summary>
      <p>{words}</p>
      <p class="rt-muted">
        All this is of {ofCamp ? "this camp alone" : "all the results"}. “Agrees” is the share of a judge’s
        votes that go with the order from all the other votes, ties aside.{" "}
        {weighed ? "Each vote counts by its judge’s weight." : "The tiers here count all votes alike."}
        {rows.length < nJudges && ` These are the ${count(rows.length)} with the least weight.`}
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and keys must reach it */}
      <section tabIndex={0} aria-label="Judges">
        <table>
          <thead>
            <tr>
              {[...headings, ...(rows[0].camp ? ["Camp"] : [])].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row, k) => (
              <Row key={k} row={row} />
            ))}
          </tbody>
        </table>
      </section>
    </details>
  );
}
