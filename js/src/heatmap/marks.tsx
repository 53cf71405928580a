/** The heatmap's names and outlines. They are SVG, so that they stay text in a download. */

import { useMemo } from "preact/hooks";
import type { Picture } from "../facts";
import { clamp } from "../format";
import { shortened } from "../names";
import { type Matrix, spans } from "./matrix";
import { type Grid, LABEL_PIXELS } from "./viewport";

interface Props {
  picture: Picture;
  matrix: Matrix;
  grid: Grid;
  byTier: boolean;
  ranks: boolean;
}

/** Of the cells from `from` to `to`: the `wanted` first, then as many others as have room. */
function withRoom(from: number, to: number, size: number, wanted: number[]): number[] {
  const every = Math.ceil(LABEL_PIXELS / size);
  const step = every > 1 ? Math.ceil(1.5 * every) : 1;
  const kept: number[] = [];
  const others = Array.from(
    { length: Math.floor((to - from) / step) + 2 },
    (_, k) => (Math.floor(from / step) + k) * step,
  );
  for (const cell of [...wanted, ...others]) {
    if (cell >= from && cell <= to && kept.every((other) => Math.abs(other - cell) >= every)) kept.push(cell);
  }
  return kept;
}

export function Marks({ picture, matrix, grid, byTier, ranks }: Props) {
  const { scene, today, rows, matches, selected, theme } = picture;
  const names = useMemo(() => shortened(scene.names, grid.left - 14, 11), [scene, grid.left]);
  const tiers = byTier ? spans(picture) : [];
  const picked = byTier ? [] : selected.map((item) => rows.indexOf(item)).filter((row) => row >= 0);
  const wanted = [
    ...picked,
    ...(byTier ? [] : (matches ?? []).slice(0, 60).map((item) => rows.indexOf(item))),
  ];
  const name = (cell: number) =>
    byTier ? `Tier ${tiers[cell][0] + 1}` : names[rows[cell]] + (scene.fewResults[rows[cell]] ? "*" : "");
  const size = grid.y(1) - grid.y(0);
  const edge = Math.min(0.5, (0.45 * size) / grid.side);
  const style = (cell: number) => ({
    fill: wanted.includes(cell) ? theme.accent : theme.ink,
    "font-weight": picked.includes(cell) ? 700 : 400,
  });
  const upright = (cell: number) => `translate(${grid.x(cell + 0.5)} ${grid.top - 5}) rotate(-90)`;
  const box = (top: number, bottom: number, left: number, right: number, stroke: string) => {
    // Edges that are out of sight fall just outside the frame.
    const [x, x2] = [left, right].map((at) => clamp(grid.x(at) - grid.left, -4, grid.side + 4));
    const [y, y2] = [top, bottom].map((at) => clamp(grid.y(at) - grid.top, -4, grid.side + 4));
    return (
      x2 > x &&
      y2 > y && (
        <rect x={x} y={y} width={x2 - x} height={y2 - y} fill="none" stroke={stroke} stroke-width={1.25} />
      )
    );
  };
  const bins = ranks
    ? [...new Set([0.01, 0.2, 0.4, 0.6, 0.8, 0.98].map((share) => grid.columnAt(share)))]
    : [];
  return (
    <svg
      class="rt-marks"
      width={grid.width}
      height={grid.height}
      font-size={size < 12 && size >= LABEL_PIXELS ? 10 : 11}
      aria-hidden="true"
    >
      {matrix.rows > 0 && (
        <>
          <g class="rt-row-names" text-anchor="end">
            {withRoom(grid.rowAt(edge), grid.rowAt(1 - edge), size, wanted).map((row) => (
              <text key={row} x={grid.left - 5} y={grid.y(row + 0.5)} dy="0.35em" {...style(row)}>
                {name(row)}
              </text>
            ))}
          </g>
          {(ranks ? bins : withRoom(grid.columnAt(edge), grid.columnAt(1 - edge), size, wanted)).map(
            (column) => (
              <text key={column} transform={upright(column)} dy="0.35em" {...style(ranks ? -1 : column)}>
                {ranks ? `Rank ${column * (today?.ranksPerBin ?? 1) + 1}` : name(column)}
              </text>
            ),
          )}
          <svg x={grid.left} y={grid.top} width={grid.side} height={grid.side} aria-hidden="true">
            {matrix.boxes.map(([top, bottom, left, right]) => box(top, bottom, left, right, theme.ink))}
            {picked.map((row) => box(row, row + 1, -1, matrix.columns + 1, theme.accent))}
            {!ranks &&
              picked.slice(-1).map((column) => box(-1, matrix.rows + 1, column, column + 1, theme.accent))}
          </svg>
        </>
      )}
    </svg>
  );
}
