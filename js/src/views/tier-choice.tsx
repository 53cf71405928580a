/** Which tiers to show: the consensus, the mode, or a step of the solver's path. */

import type { Picture } from "../facts";
import { amount, count } from "../format";
import { BARRED } from "../objective";
import type { Choice, Layout, Traits } from "../types";
import { Segments } from "./segments";

interface Props {
  picture: Picture;
  choice: Choice;
  mode: Layout;
  consensus: Traits["_consensus"];
  choose(change: Partial<Choice>): void;
}

function explanation({ picture: { layout }, choice, mode, consensus }: Props): string {
  const tiers = amount(layout.sizes.length, "tier");
  if (choice.edit) return `Your own ${tiers}. In Python they are explorer.tiers.`;
  if (choice.basis === "path") {
    if (layout.length > BARRED) return `The greedy search at ${tiers}, which the prior rules out.`;
    const excess = count(Math.max(0, layout.length - mode.length));
    return `The greedy search at ${tiers}. Its cost L is ${excess} above that of the most probable tiers.`;
  }
  if (!consensus)
    return `The single most probable division: ${tiers}. The consensus follows when the run ends.`;
  if (choice.basis === "consensus") return consensus.meaning;
  return consensus.layout.tier.every((tier, item) => tier === mode.tier[item])
    ? `The one best division: the same ${tiers} as the consensus.`
    : `The one best division: ${tiers}. It is rarely exactly right; the consensus weighs all the draws.`;
}

export function TierChoice(props: Props) {
  const { picture, choice, consensus, choose } = props;
  return (
    <div class="rt-choice">
      <Segments<Choice["basis"]>
        label="Tiers to show"
        options={[
          { key: "consensus", text: "Consensus", disabled: !consensus },
          { key: "mode", text: "Most probable" },
        ]}
        current={choice.basis}
        pick={(basis) => choose({ basis })}
      />
      <label class="rt-slider">
        Coarse
        <input
          type="range"
          aria-label="Number of tiers, from coarse to fine"
          min={1}
          max={picture.scene.path.length}
          value={choice.basis === "path" ? choice.level : picture.layout.sizes.length}
          onInput={(event) => choose({ basis: "path", level: event.currentTarget.valueAsNumber })}
        />
        Fine
      </label>
      <p class="rt-muted rt-why">{explanation(props)}</p>
    </div>
  );
}
