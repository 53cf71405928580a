/** Which tiers to show: the consensus or the single best split, and how many. */

import type { Picture } from "../facts";
import { caveat } from "../finding";
import { amount } from "../format";
import type { Choice, Solved } from "../types";
import { Segments } from "./segments";

export function TierChoice({ picture, solved }: { picture: Picture; solved: Solved }) {
  const { choice, consensus, source, choose } = picture;
  const edited = source === "edited";
  const agreed = choice.basis === "consensus" ? consensus : null;
  const [usual, most] = agreed
    ? [agreed.free.layout, agreed.levels.length]
    : [solved.mode, solved.path.length];
  const n = picture.layout.sizes.length;
  return (
    <div class="rt-choice">
      <Segments<Choice["basis"]>
        label="Tiers to show"
        options={[
          { key: "consensus", text: "Consensus", disabled: !consensus },
          { key: "mode", text: "Single best split" },
        ]}
        current={choice.basis}
        pick={(basis) => choose({ basis, level: 0, edit: null })}
      />
      <label class="rt-slider">
        <input
          type="range"
          aria-label="Number of tiers"
          min={1}
          max={Math.max(most, usual.sizes.length, n)}
          value={n}
          onInput={({ currentTarget: { valueAsNumber: level } }) =>
            choose({
              basis: choice.basis,
              edit: null,
              level: level === usual.sizes.length ? 0 : Math.min(level, most),
            })
          }
        />
        <b>{amount(n, "tier")}</b>
      </label>
      <p class={`rt-why ${edited ? "rt-wary" : "rt-muted"}`}>{caveat(picture)}</p>
      {(edited || choice.level > 0) && (
        <button type="button" onClick={() => choose(edited ? { edit: null } : { level: 0, edit: null })}>
          Reset
        </button>
      )}
    </div>
  );
}
