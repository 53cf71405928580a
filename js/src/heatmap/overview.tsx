/** The whole heatmap in small, with a frame to drag. */

import { useEffect, useRef } from "preact/hooks";
import type { Matrix } from "./matrix";
import { paint } from "./paint";
import { panned, type Viewport, WHOLE } from "./viewport";

interface Props {
  matrix: Matrix;
  view: Viewport;
  side: number;
  colours: string[];
  move(view: Viewport): void;
}

export function Overview({ matrix, view, side, colours, move }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(
    () => paint(canvas.current as HTMLCanvasElement, matrix, WHOLE, side, colours),
    [matrix, side, colours],
  );
  const centre = ({ buttons, offsetX, offsetY }: PointerEvent) =>
    buttons === 1 &&
    move(panned({ ...view, x: offsetX / side, y: offsetY / side }, -view.span / 2, -view.span / 2));
  const frame = Math.max(4, view.span * side);
  return (
    <div
      class="rt-overview"
      style={{ width: side, height: side }}
      title="The whole heatmap. Click or drag to move."
    >
      <canvas
        ref={canvas}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          centre(event);
        }}
        onPointerMove={centre}
      />
      <div
        class="rt-cursor"
        style={{ left: view.x * side, top: view.y * side, width: frame, height: frame }}
      />
    </div>
  );
}
