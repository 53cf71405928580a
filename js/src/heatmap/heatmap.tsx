/** The heatmap, with its zoom, pan, tooltip and keys. */

import { useEffect, useRef, useState } from "preact/hooks";
import { metadataLines, type Picture } from "../facts";
import { clamp } from "../format";
import { Segments } from "../views/segments";
import { MEASURES, type Measure, tooltip } from "./measures";
import { colours, paint } from "./paint";
import { Grid, panned, WHOLE, zoomed } from "./viewport";

type Cell = { row: number; column: number };

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { "+": 2, "=": 2, "-": 0.5, "0": 1e-9 };

function useWidth() {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(400);
  useEffect(() => {
    const observer = new ResizeObserver(
      ([{ contentRect }]) => contentRect.width && setWidth(Math.floor(contentRect.width)),
    );
    observer.observe(box.current as Element);
    return () => observer.disconnect();
  }, []);
  return [box, width] as const;
}

export function Heatmap({ picture }: { picture: Picture }) {
  const { scene, frame, layout, rows, matches, selected, theme, select } = picture;
  const [measure, setMeasure] = useState<Measure>("same");
  const [view, setView] = useState(WHOLE);
  const [pointed, setPointed] = useState<Cell | null>(null);
  const [box, width] = useWidth();
  const canvas = useRef<HTMLCanvasElement>(null);
  const dragged = useRef(0);
  const grid = new Grid(
    width,
    view,
    rows.length,
    frame && measure === "ranks" ? frame.ranks.width : rows.length,
  );
  const cell = pointed && pointed.row < grid.rows && pointed.column < grid.columns ? pointed : null;

  useEffect(
    () => paint(canvas.current as HTMLCanvasElement, picture, measure, grid),
    [frame, layout, rows, matches, selected, theme, measure, view, width],
  );

  const shares = ({ offsetX, offsetY }: MouseEvent) => [
    (offsetX - grid.left) / grid.side,
    (offsetY - grid.top) / grid.side,
  ];
  const cellAt = (event: MouseEvent): Cell | null => {
    const [x, y] = shares(event);
    return x < 0 || y < 0 ? null : { row: grid.rowAt(y), column: grid.columnAt(x) };
  };
  const pick = (at: Cell | null) =>
    at && select(measure === "ranks" ? [rows[at.row]] : [...new Set([rows[at.row], rows[at.column]])]);
  /** About the selected item if there is one, else about the best in sight. */
  const zoom = (factor: number) => {
    const row = Math.max(0, rows.indexOf(selected.at(-1) ?? -1));
    const focus = (start: number) => clamp((row / Math.max(1, rows.length - 1) - start) / view.span, 0, 1);
    setView(zoomed(view, factor, rows.length, focus(view.x), focus(view.y)));
  };

  const onPointerMove = (event: PointerEvent) => {
    if (event.buttons !== 1) return setPointed(cellAt(event));
    dragged.current += Math.abs(event.movementX) + Math.abs(event.movementY);
    setView((now) =>
      panned(now, (-event.movementX * now.span) / grid.side, (-event.movementY * now.span) / grid.side),
    );
  };
  const onWheel = (event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return; // the plain wheel scrolls the notebook
    event.preventDefault();
    const [x, y] = shares(event).map((share) => clamp(share, 0, 1));
    setView((now) => zoomed(now, Math.exp(-clamp(event.deltaY, -50, 50) / 100), rows.length, x, y));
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
      setView(panned(view, beyond(to.column, grid.columns, view.x), beyond(to.row, grid.rows, view.y)));
    } else if (event.key in ZOOM_KEYS) zoom(ZOOM_KEYS[event.key]);
    else if (event.key === "Enter" || event.key === " ") pick(cell);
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
          options={Object.entries(MEASURES).map(([key, { text }]) => ({
            key: key as Measure,
            text,
            disabled: !frame,
          }))}
          current={measure}
          pick={setMeasure}
        />
        <fieldset class="rt-segments rt-zoom" aria-label="Zoom">
          <button type="button" aria-label="Zoom out" disabled={view.span === 1} onClick={() => zoom(0.5)}>
            −
          </button>
          <button
            type="button"
            aria-label="Zoom in"
            title="Or Ctrl and the wheel; drag to pan"
            onClick={() => zoom(2)}
          >
            +
          </button>
        </fieldset>
      </div>
      <div ref={box} class="rt-canvas" style={{ height: grid.height }}>
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label="Heatmap of items against items. Arrow keys move, plus and minus zoom, Enter selects."
          style={{ width, height: grid.height, touchAction: view.span < 1 ? "none" : "auto" }}
          onPointerDown={() => {
            dragged.current = 0;
          }}
          onPointerMove={onPointerMove}
          onPointerLeave={() => setPointed(null)}
          onBlur={() => setPointed(null)}
          onClick={(event) => dragged.current < 5 && pick(cellAt(event))}
          onWheel={onWheel}
          onKeyDown={onKeyDown}
        />
        <div role="status">
          {cell && (
            <Tip
              grid={grid}
              cell={cell}
              lines={[
                ...tooltip(
                  picture,
                  measure,
                  rows[cell.row],
                  measure === "ranks" ? cell.column : rows[cell.column],
                ),
                ...metadataLines(scene, rows[cell.row]),
              ]}
            />
          )}
        </div>
      </div>
      {frame && (
        <p class="rt-legend">
          <b>{meaning}</b> {low}
          <i style={{ background: `linear-gradient(to right, ${colours(picture, measure).join()})` }} />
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
