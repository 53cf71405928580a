/** Which part of the heatmap is in sight, as shares of the whole, and where that is on screen. */

import { clamp } from "../format";

export interface Viewport {
  x: number;
  y: number;
  span: number;
}

export const WHOLE: Viewport = { x: 0, y: 0, span: 1 };

/** The least distance between two names. */
export const LABEL_PIXELS = 10.5;
const FEWEST_IN_SIGHT = 4;

/** All the rows if their names fit, else the best. */
export function opening(rows: number, width: number): Viewport {
  const { side } = new Grid(width, WHOLE, rows, rows);
  return side / rows >= LABEL_PIXELS
    ? WHOLE
    : { ...WHOLE, span: Math.max(FEWEST_IN_SIGHT, Math.floor(side / 13)) / rows };
}

/** Centred on a cell of this size, unless it is in sight already. */
export function showing(view: Viewport, y: number, x: number, size: number): Viewport {
  const inSight = (at: number, start: number) => at + size / 2 >= start && at + size / 2 <= start + view.span;
  return inSight(x, view.x) && inSight(y, view.y)
    ? view
    : panned({ ...view, x, y }, -view.span / 2, -view.span / 2);
}

export function panned({ x, y, span }: Viewport, right: number, down: number): Viewport {
  return { x: clamp(x + right, 0, 1 - span), y: clamp(y + down, 0, 1 - span), span };
}

export function leastSpan(rows: number): number {
  return Math.min(1, FEWEST_IN_SIGHT / rows);
}

/** Zoom about a point, given as shares of what is in sight. */
export function zoomed(view: Viewport, factor: number, rows: number, atX: number, atY: number): Viewport {
  const span = clamp(view.span / factor, leastSpan(rows), 1);
  return panned({ ...view, span }, (view.span - span) * atX, (view.span - span) * atY);
}

/** The cells' place in a canvas, in CSS pixels. */
export class Grid {
  readonly left: number;
  readonly top: number;
  readonly side: number;

  constructor(
    readonly width: number,
    readonly view: Viewport,
    readonly rows: number,
    readonly columns: number,
  ) {
    this.left = Math.round(clamp(0.25 * width, 80, 130));
    this.top = this.left - 8;
    this.side = Math.max(1, Math.floor(width - this.left - 2));
  }

  get height(): number {
    return this.top + this.side + 2;
  }

  x(column: number): number {
    return this.left + ((column / this.columns - this.view.x) / this.view.span) * this.side;
  }

  y(row: number): number {
    return this.top + ((row / this.rows - this.view.y) / this.view.span) * this.side;
  }

  /** Of a point given as a share of the side. */
  columnAt(share: number): number {
    return clamp(Math.floor((this.view.x + share * this.view.span) * this.columns), 0, this.columns - 1);
  }

  rowAt(share: number): number {
    return clamp(Math.floor((this.view.y + share * this.view.span) * this.rows), 0, this.rows - 1);
  }
}

/** Centred on these points, each of which is y and x, and wide enough for them all. */
export function around(view: Viewport, points: number[][]): Viewport {
  const [ys, xs] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const ends = [xs, ys].map((all) => [Math.min(...all), Math.max(...all)]);
  const span = clamp(1.2 * Math.max(...ends.map(([low, high]) => high - low)), view.span, 1);
  const [x, y] = ends.map(([low, high]) => (low + high) / 2);
  return panned({ x, y, span }, -span / 2, -span / 2);
}
