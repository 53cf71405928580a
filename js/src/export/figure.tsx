/** The current view as one SVG: the finding, the leaderboard from the first row in sight, and the heatmap. */

import { render } from "preact";
import { ROW_HEIGHT } from "../board/board";
import { foldedInWords, type Line, linesOf, scoreAxis } from "../board/lines";
import { recordText } from "../board/row";
import { at, type Picture, recordName } from "../facts";
import { count, percent } from "../format";
import { MEASURES } from "../heatmap/measures";
import { shortened } from "../names";
import { intervalName, rulerOf } from "../scale";
import { pairOf } from "../views/answer";
import { chances, verdict } from "../views/pair";

const [MARGIN, BOARD, STEP, MOST_LINES] = [20, 680, 19, 40];
const X = { rank: 92, name: 100, number: 350, axis: 362, axisEnd: 530, record: 610, share: 665 };

/** Lines of about this many letters. */
function wrapped(text: string, letters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S{1,${letters}}`, "gsu")) ?? [];
}

function Table({ picture, lines }: { picture: Picture; lines: Line[] }) {
  const { scene, own, layout, membership, selected, colours, theme, view } = picture;
  const [axis, names] = [scoreAxis(picture, lines, 5), shortened(scene.names, X.number - X.name - 56, 12)];
  const ruler = rulerOf(scene, view.scale);
  const x = (share: number) => X.axis + share * (X.axisEnd - X.axis);
  return (
    <g>
      {lines.map(
        ({ tier }, k) =>
          tier % 2 === 1 && (
            <rect key={k} y={k * STEP} width={BOARD - 10} height={STEP + 0.5} fill={theme.wash} />
          ),
      )}
      <g fill={theme.muted} font-size={10} text-anchor="middle">
        <text x={x(0.5)} y={-20}>{`Score (${ruler.name}), ${intervalName(scene)}`}</text>
        {axis.ticks.map(({ place, text }) => (
          <g key={text}>
            <text x={x(place)} y={-6}>
              {text}
            </text>
            <path d={`M${x(place)} 0v${lines.length * STEP}`} stroke={theme.muted} opacity={0.25} />
          </g>
        ))}
        <text x={X.record} y={-6} text-anchor="end">
          {recordName(scene)}
        </text>
        {membership && (
          <text x={X.share} y={-6} text-anchor="end">
            In tier
          </text>
        )}
      </g>
      {lines.map(({ item, tier, within, folded }, k) => {
        const [score, colour] = [(own?.score ?? scene.firstScores)[item], colours?.[item] ?? theme.ink];
        return (
          <g key={item} transform={`translate(0 ${(k + 0.5) * STEP + 4})`}>
            {!within && <path d={`M0 ${-STEP / 2 - 4}h${BOARD - 10}`} stroke={theme.muted} />}
            {!(within && k) && <text x={3} font-weight={700}>{`Tier ${tier + 1}`}</text>}
            {folded ? (
              <text x={X.name}>{wrapped(foldedInWords(scene, folded), 76)[0]}…</text>
            ) : (
              <>
                <text x={X.name} fill={selected.includes(item) ? theme.accent : colour}>
                  {names[item] + (scene.fewResults[item] ? "*" : "")}
                </text>
                {own && (
                  <path
                    d={`M${x(axis.place(own.low[item]))} -4H${x(axis.place(own.high[item]))}`}
                    stroke={colour}
                    stroke-width={3}
                    opacity={0.4}
                  />
                )}
                <circle cx={x(axis.place(score))} cy={-4} r={3} fill={colour} />
                <g text-anchor="end" font-size={11}>
                  <text x={X.rank} fill={theme.muted}>
                    {count(layout.rank[item])}
                  </text>
                  <text x={X.number}>{ruler.text(score)}</text>
                  <text x={X.record} fill={theme.muted}>
                    {recordText(picture, item)}
                  </text>
                  {membership && <text x={X.share}>{percent(at(membership, item, tier))}</text>}
                </g>
              </>
            )}
          </g>
        );
      })}
    </g>
  );
}

function Figure({ picture, root }: { picture: Picture; root: HTMLElement }) {
  const { scene, frame, today, theme, view } = picture;
  const [marks, cells] = [
    root.querySelector(".rt-marks") as SVGSVGElement,
    root.querySelector(".rt-cells") as HTMLCanvasElement,
  ];
  const all = linesOf(picture);
  const first =
    all.length > MOST_LINES
      ? Math.round((root.querySelector(".rt-list") as Element).scrollTop / ROW_HEIGHT)
      : 0;
  const lines = all.slice(first, first + MOST_LINES);
  const [a, b] = pairOf(picture);
  const pair =
    frame && today && b !== undefined
      ? [
          verdict(picture, today, a, b),
          chances(scene, frame, a, b)
            .map(({ share, text }) => `${percent(share)} ${text}`)
            .join(" · "),
        ]
      : [];
  const answer = pair.flatMap((text, k) =>
    wrapped(text, (marks.clientWidth / 7.5) | 0).map((line) => ({ line, bold: !k })),
  );
  const width = 2 * MARGIN + BOARD + marks.clientWidth;
  const heading = [
    { text: scene.title, size: 13 },
    { text: frame?.headline ?? "", size: 20 },
    {
      text: frame ? `${frame.howSurely} ${frame.howMany}.${frame.converged ? "" : " Not converged."}` : "",
      size: 12,
    },
    { text: today?.misfit ?? "", size: 12 },
    { text: `${scene.caption} · ${picture.tiersName}`, size: 11 },
  ].flatMap(({ text, size }) =>
    wrapped(text, Math.floor(width / size / 0.66)).map((line) => ({ line, size })),
  );
  const below = (k: number) => MARGIN + heading.slice(0, k).reduce((sum, { size }) => sum + 1.45 * size, 0);
  const [top, mapTop] = [below(heading.length) + 16, 17 * answer.length + 10];
  const height = top + Math.max(54 + lines.length * STEP, mapTop + marks.clientHeight + 30) + MARGIN;
  const [low, meaning, high] = MEASURES[view.measure].legend;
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
      {heading.map(({ line, size }, k) => (
        <text key={k} x={MARGIN} y={below(k + 1) - 5} font-size={size} font-weight={size > 12 ? 700 : 400}>
          {line}
        </text>
      ))}
      <g transform={`translate(${MARGIN} ${top + 32})`}>
        <Table picture={picture} lines={lines} />
        <text y={lines.length * STEP + 16} font-size={10} fill={theme.muted}>
          {footnote.filter(Boolean).join(" ")}
        </text>
      </g>
      <g transform={`translate(${MARGIN + BOARD} ${top})`}>
        {answer.map(({ line, bold }, k) => (
          <text key={k} y={12 + 17 * k} font-weight={bold ? 700 : 400}>
            {line}
          </text>
        ))}
        <g transform={`translate(0 ${mapTop})`} ref={(group) => void group?.append(marks.cloneNode(true))}>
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
