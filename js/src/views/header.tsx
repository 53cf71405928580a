/** The finding in words, how far it can be trusted, and the controls of the run. */

import { count } from "../format";
import type { Command, Frame, Scene, Solved, Status } from "../types";

interface Props {
  scene: Scene | null;
  solved: Solved | null;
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

function headline({ scene, solved, frame, status }: Props): string {
  if (frame) return frame.headline;
  if (status.error) return "The run failed";
  return scene && solved
    ? `At first sight, ${scene.names[solved.mode.order[0]]} leads`
    : "Finding the tiers…";
}

function activity({ scene, status, silent }: Props): string {
  if (silent) return "";
  if (status.state === "paused" || status.state === "stopped")
    return status.state === "paused" ? "Paused" : "Stopped";
  if (status.state !== "running") return "";
  return `${status.activity}…${scene ? "" : " The first run on a machine also compiles, for about 15 seconds."}`;
}

export function Header(props: Props) {
  const { scene, solved, frame, status, silent, send } = props;
  const busy = !silent && (status.state === "running" || status.state === "paused");
  const action = status.state in ACTIONS ? ACTIONS[status.state as keyof typeof ACTIONS] : null;
  const warnings = [
    solved?.own?.misfit,
    scene?.warning,
    frame && !frame.converged && !busy && "The run was too short, so the percentages may be off.",
    solved?.own?.converged === false && "The scores and their ranges have not settled, and may be off.",
    scene &&
      scene.names.length < scene.nItems &&
      `Showing ${count(scene.names.length)} of ${count(scene.nItems)} items. The tiers and chances come from all of them.`,
  ].filter(Boolean);
  return (
    <div class="rt-header" data-state={silent ? "silent" : status.state}>
      <div class="rt-title">
        <h1>{scene?.title}</h1>
        <span class="rt-muted rt-activity">{activity(props)}</span>
        {frame && (
          <span class={`rt-badge ${frame.converged ? "rt-good" : "rt-wary"}`}>
            {frame.converged ? "✓ Converged" : busy ? "Still settling" : "! Not converged"}
          </span>
        )}
        {action && (
          <button type="button" disabled={silent} onClick={() => send({ type: action[0] })}>
            {action[1]}
          </button>
        )}
      </div>
      <h2 class="rt-headline">{headline(props)}</h2>
      <p class="rt-how-surely">
        {frame ? `${frame.howSurely} ${frame.howMany}.` : "How surely will show in a moment."}
      </p>
      <p class="rt-muted rt-caption">{scene?.caption}</p>
      {status.state !== "saved" && (
        <progress
          aria-label="Progress of the run"
          value={status.progress}
          style={{ visibility: busy ? "visible" : "hidden" }}
        />
      )}
      {(silent || status.error) && (
        <p class="rt-note rt-error" role="alert">
          {status.error ??
            "The kernel is not answering: it has stopped, or is busy. You can still browse what is here."}
        </p>
      )}
      {warnings.length > 0 && <p class="rt-note rt-notes">{warnings.join(" ")}</p>}
    </div>
  );
}
