/** The finding in words, how far it can be trusted, and the controls of the run. */

import { useState } from "preact/hooks";
import { amount } from "../format";
import type { Command, Frame, Layout, Scene, Status } from "../types";

interface Props {
  scene: Scene | null;
  mode: Layout | null;
  frame: Frame | null;
  status: Status;
  send(command: Command): void;
}

const ACTIONS = {
  running: ["pause", "Pause"],
  paused: ["resume", "Resume"],
  done: ["more", "More draws"],
} as const;

export function Header({ scene, mode, frame, status, send }: Props) {
  const [explained, setExplained] = useState(false);
  const busy = status.state === "running" || status.state === "paused";
  const action = status.state in ACTIONS ? ACTIONS[status.state as keyof typeof ACTIONS] : null;
  const firstLook = mode ? `A first look: ${amount(mode.sizes.length, "tier")}` : "Finding the tiers…";
  const caption = [
    scene?.caption,
    frame && amount(frame.draws, "draw"),
    busy && (status.state === "paused" ? "Paused" : `${status.activity}…`),
    busy && !scene && "The first run on a machine also compiles, for about 15 seconds",
  ];
  return (
    <div class="rt-header" data-state={status.state}>
      <div class="rt-title">
        <h2 class="rt-headline">{frame?.headline ?? (status.error ? "The run failed" : firstLook)}</h2>
        {frame && (
          <button
            type="button"
            class={`rt-badge ${frame.converged ? "rt-good" : "rt-wary"}`}
            aria-expanded={explained}
            title={frame.verdict}
            onClick={() => setExplained(!explained)}
          >
            {frame.converged ? "✓ Converged" : busy ? "Still settling" : "! Not converged"}
          </button>
        )}
        {action && (
          <button type="button" onClick={() => send({ type: action[0] })}>
            {action[1]}
          </button>
        )}
      </div>
      <p class="rt-muted rt-caption">{caption.filter(Boolean).join(" · ")}</p>
      <progress
        aria-label="Progress of the run"
        value={status.progress}
        style={{ visibility: busy ? "visible" : "hidden" }}
      />
      {explained && frame && (
        <p class="rt-note rt-verdict">
          Separate searches, called chains, each draw thousands of plausible rankings. The percentages here
          count those draws, and can be trusted once the chains agree. {frame.verdict}
          {!frame.converged && status.state === "done" && " Click “More draws”."}
        </p>
      )}
      {status.error && (
        <p class="rt-note rt-error" role="alert">
          {status.error}
        </p>
      )}
      {!!scene?.notes.length && <p class="rt-note rt-notes">{scene.notes.join(" ")}</p>}
    </div>
  );
}
