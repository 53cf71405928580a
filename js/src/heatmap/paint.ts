/** Drawing the heatmap. The cost follows the pixels, not the number of items. */

import { markedName, type Picture } from "../facts";
import { ramp } from "../theme";
import { MEASURES, type Measure, shading } from "./measures";
import type { Grid } from "./viewport";

type Context = CanvasRenderingContext2D;

const LABEL_PIXELS = 11;

export function colours({ theme }: Picture, measure: Measure): string[] {
  return MEASURES[measure].diverging ? theme.diverging : theme.sequential;
}

export function paint(canvas: HTMLCanvasElement, picture: Picture, measure: Measure, grid: Grid): void {
  const density = Math.min(devicePixelRatio, 2);
  canvas.width = grid.width * density;
  canvas.height = grid.height * density;
  const context = canvas.getContext("2d") as Context;
  if (!grid.rows) return;
  const pixels = Math.ceil(grid.side * density);
  const image = context.createImageData(pixels, pixels);
  const fill = measure === "results" ? fillMeetings : fillCells;
  fill(new Uint32Array(image.data.buffer), pixels, picture, measure, grid);
  context.putImageData(image, grid.left * density, grid.top * density);
  context.scale(density, density);
  label(context, picture, measure, grid);
  context.beginPath();
  context.rect(grid.left - 1, grid.top - 1, grid.side + 2, grid.side + 2);
  context.clip();
  outline(context, picture, measure, grid);
}

function fillCells(image: Uint32Array, pixels: number, picture: Picture, measure: Measure, grid: Grid): void {
  const [shade, palette] = [shading(picture, measure), ramp(colours(picture, measure))];
  const columns = Array.from({ length: pixels }, (_, x) => grid.columnAt((x + 0.5) / pixels));
  const targets = measure === "ranks" ? columns : columns.map((column) => picture.rows[column]);
  for (let y = 0, previous = -1; y < pixels; y++) {
    const a = picture.rows[grid.rowAt((y + 0.5) / pixels)];
    if (a === previous) image.copyWithin(y * pixels, (y - 1) * pixels, y * pixels);
    else
      for (let x = 0; x < pixels; x++)
        image[y * pixels + x] = palette[Math.round(255 * shade(a, targets[x]))];
    previous = a;
  }
}

/** Only pairs that met, each large enough to see however many items there are. */
function fillMeetings(
  image: Uint32Array,
  pixels: number,
  picture: Picture,
  measure: Measure,
  grid: Grid,
): void {
  const [shade, palette] = [shading(picture, measure), ramp(colours(picture, measure))];
  const place = new Map(picture.rows.map((item, row) => [item, row]));
  const scale = pixels / grid.side;
  const extent = (from: number, to: number): [number, number] => [
    Math.max(0, Math.round(from * scale)),
    Math.min(pixels, Math.round(Math.max(to, from + 2) * scale)),
  ];
  for (const { a, b, wins, losses } of picture.meetings.all()) {
    const [row, column] = [place.get(a), place.get(b)];
    if (row === undefined || column === undefined || !(wins + losses)) continue;
    const [left, right] = extent(grid.x(column) - grid.left, grid.x(column + 1) - grid.left);
    const [top, bottom] = extent(grid.y(row) - grid.top, grid.y(row + 1) - grid.top);
    if (left >= right || top >= bottom) continue;
    const colour = palette[Math.round(255 * shade(a, b))];
    for (let y = top; y < bottom; y++) image.fill(colour, y * pixels + left, y * pixels + right);
  }
}

function outline(context: Context, picture: Picture, measure: Measure, grid: Grid): void {
  const { rows, layout, theme, selected, matches, frame } = picture;
  context.strokeStyle = theme.ink;
  context.lineWidth = 1.25;
  const rankAt = (tier: number) =>
    layout.sizes.slice(0, tier).reduce((sum, size) => sum + size, 0) / (frame?.ranksPerBin ?? 1);
  for (let start = 0, end = 1; end <= rows.length; end++) {
    const tier = layout.tier[rows[start]];
    if (end < rows.length && layout.tier[rows[end]] === tier) continue;
    const [from, to] = measure === "ranks" ? [rankAt(tier), rankAt(tier + 1)] : [start, end];
    context.strokeRect(grid.x(from), grid.y(start), grid.x(to) - grid.x(from), grid.y(end) - grid.y(start));
    start = end;
  }
  context.strokeStyle = context.fillStyle = theme.accent;
  rows.forEach((item, row) => {
    const thickness = grid.y(row + 1) - grid.y(row);
    if (matches?.has(item)) context.fillRect(grid.left, grid.y(row), 5, Math.max(2, thickness));
    if (selected.includes(item)) context.strokeRect(grid.left - 3, grid.y(row), grid.side + 6, thickness);
    if (measure !== "ranks" && item === selected.at(-1)) {
      context.strokeRect(grid.x(row), grid.top - 3, thickness, grid.side + 6);
    }
  });
}

/** Shortened in the middle, because many names begin alike. */
function fitted(context: Context, text: string, room: number): string {
  const letters = [...text];
  let shown = text;
  for (let half = 16; half > 0 && context.measureText(shown).width > room; half--) {
    if (2 * half < letters.length)
      shown = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return shown;
}

/** The rows to name: selected and sought ones first, then as many others as have room. */
function named({ rows, selected, matches }: Picture, from: number, to: number, size: number): number[] {
  const inSight = Array.from({ length: to - from + 1 }, (_, k) => from + k);
  const every = Math.ceil(LABEL_PIXELS / size);
  const wanted = [
    ...inSight.filter((row) => selected.includes(rows[row])),
    ...inSight.filter((row) => (matches ? matches.has(rows[row]) : row % (every > 1 ? 2 * every : 1) === 0)),
  ];
  const kept: number[] = [];
  for (const row of wanted) if (kept.every((other) => Math.abs(other - row) >= every)) kept.push(row);
  return kept;
}

function label(context: Context, picture: Picture, measure: Measure, grid: Grid): void {
  const { rows, scene, theme, selected, frame } = picture;
  const size = grid.y(1) - grid.y(0);
  const write = (text: string, bold: boolean, x: number, y: number, upright: boolean) => {
    context.save();
    context.font = `${bold ? 700 : 400} ${size < 12 && size >= LABEL_PIXELS ? 10 : 11}px system-ui, sans-serif`;
    context.fillStyle = bold ? theme.accent : theme.ink;
    context.textBaseline = "middle";
    context.textAlign = upright ? "left" : "right";
    context.translate(x, y);
    if (upright) context.rotate(-Math.PI / 2);
    context.fillText(fitted(context, text, (upright ? y : x) - 2), 0, 0);
    context.restore();
  };
  for (const row of named(picture, grid.rowAt(size < LABEL_PIXELS ? 0 : 0.005), grid.rowAt(0.995), size)) {
    write(
      markedName(scene, rows[row]),
      selected.includes(rows[row]),
      grid.left - 6,
      grid.y(row + 0.5),
      false,
    );
  }
  if (frame && measure === "ranks") {
    for (const bin of new Set([0.01, 0.2, 0.4, 0.6, 0.8, 0.98].map((share) => grid.columnAt(share)))) {
      write(`Rank ${bin * frame.ranksPerBin + 1}`, false, grid.x(bin + 0.5), grid.top - 6, true);
    }
    return;
  }
  for (const column of named(
    picture,
    grid.columnAt(size < LABEL_PIXELS ? 0 : 0.005),
    grid.columnAt(0.995),
    size,
  )) {
    write(
      markedName(scene, rows[column]),
      selected.includes(rows[column]),
      grid.x(column + 0.5),
      grid.top - 6,
      true,
    );
  }
}
