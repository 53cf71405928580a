/** Is A really better than B? */

import { at, type Picture, recordInWords, sameTier } from "../facts";
import { percent } from "../format";

function verdict(a: string, b: string, above: number, same: number, below: number): string {
  const [better, worse, sure] = above >= below ? [a, b, above] : [b, a, below];
  if (sure >= 0.95) return `${better} ranks above ${worse}.`;
  if (sure >= 0.7) return `${better} probably ranks above ${worse}.`;
  if (same < 0.7 && sure + same >= 0.95) return `${better} is above ${worse}, or level with it.`;
  return same >= 0.7
    ? `These results do not tell ${a} and ${b} apart.`
    : `Between ${a} and ${b} it is too close to call.`;
}

export function Pair({ picture: { scene, frame, meetings, selected } }: { picture: Picture }) {
  const [a, b] = selected;
  const [nameA, nameB] = [scene.names[a], scene.names[b]];
  const met = meetings.between(a, b);
  const record = met.wins + met.losses + met.ties ? `${recordInWords(met)} for ${nameA}` : "they never met";
  const headToHead = <span class="rt-met">Head to head: {record}.</span>;
  if (!frame) return <p>{headToHead} The probabilities follow with the first draws.</p>;
  const [above, same, below] = [at(frame.above, a, b), sameTier(frame, a, b), at(frame.above, b, a)];
  const [win, loss] = [at(frame.win, a, b), at(frame.win, b, a)];
  const parts = [
    { kind: "rt-higher", share: above, text: `that ${nameA} is above` },
    { kind: "rt-own", share: same, text: "that they share a tier" },
    { kind: "rt-lower", share: below, text: `that ${nameB} is above` },
  ];
  return (
    <div class="rt-pair">
      <h3>{verdict(nameA, nameB, above, same, below)}</h3>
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
        Next time{scene.predictsVenues && " on neutral ground"}, {nameA} wins with probability{" "}
        <b class="rt-odds">{percent(win)}</b>
        {scene.predictsTies && (
          <>
            {" "}
            and ties with <b class="rt-odds">{percent(1 - win - loss)}</b>
          </>
        )}
        {!scene.predictsTies &&
          scene.results.tied.includes(1) &&
          (scene.halvesTies ? ", counting a tie as half a win" : ", if it is not a tie")}
        . {headToHead}
      </p>
    </div>
  );
}
