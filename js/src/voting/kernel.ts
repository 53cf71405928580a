/** One answer for each pair, and word of it when Python does not reply. */

import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import type { Choice, Command, Model } from "./types";

const LATE_MILLISECONDS = 1500;

export function useKernel(model: Model) {
  const [, refresh] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => {
    const [events, listener] = [["change:_turn", "change:_figures"], () => refresh()];
    for (const event of events) model.on(event, listener);
    return () => {
      for (const event of events) model.off(event, listener);
    };
  }, [model]);

  const [turn, figures] = [model.get("_turn"), model.get("_figures")];
  const answered = useRef(-1);
  const waiting = answered.current === turn.number;
  const [lateFor, setLateFor] = useState(-1);
  useEffect(() => {
    if (!waiting) return;
    const timer = setTimeout(() => setLateFor(turn.number), LATE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [waiting, turn.number]);

  function send(command: Command) {
    try {
      model.send(command);
    } catch {
      // Without a kernel, hosts throw. The silence that follows is reported.
    }
  }

  function answer(action: Choice | "undo") {
    if (answered.current === turn.number) return;
    answered.current = turn.number;
    send(
      action === "undo"
        ? { type: "undo", turn: turn.number }
        : { type: "vote", turn: turn.number, choice: action },
    );
    refresh();
  }

  const showRanking = (shown: boolean) => send({ type: "ranking", shown });
  return { turn, figures, waiting, late: waiting && lateFor === turn.number, answer, showRanking };
}
