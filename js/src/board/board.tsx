/** The leaderboard. Only the rows in sight are in the page. */

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { borderFirmness, borderWord, type Picture, recordName } from "../facts";
import { clamp, percent } from "../format";
import { shortened } from "../names";
import { intervalName, nameInSentence, rulerOf } from "../scale";
import { useSize } from "../size";
import { linesOf, scoreAxis } from "./lines";
import { Row } from "./row";

const SPARE_ROWS = 8;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 15,
  PageUp: -15,
  End: 1e6,
  Home: -1e6,
};

export function Board({ picture }: { picture: Picture }) {
  const { scene, own, rows, matches, layout, frame, selected, colouring, view, select, change } = picture;
  const [list, { height }] = useSize<HTMLDivElement>();
  const [nameColumn, { width: nameWidth }] = useSize<HTMLSpanElement>();
  const [axisColumn, { width: axisWidth }] = useSize<HTMLSpanElement>();
  const lines = useMemo(() => linesOf(picture), [rows, matches, layout, view.folded]);
  const firmness = useMemo(() => borderFirmness(layout, frame), [layout, frame]);
  const room = nameWidth - 8 - (colouring ? 14 : 0);
  const names = useMemo(() => shortened(scene.names, room, 13), [scene, room]);
  // The style sheet makes rows taller for fingers.
  const rowHeight =
    (list.current && Number.parseFloat(getComputedStyle(list.current).getPropertyValue("--row"))) || 22;
  const { top } = view;
  const [active, setActive] = useState(-1);
  const id = useMemo(() => `rt-${Math.random().toString(36).slice(2)}`, []);
  const ownScroll = useRef(-1);

  const scrollTo = (pixels: number) => {
    const box = list.current as HTMLDivElement;
    box.scrollTop = pixels;
    ownScroll.current = box.scrollTop;
    change({ top: Math.round(box.scrollTop / rowHeight) });
  };
  const reveal = (line: number) => {
    const { scrollTop, clientHeight } = list.current as HTMLDivElement;
    return clamp(scrollTop, (line + 1) * rowHeight - clientHeight, line * rowHeight);
  };
  useLayoutEffect(() => {
    const item = selected.at(-1);
    const line = lines.findIndex((other) => other.item === item || other.folded?.includes(item ?? -1));
    if (matches || line >= 0) scrollTo(matches ? 0 : reveal(line));
  }, [selected.at(-1), matches]);
  useLayoutEffect(() => {
    const { lead } = view;
    if (lead?.by === "address" && lead.row >= 0) scrollTo(lead.row * rowHeight);
    else if (lead?.by === "heatmap" && !matches)
      scrollTo(lines.findLastIndex(({ row }) => row <= lead.row) * rowHeight);
  }, [view.lead]);
  const onScroll = ({ currentTarget: { scrollTop } }: { currentTarget: HTMLElement }) => {
    const line = lines[Math.round(scrollTop / rowHeight)];
    change({ top: Math.round(scrollTop / rowHeight) });
    if (scrollTop !== ownScroll.current && line && !matches) change({ lead: { row: line.row, by: "list" } });
    ownScroll.current = -1;
  };

  const fold = (tier: number, shut = !view.folded.includes(tier)) =>
    change({ folded: [...view.folded.filter((other) => other !== tier), ...(shut ? [tier] : [])] });
  const pick = (item: number) => {
    setActive(item);
    select(
      selected.includes(item) ? selected.filter((other) => other !== item) : [...selected, item].slice(-2),
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const at = lines.findIndex(({ item, folded }) => item === active || folded?.includes(active));
    const line = lines[at];
    if (event.key in MOVES && lines.length) {
      const next = clamp(at + MOVES[event.key], 0, lines.length - 1);
      setActive(lines[next].item);
      (list.current as HTMLDivElement).scrollTop = reveal(next);
    } else if (line && (event.key === "ArrowLeft" || event.key === "ArrowRight"))
      fold(line.tier, event.key === "ArrowLeft");
    else if (line && (event.key === "Enter" || event.key === " "))
      line.folded ? fold(line.tier) : pick(active);
    else if (event.key === "Escape") select([]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const inSight = Math.ceil(height / rowHeight) + 2 * SPARE_ROWS;
  const first = clamp(top - SPARE_ROWS, 0, Math.max(0, lines.length - inSight));
  const drawn = lines.slice(first, first + inSight);
  const axis = scoreAxis(
    picture,
    lines.length > inSight ? lines.slice(top, top + inSight - 2 * SPARE_ROWS + 1) : lines,
    Math.max(2.5, axisWidth / 42),
  );
  const ruler = rulerOf(scene, view.scale);
  const digits = scene.unit ? Math.max(...[-5, 5].map((score) => ruler.text(score).length)) : 0;
  const border = (tier: number) => {
    const word = tier && !matches ? borderWord(firmness[tier - 1]) : "unknown";
    const chance = `An item of tier ${tier} is in a higher tier than one of tier ${tier + 1} with a chance of ${percent(firmness[tier - 1])}. `;
    return { word, title: word === "unknown" ? "" : chance };
  };
  return (
    <div class="rt-board" style={{ "--digits": digits }}>
      <div class="rt-row rt-column-names" aria-hidden="true">
        <span>Tier</span>
        <span class="rt-rank">#</span>
        <span ref={nameColumn}>Name</span>
        <span class="rt-axis-name">
          Score ({nameInSentence(ruler)}){own && `, ${intervalName(scene)}`}
        </span>
        <span ref={axisColumn} class="rt-axis">
          {axis.ticks.map(({ place, text }) => (
            <span key={text} style={{ left: `${100 * place}%` }}>
              {text}
            </span>
          ))}
        </span>
        <span class="rt-record">{recordName(scene)}</span>
        <span class="rt-fit-name">
          {picture.membership && (
            <>
              In this
              <br />
              tier
            </>
          )}
        </span>
      </div>
      <div
        ref={list}
        class="rt-list"
        role="listbox"
        aria-label="Leaderboard. Left and right arrows fold and unfold a tier."
        aria-multiselectable="true"
        aria-activedescendant={drawn.some(({ item }) => item === active) ? `${id}-${active}` : undefined}
        tabIndex={0}
        hidden={lines.length === 0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: lines.length * rowHeight, paddingTop: first * rowHeight }}>
          {drawn.map((line, k) => (
            <Row
              key={line.item}
              {...{ picture, line, axis }}
              id={`${id}-${line.item}`}
              name={names[line.item]}
              border={border(line.tier)}
              named={!line.within || first + k === top}
              active={line.item === active}
              place={[first + k + 1, lines.length]}
              pick={() => pick(line.item)}
              fold={() => fold(line.tier)}
            />
          ))}
        </div>
      </div>
      {lines.length === 0 && <p class="rt-muted">No name matches.</p>}
      <p class="rt-key">
        {frame && (
          <span>
            Border: <i data-border="firm" /> firm <i data-border="likely" /> likely <i data-border="shaky" />{" "}
            shaky
          </span>
        )}
        {picture.membership && (
          <span class="rt-fit-key">
            <i class="rt-higher" /> could be higher <i class="rt-lower" /> or lower
          </span>
        )}
        {scene.fewResults.includes(1) && <span class="rt-few">* too few results to place</span>}
      </p>
    </div>
  );
}
