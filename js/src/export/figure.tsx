/** The current view as one SVG: the finding, the leaderboard from the first row in sight, and the heatmap. */

import { render } from "preact";
import { linesOf } from "../board/lines";
import type { Picture } from "../facts";
import { caveat, headline, howSurely, viewInWords, WHAT_A_TIER_IS, warnings } from "../finding";
import { count, percent } from "../format";
import { MEASURES } from "../heatmap/measures";
import { pairOf } from "../views/answer";
import { chances, tiersInWords, verdict } from "../views/pair";
import { BOARD, Key, keyHeight, STEP, Table, wrapped } from "./list";

const [MARGIN, MOST_LINES] = [20, 40];

function answerOf(picture: Picture, width: number): { line: string; bold: boolean }[] {
  const [{ scene, frame, today }, [a, b]] = [picture, pairOf(picture)];
  if (!frame || !today || b === undefined) return [];
  const odds = chances(scene, frame, a, b).map(({ share, text }) => `${percent(share)} ${text}`);
  return [verdict(picture, today, a, b), `${tiersInWords(picture, a, b)} ${odds.join(" · ")}`].flatMap(
    (text, k) => wrapped(text, Math.floor(width / 7.5)).map((line) => ({ line, bold: !k })),
  );
}

/** A copy of the one on the page. */
function Heatmap({
  picture: { theme, view },
  marks,
  top,
}: {
  picture: Picture;
  marks: Element;
  top: number;
}) {
  const cells = marks.parentElement?.querySelector(".rt-cells") as HTMLCanvasElement;
  const [low, meaning, high] = MEASURES[view.measure].legend;
  return (
    <g transform={`translate(0 ${top})`} ref={(group) => void group?.append(marks.cloneNode(true))}>
      <image
        href={cells.toDataURL()}
        x={cells.offsetLeft}
        y={cells.offsetTop}
        width={cells.clientWidth}
        height={cells.clientHeight}
      />
      <g
        transform={`translate(${marks.clientWidth} ${marks.clientHeight + 16})`}
        font-size={10}
        fill={theme.muted}
        text-anchor="end"
      >
        <linearGradient id="ramp">
          {(MEASURES[view.measure].diverging ? theme.diverging : theme.sequential).map(
            (colour, k, { length }) => (
              <stop key={colour} offset={k / (length - 1)} stop-color={colour} />
            ),
          )}
        </linearGradient>
        <text x={-156}>{`${meaning}: ${low}`}</text>
        <rect x={-150} y={-8} width={76} height={9} fill="url(#ramp)" />
        <text x={-68} text-anchor="start">
          {high}
        </text>
      </g>
    </g>
  );
}

function Figure({ picture, root }: { picture: Picture; root: HTMLElement }) {
  const { scene, frame, source, theme, view } = picture;
  const marks = root.querySelector(".rt-marks"); // earlier dates have no heatmap
  const all = linesOf(picture);
  const first = Math.max(0, Math.min(view.top, all.length - MOST_LINES));
  const lines = all.slice(first, first + MOST_LINES);
  const answer = answerOf(picture, marks?.clientWidth ?? 0);
  const width = 2 * MARGIN + BOARD + (marks?.clientWidth ?? 0);
  const unfinished = source === "past" || frame?.final ? "" : "The run has not finished.";
  const heading = [
    { part: "title", text: scene.title, size: 13 },
    { part: "headline", text: headline(picture), size: 20 },
    { part: "how-surely", text: howSurely(picture), size: 12 },
    { part: "warning", text: `${caveat(picture)} ${warnings(picture)} ${unfinished}`.trim(), size: 12 },
    { part: "caption", text: `${WHAT_A_TIER_IS} ${scene.caption} · ${viewInWords(picture)}`, size: 11 },
  ].flatMap(({ text, size, part }) =>
    wrapped(text, Math.floor(width / size / 0.66)).map((line) => ({ line, size, part })),
  );
  const below = (k: number) => MARGIN + heading.slice(0, k).reduce((sum, { size }) => sum + 1.45 * size, 0);
  const [top, mapTop] = [below(heading.length) + 16, 17 * answer.length + 10];
  const listHeight = 54 + lines.length * STEP + keyHeight(picture);
  const height = Math.ceil(top + Math.max(listHeight, marks ? mapTop + marks.clientHeight + 30 : 0) + MARGIN);
  const footnote = [
    lines.length < all.length && `${lines.length} of ${count(all.length)} rows.`,
    lines.some(({ item }) => scene.fewResults[item]) && "* Too few results to place.",
  ];
  return (
    <svg
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      font-family="system-ui, sans-serif"
      font-size={12}
      fill={theme.ink}
    >
      <title>{scene.title}</title>
      <rect width={width} height={height} fill={theme.paper} />
      {heading.map(({ line, size, part }, k) => (
        <text
          key={k}
          class={`rt-${part}`}
          x={MARGIN}
          y={below(k + 1) - 5}
          font-size={size}
          font-weight={size > 12 ? 700 : 400}
          fill={part === "warning" ? theme.accent : theme.ink}
        >
          {line}
        </text>
      ))}
      <g transform={`translate(${MARGIN} ${top + 32})`}>
        <Table picture={picture} lines={lines} />
        <g transform={`translate(0 ${lines.length * STEP + 16})`} font-size={10} fill={theme.muted}>
          <Key picture={picture} />
          <text y={keyHeight(picture)}>{footnote.filter(Boolean).join(" ")}</text>
        </g>
      </g>
      <g transform={`translate(${MARGIN + BOARD} ${top})`}>
        {answer.map(({ line, bold }, k) => (
          <text key={k} y={12 + 17 * k} font-weight={bold ? 700 : 400}>
            {line}
          </text>
        ))}
        {marks && <Heatmap picture={picture} marks={marks} top={mapTop} />}
      </g>
    </svg>
  );
}

export function svg(picture: Picture, root: HTMLElement): string {
  const holder = document.createElement("div");
  render(<Figure picture={picture} root={root} />, holder);
  const text = new XMLSerializer().serializeToString(holder.firstChild as Node);
  // XML cannot hold control characters, nor half a surrogate pair.
  return text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}
