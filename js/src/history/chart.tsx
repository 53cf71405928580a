/** The date slider, and some items' scores over time with each date's tiers behind them. */

import { useMemo } from "preact/hooks";
import type { Picture } from "../facts";
import { axisOf, rulerOf } from "../scale";
import { useSize } from "../size";
import type { History, Standing } from "../types";
import { timeTicks } from "./ticks";

const [LEFT, TOP, BOTTOM, HEIGHT, THUMB] = [38, 6, 18, 190, 16];
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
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
function runsOf(standings: Standing[], item: number): Point[][] {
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

/** Scores that part the tiers, from the top of the first. There are none if moves have mixed the tiers' scores. */
function bordersOf({ score, layout }: Standing): number[] {
  const [high, low] = [layout.sizes.map(() => -Infinity), layout.sizes.map(() => Infinity)];
  layout.tier.forEach((tier, k) => {
    [high[tier], low[tier]] = [Math.max(high[tier], score[k]), Math.min(low[tier], score[k])];
  });
  const upper = (tier: number) => Math.min(...low.slice(0, tier));
  const lower = (tier: number) => Math.max(...high.slice(tier));
  const sides = [...layout.sizes, 0].map((_, tier) => [upper(tier), lower(tier)]);
  if (!score.length || sides.some(([above, below]) => above < below)) return [];
  return sides.map(([above, below]) =>
    above === Infinity ? below + 0.1 : below === -Infinity ? above - 0.1 : (above + below) / 2,
  );
}

interface Props {
  /** Of the latest date. */
  picture: Picture;
  history: History;
  /** Numbered as in the history. */
  picked: number[];
}

export function Chart({ picture, history, picked }: Props) {
  const { scene, view, own, layout, rows, choice, choose, change } = picture;
  const { names, today } = history;
  // The latest date has the tiers and the scores of the list.
  const standings = useMemo(
    () =>
      history.standings.map((one, at, { length }) =>
        at < length - 1 ? one : { ...one, ...own, layout, items: today },
      ),
    [history, own, layout],
  );
  const bands = useMemo(() => standings.map(bordersOf), [standings]);
  const last = standings.length - 1;
  const now = standings.findIndex(({ name }, at) => name === choice.date || at === last);
  const goTo = (date: number) => {
    if (date === now || !standings[date]) return;
    choose({ date: date < last ? standings[date].name : "" });
    change({ lead: null });
  };
  const items = picked.length ? picked : rows.slice(0, 2).map((item) => today[item]);
  const [box, { width }] = useSize<HTMLDivElement>();
  const followed = items.slice(-COLOURS.length);
  const lines = useMemo(() => followed.map((item) => runsOf(standings, item)), [standings, followed.join()]);
  const ruler = rulerOf(scene, view.scale);
  const scores = [
    ...lines.flat(2).flatMap(({ low, high }) => [low, high]),
    ...standings.map(({ score }) => Math.max(0, ...score) + 0.1),
  ];
  const axis = axisOf(scores, ruler, 5);
  const edges = edgesOf(standings.map(({ time }) => time));
  const [from, to] = [edges[0], edges[edges.length - 1]];
  const x = (time: number) => LEFT + ((width - LEFT - THUMB / 2) * (time - from)) / (to - from);
  const up = (place: number) => HEIGHT - BOTTOM - place * (HEIGHT - BOTTOM - TOP);
  const y = (score: number) => up(axis.place(score));
  const path = (run: Point[], key: "score" | "low" | "high") =>
    run.map((point) => `${x(standings[point.at].time)},${y(point[key])}`);
  const nearest = (time: number) => standings.findLastIndex((_, k) => k === 0 || edges[k] <= time);
  const point = ({ clientX, currentTarget }: MouseEvent) => {
    const at = clientX - (currentTarget as Element).getBoundingClientRect().left;
    goTo(nearest(from + ((at - LEFT) * (to - from)) / (x(to) - LEFT)));
  };
  // A finger that moves is scrolling the page. Only its tap picks a date.
  const drag = (event: PointerEvent) => event.buttons === 1 && event.pointerType !== "touch" && point(event);
  const step = (event: KeyboardEvent) => {
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    goTo(now + STEPS[event.key]);
  };
  const [earliest, latest] = [standings[0].time, standings[last].time];
  const stateOf = (runs: Point[][]) => {
    const then = runs.flat().find(({ at }) => at === now);
    return then ? `tier ${then.tier + 1}, ${ruler.text(then.score)}` : "not active";
  };
  return (
    <div class="rt-history" ref={box}>
      <div class="rt-when">
        <b>{standings[now].name}</b>
        <button type="button" disabled={now === last} onClick={() => goTo(last)}>
          Latest
        </button>
      </div>
      <input
        type="range"
        aria-label="Date"
        aria-valuetext={standings[now].name}
        {...{ min: earliest, max: latest, step: "any", value: standings[now].time }}
        style={{ marginLeft: x(earliest) - THUMB / 2, width: x(latest) - x(earliest) + THUMB }}
        onInput={({ currentTarget: slider }) => {
          const date = nearest(slider.valueAsNumber);
          slider.valueAsNumber = standings[date].time;
          goTo(date);
        }}
        onKeyDown={step}
      />
      <svg
        {...{ width, height: HEIGHT, onClick: point, onPointerMove: drag }}
        role="img"
        aria-label={`Scores over time of ${followed.map((item) => names[item]).join(", ")}`}
      >
        {bands.map((borders, at) =>
          borders
            .slice(1)
            .map((bottom, tier) => (
              <rect
                key={`${at} ${tier}`}
                data-now={at === now}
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
          top. Earlier dates have their consensus.
        </span>
      </p>
    </div>
  );
}
