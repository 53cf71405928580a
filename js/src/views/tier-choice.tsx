/** Which tiers to show: the consensus or the most probable, and how many. */

import type { Picture } from "../facts";
import { amount } from "../format";
import type { Choice, Consensus, Solved } from "../types";
import { Segments } from "./segments";

interface Props {
  picture: Picture;
  choice: Choice;
  solved: Solved;
  consensus: Consensus | null;
  choose(change: Partial<Choice>): void;
}

function explanation({ choice: { basis, level, edit }, consensus }: Props): string {
  if (edit) return "Edited by hand.";
  if (level) return "You chose this number, so tier-mates may be far apart.";
  if (basis === "consensus") {
    const raised = " With fewer, one would hold items that are surely apart.";
    return `A tier is a band of similar strength.${consensus?.raised ? raised : ""}`;
  }
  return `The one best division${consensus ? "; it is rarely exactly right." : ", until the run ends."}`;
}

export function TierChoice(props: Props) {
  const { picture, choice, solved, consensus, choose } = props;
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
          { key: "mode", text: "Most probable" },
        ]}
        current={choice.basis}
        pick={(basis) => choose({ basis, level: 0 })}
      />
      <label class="rt-slider">
        <input
          type="range"
          aria-label="Number of tiers"
          min={1}
          max={Math.max(most, usual.sizes.length)}
          value={n}
          onInput={({ currentTarget: { valueAsNumber: level } }) =>
            choose({ basis: choice.basis, level: level === usual.sizes.length ? 0 : Math.min(level, most) })
          }
        />
        <b>{amount(n, "tier")}</b>
      </label>
      <p class={`rt-why ${choice.edit ? "rt-wary" : "rt-muted"}`}>{explanation(props)}</p>
      {(choice.edit || choice.level > 0) && (
        <button type="button" onClick={() => choose(choice.edit ? {} : { level: 0 })}>
          Reset
        </button>
      )}
    </div>
  );
}
