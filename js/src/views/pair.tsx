/** Is A really better than B? */

import { at, type Picture, recordInWords, sameTier, stronger } from "../facts";
import { percent } from "../format";
import type { Frame, Scene } from "../types";

export function verdict({ scene: { names }, own }: Picture, frame: Frame, a: number, b: number): string {
  const [above, same, below] = [at(frame.above, a, b), sameTier(frame, a, b), at(frame.above, b, a)];
  const [better, worse, sure] = above >= below ? [names[a], names[b], above] : [names[b], names[a], below];
  if (sure >= 0.95) return `${better} ranks above ${worse}.`;
  if (sure >= 0.7) return `${better} probably ranks above ${worse}.`;
  if (same < 0.7 && sure + same >= 0.95) return `${better} is above ${worse}, or level with it.`;
  if (same < 0.7) return `Between ${names[a]} and ${names[b]} it is too close to call.`;
  const ahead = own ? stronger(own, a, b) : 0.5;
  return Math.abs(ahead - 0.5) < 0.4
    ? `These results do not tell ${names[a]} and ${names[b]} apart.`
    : `${names[a]} and ${names[b]} share a tier, with ${names[ahead > 0.5 ? a : b]} a little ahead.`;
}

export function chances({ names }: Scene, frame: Frame, a: number, b: number) {
  return [
    { kind: "rt-higher", share: at(frame.above, a, b), text: `${names[a]} is above` },
    { kind: "rt-own", share: sameTier(frame, a, b), text: "same tier" },
    { kind: "rt-lower", share: at(frame.above, b, a), text: `${names[b]} is above` },
  ];
}

function NextTime({ scene, frame, a, b }: { scene: Scene; frame: Frame; a: number; b: number }) {
  const [win, loss] = [at(frame.win, a, b), at(frame.win, b, a)];
  return (
    <>
      Going by tiers, {scene.names[a]} wins next time{scene.predictsVenues && " on neutral ground"} with a
      chance of <b class="rt-odds">{percent(win)}</b>
      {scene.predictsTies && (
        <>
          {" "}
          and ties with <b class="rt-odds">{percent(1 - win - loss)}</b>
        </>
      )}
      {!scene.predictsTies &&
        scene.results.tied.includes(1) &&
        (scene.halvesTies ? ", counting a tie as half a win" : ", if it is not a tie")}
      .{" "}
    </>
  );
}

export function Pair({ picture, a, b }: { picture: Picture; a: number; b: number }) {
  const { scene, frame, own, meetings } = picture;
  const nameA = scene.names[a];
  const met = meetings.between(a, b);
  const record = met.wins + met.losses + met.ties ? `${recordInWords(met)}` : "they never met";
  const headToHead = !scene.unit && <span class="rt-met">Head to head: {record}.</span>;
  if (!frame)
    return (
      <p>
        {nameA} and {scene.names[b]}. {headToHead} The chances follow in a moment.
      </p>
    );
  const parts = chances(scene, frame, a, b);
  return (
    <div class="rt-pair">
      <h3>{verdict(picture, frame, a, b)}</h3>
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
      <p>
        {!scene.unit && <NextTime {...{ scene, frame, a, b }} />}
        {own && (
          <>
            By score alone, {nameA} is <b class="rt-stronger">{percent(stronger(own, a, b))}</b> likely to be
            the stronger.{" "}
          </>
        )}
        {headToHead}
      </p>
    </div>
  );
}
