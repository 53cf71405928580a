/** The finding in words, how far it can be trusted, and the controls of the run. */

import type { Picture } from "../facts";
import { headline, howSurely, WHAT_A_TIER_IS, warnings } from "../finding";
import type { Command, Frame, Scene, Status } from "../types";

interface Props {
  scene: Scene | null;
  frame: Frame | null;
  status: Status;
  silent: boolean;
  send(command: Command): void;
}

const ACTIONS = {
  running: ["pause", "Pause"],
  paused: ["resume", "Resume"],
  stopped: ["resume", "Start again"],
  done: ["more", "Run longer"],
} as const;

function activity({ scene, status, silent }: Props): string {
  if (silent) return "";
  if (status.state === "paused" || status.state === "stopped")
    return status.state === "paused" ? "Paused" : "Stopped";
  if (status.state !== "running") return "";
  return `${status.activity}…${scene ? "" : " The first run on a machine also compiles, for about 15 seconds."}`;
}

function Badge({ frame, busy }: { frame: Frame; busy: boolean }) {
  // Chains may agree long before the run ends, while the figures still move.
  const [early, ended] = [
    busy ? "Still settling" : "! Unfinished",
    frame.converged ? "✓ Converged" : "! Not converged",
  ];
  return (
    <span class={`rt-badge ${frame.final && frame.converged ? "rt-good" : "rt-wary"}`}>
      {frame.final ? ended : early}
    </span>
  );
}

export function Header(props: Props) {
  const { scene, frame, status, silent, send } = props;
  const busy = !silent && (status.state === "running" || status.state === "paused");
  const action = status.state in ACTIONS ? ACTIONS[status.state as keyof typeof ACTIONS] : null;
  return (
    <div class="rt-header" data-state={silent ? "silent" : status.state}>
      <div class="rt-title">
        <h1>{scene?.title}</h1>
        <span class="rt-muted rt-activity">{activity(props)}</span>
        {frame && <Badge frame={frame} busy={busy} />}
        {action && (
          <button type="button" disabled={silent} onClick={() => send({ type: action[0] })}>
            {action[1]}
          </button>
        )}
      </div>
      {status.state !== "saved" && (
        <progress
          aria-label="Progress of the run"
          value={status.progress}
          style={{ visibility: busy ? "visible" : "hidden" }}
        />
      )}
      {!scene && <h2 class="rt-headline">{status.error ? "The run failed" : "Finding the tiers…"}</h2>}
      {(silent || status.error) && (
        <p class="rt-note rt-error" role="alert">
          {status.error ??
            "The kernel is not answering: it has stopped, or is busy. You can still browse what is here."}
        </p>
      )}
    </div>
  );
}

export function Finding({ picture }: { picture: Picture }) {
  const warned = warnings(picture);
  return (
    <div class="rt-finding">
      <h2 class="rt-headline">{headline(picture)}</h2>
      <p class="rt-how-surely">{howSurely(picture)}</p>
      <p class="rt-muted rt-meaning">{WHAT_A_TIER_IS}</p>
      <p class="rt-muted rt-caption">{picture.scene.caption}</p>
      {warned && <p class="rt-note rt-notes">{warned}</p>}
    </div>
  );
}
