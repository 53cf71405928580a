/** The heatmap, with its zoom, pan, tooltip and keys. */

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Picture } from "../facts";
import { clamp } from "../format";
import { useSize } from "../size";
import { Segments } from "../views/segments";
import { Marks } from "./marks";
import { matrixOf, spans } from "./matrix";
import { MEASURES, type Measure, measuresOf } from "./measures";
import { Overview } from "./overview";
import { paint } from "./paint";
import { around, Grid, leastSpan, opening, panned, showing, type Viewport, WHOLE, zoomed } from "./viewport";

type Cell = { row: number; column: number };

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { "+": 2, "=": 2, "-": 0.5, "0": 1e-9 };

export function Heatmap({ picture }: { picture: Picture }) {
  const { frame, today, layout, rows, matches, selected, theme, select, change } = picture;
  const { measure, lead, viewport } = picture.view;
  const ranks = !!frame && measure === "ranks";
  const byTier = !!frame && picture.view.byTier && !ranks;
  const [pointed, setPointed] = useState<Cell | null>(null);
  const [box, { width }] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [dragged, touched] = [useRef(0), useRef(false)];
  const matrix = useMemo(
    () => matrixOf(picture, measure, byTier),
    [frame, today, layout, rows, measure, byTier],
  );
  const view = byTier ? WHOLE : (viewport ?? opening(rows.length, width));
  const grid = new Grid(width, view, matrix.rows, matrix.columns);
  const colours = MEASURES[measure].diverging ? theme.diverging : theme.sequential;
  const cell = pointed && pointed.row < grid.rows && pointed.column < grid.columns ? pointed : null;
  useLayoutEffect(
    () => paint(canvas.current as HTMLCanvasElement, matrix, view, grid.side, colours),
    [matrix, view.x, view.y, view.span, grid.side, colours],
  );

  const move = (to: Viewport) =>
    byTier || change({ viewport: to, lead: { row: Math.round(to.y * rows.length), by: "heatmap" } });
  const follow = (to: Viewport) =>
    view.span < 1 &&
    (to.x !== view.x || to.y !== view.y || to.span !== view.span) &&
    change({ viewport: to });
  const seenLead = useRef<typeof lead>(null);
  useLayoutEffect(() => {
    // An address has the last word on what is in sight.
    if (lead !== seenLead.current && lead?.by === "address" && viewport) return;
    const wanted = (matches ? matches.slice(0, 1) : selected)
      .map((item) => rows.indexOf(item))
      .filter((row) => row >= 0);
    const [row, column = row] = wanted;
    // Under Ranks a row has its colour near its own rank, and not at the other item's column.
    const ofRank = (row: number) => [
      (row + 0.5) / rows.length,
      (layout.rank[rows[row]] - 0.5) / picture.scene.nItems,
    ];
    if (ranks && rows.length) follow(around(view, (wanted.length ? wanted : [grid.rowAt(0.5)]).map(ofRank)));
    else if (wanted.length) follow(showing(view, row / rows.length, column / rows.length, 1 / rows.length));
  }, [selected.join(), matches?.[0], ranks]);
  useLayoutEffect(() => {
    seenLead.current = lead;
    if (lead?.by === "list")
      follow(panned({ ...view, x: 0, y: 0 }, lead.row / rows.length, lead.row / rows.length));
  }, [lead]);

  const shares = ({ offsetX, offsetY }: MouseEvent) => [offsetX / grid.side, offsetY / grid.side];
  const cellAt = (event: MouseEvent): Cell => ({
    row: grid.rowAt(shares(event)[1]),
    column: grid.columnAt(shares(event)[0]),
  });
  const pick = ({ row, column }: Cell, byTouch = false) => {
    setPointed({ row, column }); // a finger cannot hover
    if (!byTier) return select(ranks ? [rows[row]] : [...new Set([rows[row], rows[column]])]);
    if (byTouch && (cell?.row !== row || cell.column !== column)) return; // the first tap shows the value
    const [top, left] = [row, column].map((k) => spans(picture)[k][1]);
    const start = panned(opening(rows.length, width), left / rows.length, top / rows.length);
    setPointed(null);
    change({ byTier: false, viewport: start, lead: { row: top, by: "heatmap" } });
  };
  /** About the selected item if there is one, else about the best in sight. */
  const zoom = (factor: number) => {
    const row = Math.max(0, rows.indexOf(selected.at(-1) ?? -1));
    const focus = (start: number) => clamp((row / Math.max(1, rows.length - 1) - start) / view.span, 0, 1);
    move(zoomed(view, factor, rows.length, focus(view.x), focus(view.y)));
  };

  const onPointerMove = (event: PointerEvent) => {
    if (event.pointerType === "touch") return; // a swipe scrolls the page; the overview pans
    if (event.buttons !== 1) return setPointed(cellAt(event));
    dragged.current += Math.abs(event.movementX) + Math.abs(event.movementY);
    if (view.span < 1)
      move(
        panned(view, (-event.movementX * view.span) / grid.side, (-event.movementY * view.span) / grid.side),
      );
  };
  const onWheel = (event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the notebook
    event.preventDefault();
    const [x, y] = shares(event);
    move(zoomed(view, Math.exp(-clamp(event.deltaY, -50, 50) / 100), rows.length, x, y));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS) {
      const [right, down] = ARROWS[event.key];
      const from = cell ?? { row: grid.rowAt(0), column: grid.columnAt(0) };
      const to = {
        row: clamp(from.row + down, 0, grid.rows - 1),
        column: clamp(from.column + right, 0, grid.columns - 1),
      };
      const beyond = (k: number, n: number, start: number) =>
        clamp(start, (k + 1) / n - view.span, k / n) - start;
      setPointed(to);
      if (view.span < 1)
        move(panned(view, beyond(to.column, grid.columns, view.x), beyond(to.row, grid.rows, view.y)));
    } else if (event.key in ZOOM_KEYS) zoom(ZOOM_KEYS[event.key]);
    else if (cell && (event.key === "Enter" || event.key === " ")) pick(cell);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const [low, meaning, high] = MEASURES[measure].legend;
  return (
    <div class="rt-heatmap">
      <div class="rt-tools">
        <Segments<Measure>
          label="What the heatmap shows"
          options={measuresOf(picture.scene).map((key) => ({
            key,
            text: MEASURES[key].text,
            disabled: !frame,
          }))}
          current={measure}
          pick={(measure) => change({ measure })}
        />
        <fieldset class="rt-segments rt-zoom" aria-label="Zoom">
          <button
            type="button"
            aria-pressed={byTier}
            disabled={!frame || ranks}
            onClick={() => change({ byTier: !byTier })}
          >
            By tier
          </button>
          <button type="button" aria-label="Zoom out" disabled={view.span === 1} onClick={() => zoom(0.5)}>
            −
          </button>
          <button
            type="button"
            aria-label="Zoom in"
            title="Or Ctrl and the wheel; drag to pan"
            disabled={byTier || view.span <= leastSpan(rows.length)}
            onClick={() => zoom(2)}
          >
            +
          </button>
        </fieldset>
      </div>
      <div ref={box} class="rt-canvas" style={{ height: grid.height }}>
        <canvas
          ref={canvas}
          class="rt-cells"
          tabIndex={0}
          aria-label="Heatmap. Arrow keys move, plus and minus zoom, Enter selects."
          style={{ left: grid.left, top: grid.top, width: grid.side, height: grid.side }}
          onPointerDown={({ pointerType }) => {
            [dragged.current, touched.current] = [0, pointerType === "touch"];
          }}
          onPointerMove={onPointerMove}
          onPointerLeave={({ pointerType }) => pointerType !== "touch" && setPointed(null)}
          onBlur={() => setPointed(null)}
          onClick={(event) => dragged.current < 5 && matrix.rows > 0 && pick(cellAt(event), touched.current)}
          onWheel={onWheel}
          onKeyDown={onKeyDown}
        />
        <Marks {...{ picture, matrix, grid, byTier, ranks }} />
        {view.span < 1 && <Overview {...{ matrix, view, colours, move }} side={grid.top - 16} />}
        <div role="status">
          {cell && matrix.rows > 0 && (
            <Tip grid={grid} cell={cell} lines={matrix.tooltip(cell.row, cell.column)} />
          )}
        </div>
      </div>
      {frame && (
        <p class="rt-legend">
          <b>{meaning}</b> {low}
          <i style={{ background: `linear-gradient(to right, ${colours.join()})` }} />
          {high}
        </p>
      )}
    </div>
  );
}

function Tip({
  grid,
  cell: { row, column },
  lines: [heading, ...lines],
}: {
  grid: Grid;
  cell: Cell;
  lines: string[];
}) {
  const [x, y] = [grid.x(column), grid.y(row)];
  const [width, height] = [grid.x(column + 1) - x, grid.y(row + 1) - y];
  const vertical = y > grid.height / 2 ? { bottom: grid.height - y + 8 } : { top: y + height + 8 };
  return (
    <>
      <div class="rt-cursor" style={{ left: x, top: y, width, height }} />
      <div class="rt-tip" style={{ left: clamp(x - 130, 0, Math.max(0, grid.width - 270)), ...vertical }}>
        <b>{heading}</b>
        {lines.map((line) => (
          <div key={line}>{line}</div>
        ))}
      </div>
    </>
  );
}
