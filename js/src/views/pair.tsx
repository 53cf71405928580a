/** Is A really better than B? */

import { at, meetingInWords, meetingsName, nextTime, type Picture, sameTier } from "../facts";
import { percent } from "../format";
import { defiesTheLadder } from "../matchups";
import type { Frame, OwnToday, Scene } from "../types";

/** `a` is the likelier to be the stronger. */
export function verdict({ scene: { names }, layout }: Picture, own: OwnToday, a: number, b: number): string {
  const sure = at(own.stronger, a, b);
  if (sure < 0.7) return `Either of ${names[a]} and ${names[b]} may be the stronger.`;
  const mates = layout.tier[a] === layout.tier[b] ? ", though they share a tier" : "";
  return `${names[a]} is ${sure < 0.95 ? "probably " : ""}stronger than ${names[b]}${mates}.`;
}

export function tiersInWords({ layout: { tier } }: Picture, a: number, b: number): string {
  const here =
    tier[a] === tier[b]
      ? `both are in tier ${tier[a] + 1}`
      : `they are in tiers ${tier[a] + 1} and ${tier[b] + 1}`;
  return `Here ${here}. Over all the plausible splits:`;
}

export function chances({ names }: Scene, frame: Frame, a: number, b: number) {
  return [
    { kind: "rt-higher", share: at(frame.above, a, b), text: `${names[a]} in a higher tier` },
    { kind: "rt-own", share: sameTier(frame, a, b), text: "same tier" },
    { kind: "rt-lower", share: at(frame.above, b, a), text: `${names[b]} in a higher tier` },
  ];
}

function NextTime({ scene, own, a, b }: { scene: Scene; own: OwnToday; a: number; b: number }) {
  const [win, loss] = [nextTime(own, "win", a, b), nextTime(own, "loss", a, b)];
  return (
    <>
      , and{scene.teams && " with equal partners"} wins next time
      {scene.predictsVenues && " on neutral ground"} with a chance of <b class="rt-next">{percent(win)}</b>
      {scene.predictsTies && (
        <>
          {" "}
          (a tie: <b class="rt-next">{percent(1 - win - loss)}</b>)
        </>
      )}
      {!scene.predictsTies &&
        scene.results.tied.includes(1) &&
        (scene.halvesTies ? ", counting a tie as half a win" : ", if it is not a tie")}
    </>
  );
}

export function Pair({ picture, a, b }: { picture: Picture; a: number; b: number }) {
  const { scene, frame, today: own, meetings } = picture;
  const nameA = scene.names[a];
  const record = meetingInWords(scene, meetings.between(a, b));
  const headToHead = !scene.unit && (
    <span class="rt-met">
      {meetingsName(scene)}: {record}.
    </span>
  );
  if (!frame || !own)
    return (
      <p>
        {nameA} and {scene.names[b]}. {headToHead} The chances follow in a moment.
      </p>
    );
  const parts = chances(scene, frame, a, b);
  return (
    <div class="rt-pair">
      <h3>{verdict(picture, own, a, b)}</h3>
      <p>
        {nameA} is <b class="rt-stronger">{percent(at(own.stronger, a, b))}</b> likely to be the stronger
        {own.nextTime && <NextTime {...{ scene, own, a, b }} />}. {headToHead}
        {defiesTheLadder(picture, a, b) && (
          <b class="rt-wary">
            {" "}
            These two defy the ladder, so their record says more about their next meeting.
          </b>
        )}
      </p>
      <p class="rt-muted">{tiersInWords(picture, a, b)}</p>
      <div class="rt-bar">
        {parts.map(({ kind, share }) => (
          <span key={kind} class={kind} style={{ flexGrow: 100 * share }} />
        ))}
      </div>
      <p class="rt-key">
        {parts.map(({ kind, share, text }) => (
          <span key={kind}>
            <i class={kind} />
            <b class="rt-odds">{percent(share)}</b> {text}
          </span>
        ))}
      </p>
    </div>
  );
}
