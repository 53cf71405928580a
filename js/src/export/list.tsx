/** The leaderboard and its key, as part of an SVG. */

import { foldedInWords, type Line, scoreAxis } from "../board/lines";
import { recordText } from "../board/row";
import { at, borderFirmness, borderWord, type Picture, recordName } from "../facts";
import { count, percent } from "../format";
import { shortened } from "../names";
import { intervalName, nameInSentence, rulerOf } from "../scale";
import type { Theme } from "../theme";

export const [BOARD, STEP] = [680, 19];
const X = { rank: 92, name: 100, number: 350, axis: 362, axisEnd: 530, record: 600, share: 665 };
const KEY_COLUMNS = 4;

/** Lines of about this many letters. */
export function wrapped(text: string, letters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${letters}}(?=\\s|$)|\\S{1,${letters}}`, "gsu")) ?? [];
}

interface BorderProps {
  word: ReturnType<typeof borderWord>;
  y: number;
  width: number;
  theme: Theme;
}

/** As board.css draws it. */
function Border({ word, y, width, theme }: BorderProps) {
  const style = {
    firm: { stroke: theme.ink, "stroke-width": 1.5 },
    likely: { stroke: theme.muted, "stroke-width": 1.5, "stroke-dasharray": "5 3" },
    shaky: { stroke: theme.accent, "stroke-width": 2, "stroke-dasharray": "2 2" },
    unknown: { stroke: theme.muted, opacity: 0.3 },
  };
  return <path d={`M0 ${y}h${width}`} data-border={word} {...style[word]} />;
}

export function Table({ picture, lines }: { picture: Picture; lines: Line[] }) {
  const { scene, own, layout, membership, selected, colouring, frame, matches, theme, view } = picture;
  const [axis, names] = [scoreAxis(picture, lines, 5), shortened(scene.names, X.number - X.name - 56, 12)];
  const ruler = rulerOf(scene, view.scale);
  const firmness = matches ? [] : borderFirmness(layout, frame);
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
        <text x={x(0.5)} y={-20}>{`Score (${nameInSentence(ruler)}), ${intervalName(scene)}`}</text>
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
            In this tier
          </text>
        )}
      </g>
      {lines.map(({ item, tier, within, folded }, k) => {
        const [score, colour] = [
          (own?.score ?? scene.firstScores)[item],
          colouring?.byItem[item] ?? theme.ink,
        ];
        return (
          <g
            key={item}
            data-item={folded ? undefined : scene.names[item]}
            data-tier={tier + 1}
            transform={`translate(0 ${(k + 0.5) * STEP + 4})`}
          >
            {!within && (
              <Border
                word={borderWord(firmness[tier - 1] ?? Number.NaN)}
                y={-STEP / 2 - 4}
                width={BOARD - 10}
                theme={theme}
              />
            )}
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

export function keyHeight({ colouring }: Picture): number {
  return 14 * (1 + Math.ceil((colouring?.key.length ?? 0) / KEY_COLUMNS));
}

export function Key({ picture: { frame, colouring, theme } }: { picture: Picture }) {
  return (
    <g class="rt-key">
      {frame && <text>Border between tiers:</text>}
      {frame &&
        (["firm", "likely", "shaky"] as const).map((word, k) => (
          <g key={word} transform={`translate(${120 + 70 * k} 0)`}>
            <Border word={word} y={-3} width={22} theme={theme} />
            <text x={26}>{word}</text>
          </g>
        ))}
      {colouring?.key.map(({ label, colour }, k) => (
        <text
          key={label}
          x={(k % KEY_COLUMNS) * 165}
          y={14 * (1 + Math.floor(k / KEY_COLUMNS))}
          fill={colour}
        >
          {`■ ${shortened([label], 150, 10)}`}
        </text>
      ))}
    </g>
  );
}
