/** The explorer's state, and the views that share it. */

import { useMemo, useRef, useState } from "preact/hooks";
import { Board } from "./board/board";
import { type Given, pickedIn, useLatest, useShown } from "./display";
import { Downloads } from "./export/downloads";
import { useKeptFocus } from "./focus";
import { Heatmap } from "./heatmap/heatmap";
import { Chart } from "./history/chart";
import { Earlier } from "./history/earlier";
import { setTrait, useKernel, useTrait } from "./model";
import { useTheme } from "./theme";
import type { Model } from "./types";
import { FIRST_VIEW, useAddress, type View } from "./view";
import { Answer } from "./views/answer";
import { Details } from "./views/details";
import { Finding, Header } from "./views/header";
import { JudgesTable } from "./views/judges";
import { PartChoice } from "./views/part-choice";
import { TierChoice } from "./views/tier-choice";
import { Tools } from "./views/tools";

export function App({ model }: { model: Model }) {
  const [scene, solved] = [useTrait(model, "_scene"), useTrait(model, "_solved")];
  const [frame, status] = [useTrait(model, "_frame"), useTrait(model, "_status")];
  const theme = useTheme();
  const [silent, send] = useKernel(model, status);
  const saved = status.state === "saved";
  // Several statuses come each second, and concern only the header.
  const views = useMemo(
    () => scene && solved && <Views {...{ model, scene, solved, frame, theme, saved }} />,
    [model, scene, solved, frame, theme, saved],
  );
  return (
    // The host's maths typesetting and keyboard shortcuts must stay out.
    <div
      ref={useKeptFocus()}
      class={`ranktiers tex2jax_ignore mathjax_ignore ${theme.dark ? "rt-dark" : ""}`}
      tabIndex={-1}
      data-lm-suppress-shortcuts
    >
      {status.still && <style>{`.${status.still} { display: none !important }`}</style>}
      <Header {...{ scene, frame, status, silent, send }} />
      {views}
    </div>
  );
}

function Views({ saved, ...whole }: Given & { saved: boolean }) {
  const { model } = whole;
  const [history, parts] = [useTrait(model, "_history"), useTrait(model, "_parts")];
  const [choice, selected] = [useTrait(model, "_choice"), useTrait(model, "_selected")];
  const part = parts?.pictures.find(({ name }) => name === choice.part);
  const given = part ? { ...whole, scene: part.scene, solved: part.solved, frame: part.frame, part } : whole;
  const judges = part?.judges ?? parts?.judges;
  const [view, setView] = useState<View>(FIRST_VIEW);
  const root = useRef<HTMLDivElement>(null);
  const latest = useLatest(given, view, (some) => setView((now) => ({ ...now, ...some })));
  const picture = useShown(latest, history);
  useAddress(saved, whole.scene, { ...latest, selected }, (place) => {
    setView(place.view);
    setTrait(model, "_selected", place.selected);
    setTrait(model, "_choice", place.choice);
  });
  const past = picture.source === "past" ? history : null;
  return (
    <div ref={root}>
      {parts && <PartChoice picture={picture} parts={parts.pictures} />}
      <Finding picture={picture} />
      {history && <Chart picture={latest} history={history} picked={pickedIn(latest, history)} />}
      <div class="rt-controls">
        {past ? (
          <p class="rt-why rt-muted">{past.note}</p>
        ) : (
          <TierChoice picture={picture} solved={given.solved} />
        )}
        <Downloads picture={picture} root={root} />
      </div>
      <div class="rt-columns" key={part?.name}>
        <div class="rt-left">
          <Tools picture={picture} />
          <Board picture={picture} />
        </div>
        {past ? (
          <Earlier picture={picture} picked={pickedIn(latest, past).map((item) => past.names[item])} />
        ) : (
          <>
            <Answer picture={picture} />
            <Heatmap picture={picture} />
          </>
        )}
      </div>
      {parts?.refusal && <p class="rt-muted">{parts.refusal}</p>}
      {judges && <JudgesTable judges={judges} ofCamp={!!part?.judges} />}
      <Details picture={picture} />
    </div>
  );
}
