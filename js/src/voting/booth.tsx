/** Two items, and the ways to answer. */

import { useKeptFocus } from "../focus";
import { useTheme } from "../theme";
import { useKernel } from "./kernel";
import { Ranking } from "./ranking";
import type { Choice, Exhibit, Model } from "./types";

type Action = Choice | "undo";
const KEYS: Record<string, Action> = {
  arrowleft: "left",
  arrowright: "right",
  t: "tie",
  s: "skip",
  u: "undo",
};
const LATE =
  "This vote is not saved yet. The kernel is busy or gone: wait for it, or run the cell again. Earlier votes are safe.";

export function Booth({ model }: { model: Model }) {
  const [root, { dark }] = [useKeptFocus(), useTheme()];
  const { turn, figures, waiting, late, answer, showRanking } = useKernel(model);
  const visible = turn.sides.every(({ kind }) => kind !== "failure");
  const allowed = (action: Action) => (action === "undo" ? turn.canUndo : action === "skip" || visible);
  const act = (action: Action) => allowed(action) && answer(action);
  // The second half of a double click, like a key that is held, would fall on a pair that nobody has seen.
  const onClick = (action: Action) => (event: MouseEvent) => event.detail < 2 && act(action);

  function onKeyDown(event: KeyboardEvent) {
    const action = KEYS[event.key.toLowerCase()];
    const isOwn = (event.target as Element).closest(
      ".rt-exhibit :is(audio, video, [type=text], textarea, select)",
    );
    if (event.repeat && event.key === "Enter") event.preventDefault();
    if (!action || isOwn || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) act(action);
  }

  const button = (action: Action, label: string, key: string) => (
    <button type="button" class={`rt-${action}-vote`} disabled={!allowed(action)} onClick={onClick(action)}>
      {label} <kbd aria-hidden>{key}</kbd>
    </button>
  );
  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset cannot shrink to a narrow screen
    <div
      ref={root}
      class={`ranktiers rt-booth${dark ? " rt-dark" : ""} tex2jax_ignore mathjax_ignore`}
      role="group"
      aria-label="Votes"
      tabIndex={-1}
      onKeyDown={onKeyDown}
      data-turn={turn.number}
      data-lm-suppress-shortcuts
    >
      <div class="rt-title">
        <h2>Which is better?</h2>
        <span class="rt-muted">Judge: {turn.judge}</span>
        <span class="rt-muted rt-hint">Click here to use the keys.</span>
      </div>
      <div class="rt-sides" key={turn.number} aria-busy={waiting}>
        <Side exhibit={turn.sides[0]} name="Left" onClick={onClick("left")} />
        <Side exhibit={turn.sides[1]} name="Right" onClick={onClick("right")} />
      </div>
      <div class="rt-answers">
        {button("left", "Left", "←")}
        {button("right", "Right", "→")}
        {button("tie", "Tie", "T")}
        {button("skip", "Skip", "S")}
        {button("undo", "Undo", "U")}
      </div>
      <p class="rt-problem" role="alert">
        {late ? LATE : turn.error}
      </p>
      <div class="rt-footer">
        <p>
          <span role="status">{turn.progress}.</span> <span class="rt-muted">{figures.reliability}</span>
        </p>
        <button type="button" aria-expanded={!!figures.ranking} onClick={() => showRanking(!figures.ranking)}>
          {figures.ranking ? "Hide the ranking" : "Show the ranking"}
        </button>
      </div>
      <Ranking figures={figures} />
    </div>
  );
}

interface SideProps {
  exhibit: Exhibit;
  name: string;
  onClick: (event: MouseEvent) => void;
}

/** A picture is a target for a click. Text may be selected, and HTML may have controls, so those are not. */
function Side({ exhibit: { kind, content }, name, onClick }: SideProps) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long text scrolls
    <section class={`rt-exhibit rt-as-${kind}`} aria-label={`${name} item`} tabIndex={0}>
      {kind === "picture" ? (
        <input type="image" src={content} alt={`${name} picture`} tabIndex={-1} onClick={onClick} />
      ) : kind === "html" ? (
        // The user's own object, as a notebook would show it.
        <div dangerouslySetInnerHTML={{ __html: content }} />
      ) : (
        <p dir="auto">{content.trim() ? content : <em>(empty)</em>}</p>
      )}
    </section>
  );
}
