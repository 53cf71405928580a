/** The date slider, and some items' scores over time with each date's tiers behind them. */

import { useMemo } from "preact/hooks";
import type { Picture } from "../facts";
import { axisOf, rulerOf } from "../scale";
import { useSize } from "../size";
import type { History } from "../types";
import { timeTicks } from "./ticks";

const [LEFT, TOP, BOTTOM, HEIGHT] = [38, 6, 18, 190];
// None is gold, which marks the top tier.
const COLOURS = ["var(--higher)", "#d55e00", "#009e73", "#cc79a7", "var(--muted)", "#8e6bd8"];

interface Point {
  /** The date's number. */
  at: number;
  score: number;
  low: number;
  high: number;
  tier: number;
}

/** An item's points, in runs of dates at which it is active. */
function runsOf({ standings }: History, item: number): Point[][] {
  const runs: Point[][] = [[]];
  standings.forEach(({ items, score, low, high, layout }, at) => {
    const k = items.indexOf(item);
    if (k < 0) runs.push([]);
    else
      runs[runs.length - 1].push({ at, score: score[k], low: low[k], high: high[k], tier: layout.tier[k] });
  });
  return runs.filter((run) => run.length);
}

/** Halfway between the dates, and as far beyond the ends. */
function edgesOf(times: number[]): number[] {
  const beyond = (end: number, next = end) => end + (end - next) / 2;
  const between = times.slice(1).map((time, k) => (time + times[k]) / 2);
  const [first, last] = [times[0], times[times.length - 1]];
  return [beyond(first, times[1] ?? first + 1), ...between, beyond(last, times.at(-2) ?? last - 1)];
}

interface Props {
  picture: Picture;
  history: History;
  /** Numbered as in the history. */
  items: number[];
  now: number;
  goTo(date: number): void;
}

export function Chart({ picture: { scene, view }, history, items, now, goTo }: Props) {
  const { standings, names } = history;
  const [box, { width }] = useSize<HTMLDivElement>();
  const followed = items.slice(-COLOURS.length);
  const lines = useMemo(() => followed.map((item) => runsOf(history, item)), [history, followed.join()]);
  const ruler = rulerOf(scene, view.scale);
  const scores = [
    ...lines.flat(2).flatMap(({ low, high }) => [low, high]),
    ...standings.map(({ borders }) => borders[0]),
  ];
  const axis = axisOf(scores, ruler, 5);
  const edges = edgesOf(standings.map(({ time }) => time));
  const [from, to, last] = [edges[0], edges[edges.length - 1], standings.length - 1];
  const x = (time: number) => LEFT + ((width - LEFT) * (time - from)) / (to - from);
  const up = (place: number) => HEIGHT - BOTTOM - place * (HEIGHT - BOTTOM - TOP);
  const y = (score: number) => up(axis.place(score));
  const path = (run: Point[], key: "score" | "low" | "high") =>
    run.map((point) => `${x(standings[point.at].time)},${y(point[key])}`);
  const follow = ({ buttons, clientX, currentTarget }: PointerEvent) => {
    const at = clientX - (currentTarget as Element).getBoundingClientRect().left;
    if (buttons === 1) goTo(standings.findLastIndex((_, k) => k === 0 || x(edges[k]) <= at));
  };
  const stateOf = (runs: Point[][]) => {
    const point = runs.flat().find(({ at }) => at === now);
    return point ? `tier ${point.tier + 1}, ${ruler.text(point.score)}` : "not active";
  };
  return (
    <div class="rt-history" ref={box}>
      <div class="rt-when">
        <label class="rt-slider">
          <input
            type="range"
            aria-label="Date"
            aria-valuetext={standings[now].name}
            min={0}
            max={last}
            value={now}
            onInput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)}
          />
          <b>{standings[now].name}</b>
        </label>
        <button type="button" disabled={now === last} onClick={() => goTo(last)}>
          Latest
        </button>
      </div>
      <svg
        {...{ width, height: HEIGHT, onPointerDown: follow, onPointerMove: follow }}
        role="img"
        aria-label={`Scores over time of ${followed.map((item) => names[item]).join(", ")}`}
      >
        {standings.map(({ borders }, at) =>
          borders
            .slice(1)
            .map((bottom, tier) => (
              <rect
                key={`${at} ${tier}`}
                data-band={tier ? tier % 2 : "top"}
                {...{ x: x(edges[at]), width: x(edges[at + 1]) - x(edges[at]) }}
                {...{ y: y(borders[tier]), height: y(bottom) - y(borders[tier]) }}
              />
            )),
        )}
        {axis.ticks.map(({ place, text }) => (
          <text key={text} x={LEFT - 5} y={up(place) + 3} text-anchor="end">
            {text}
          </text>
        ))}
        {timeTicks(from, to, Math.max(2, width / 90), history.onCalendar)
          .filter(({ time }) => x(time) < width - 20)
          .map(({ time, text }) => (
            <text key={time} x={x(time)} y={HEIGHT - 4} text-anchor="middle">
              {text}
            </text>
          ))}
        <path class="rt-now" d={`M${x(standings[now].time)},0V${HEIGHT - BOTTOM + 3}`} />
        {lines.map((runs, k) =>
          runs.map((run) => (
            <g key={`${followed[k]} ${run[0].at}`} style={{ color: COLOURS[k] }}>
              <polygon points={[...path(run, "low"), ...path(run, "high").reverse()].join(" ")} />
              <polyline points={path(run, "score").join(" ")} />
              {run.map(({ at, score }) => (
                <circle key={at} cx={x(standings[at].time)} cy={y(score)} r={at === now ? 4 : 1.8} />
              ))}
            </g>
          )),
        )}
      </svg>
      <p class="rt-key">
        {followed.map((item, k) => (
          <span key={item} class="rt-followed">
            <i style={{ background: COLOURS[k] }} />
            <bdi>{names[item]}</bdi> <span class="rt-muted">({stateOf(lines[k])})</span>
          </span>
        ))}
        <span class="rt-muted">
          Scores with 90% credible intervals, from the mean of those then active. Bands are tiers; gold is the
          top.
        </span>
      </p>
    </div>
  );
}
