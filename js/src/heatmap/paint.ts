/** Colouring the heatmap's cells. The cost follows the pixels, not the number of items. */

import { clamp } from "../format";
import { ramp } from "../theme";
import type { Matrix } from "./matrix";
import type { Viewport } from "./viewport";

export function paint(
  canvas: HTMLCanvasElement,
  matrix: Matrix,
  view: Viewport,
  side: number,
  colours: string[],
): void {
  const pixels = Math.ceil(side * Math.min(devicePixelRatio, 2));
  canvas.width = canvas.height = pixels;
  if (!matrix.rows) return;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const data = context.createImageData(pixels, pixels);
  const [image, palette] = [new Uint32Array(data.data.buffer), ramp(colours)];
  const colour = (row: number, column: number) => palette[Math.round(255 * matrix.shade(row, column))];
  if (matrix.only) {
    // Each is large enough to see, however many items there are.
    const extent = (cell: number, cells: number, start: number) => {
      const [from, to] = [cell, cell + 1].map((edge) => ((edge / cells - start) / view.span) * pixels);
      return [from, Math.max(to, from + 2)].map((edge) => clamp(Math.round(edge), 0, pixels));
    };
    for (const [row, column] of matrix.only) {
      const [top, bottom] = extent(row, matrix.rows, view.y);
      const [left, right] = top < bottom ? extent(column, matrix.columns, view.x) : [0, 0];
      const shade = left < right ? colour(row, column) : 0;
      for (let y = top; shade && y < bottom; y++) image.fill(shade, y * pixels + left, y * pixels + right);
    }
  } else {
    const cellsAlong = (cells: number, start: number) =>
      Array.from({ length: pixels }, (_, at) =>
        Math.min(cells - 1, Math.floor((start + ((at + 0.5) / pixels) * view.span) * cells)),
      );
    const [rows, columns] = [cellsAlong(matrix.rows, view.y), cellsAlong(matrix.columns, view.x)];
    rows.forEach((row, y) => {
      if (row === rows[y - 1]) image.copyWithin(y * pixels, (y - 1) * pixels, y * pixels);
      else
        for (let x = 0; x < pixels; x++)
          image[y * pixels + x] =
            columns[x] === columns[x - 1] ? image[y * pixels + x - 1] : colour(row, columns[x]);
    });
  }
  context.putImageData(data, 0, 0);
}
