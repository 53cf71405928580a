/** With drift: the chart, and under it either today's views or an earlier leaderboard. */

import type { ComponentChildren, RefObject } from "preact";
import type { Picture } from "../facts";
import type { History } from "../types";
import { Chart } from "./chart";
import { Earlier } from "./earlier";

interface Props {
  picture: Picture;
  history: History;
  root: RefObject<HTMLDivElement>;
  children: ComponentChildren;
}

export function Dated({ picture, history, root, children }: Props) {
  const { view, selected, rows, select, change } = picture;
  const { standings, today, names } = history;
  const gone = view.gone.map((name) => names.indexOf(name)).filter((item) => item >= 0);
  const picked = [...gone, ...selected.map((item) => today[item])];
  const pick = (items: number[]) => {
    select(items.map((item) => today.indexOf(item)).filter((item) => item >= 0));
    change({ gone: items.filter((item) => !today.includes(item)).map((item) => names[item]) });
  };
  const last = standings.length - 1;
  const earlier = standings.slice(0, last).findIndex(({ name }) => name === view.date);
  const goTo = (date: number) =>
    change({ date: date < last ? standings[date].name : "", folded: [], lead: null });
  return (
    <>
      <Chart
        {...{ picture, history, goTo }}
        items={picked.length ? picked : rows.slice(0, 2).map((item) => today[item])}
        now={earlier < 0 ? last : earlier}
      />
      {earlier < 0 ? (
        children
      ) : (
        <Earlier {...{ history, picked, pick, root }} today={picture} standing={standings[earlier]} />
      )}
    </>
  );
}
