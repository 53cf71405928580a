/** The items, tier by tier. Only the rows in sight are in the page. */

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { borderFirmness, borderWord, type Picture } from "../facts";
import { amount, clamp, count, percent } from "../format";
import { ItemRow, ROW_HEIGHT } from "./item-row";

const ROWS_DRAWN = 44;
const KEY = [
  ["rt-higher", "could be higher"],
  ["rt-own", "this tier"],
  ["rt-lower", "could be lower"],
];

type Line = { tier: number; item: number | null };

function linesOf({ rows, matches, layout }: Pick<Picture, "rows" | "matches" | "layout">): Line[] {
  const lines: Line[] = [];
  for (const item of rows.filter((row) => !matches || matches.has(row))) {
    const tier = layout.tier[item];
    if (lines.at(-1)?.tier !== tier) lines.push({ tier, item: null });
    lines.push({ tier, item });
  }
  return lines;
}

function scoreRange({ frame, layout }: Pick<Picture, "frame" | "layout">): [number, number] {
  const ends = frame
    ? [...frame.items.score_low, ...frame.items.score_high, ...frame.items.score]
    : layout.scores;
  // Rounded, so that the scale holds still from frame to frame.
  return [Math.floor(2 * Math.min(...ends) - 0.1) / 2, Math.ceil(2 * Math.max(...ends) + 0.1) / 2];
}

function borderInWords(firmness: number, tier: number): string {
  return `An item of tier ${tier} ranks above one of tier ${tier + 1} in ${percent(firmness)} of draws`;
}

export function Tiers({ picture }: { picture: Picture }) {
  const { rows, matches, layout, frame, selected, select } = picture;
  const lines = useMemo(() => linesOf({ rows, matches, layout }), [rows, matches, layout]);
  const firmness = useMemo(() => borderFirmness(layout, frame), [layout, frame]);
  const range = useMemo(() => scoreRange({ frame, layout }), [frame, layout]);
  const list = useRef<HTMLDivElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const [active, setActive] = useState(-1);
  const id = useMemo(() => `rt-${Math.random().toString(36).slice(2)}`, []);

  const reveal = (item: number | undefined) => {
    const top = lines.findIndex((line) => line.item === item) * ROW_HEIGHT;
    const box = list.current;
    if (box && top >= 0)
      box.scrollTop = clamp(box.scrollTop, top + 2 * ROW_HEIGHT - box.clientHeight, top - ROW_HEIGHT);
  };
  useEffect(() => reveal(selected.at(-1)), [selected.at(-1), matches]);

  const toggle = (item: number) => {
    setActive(item);
    select(
      selected.includes(item) ? selected.filter((other) => other !== item) : [...selected, item].slice(-2),
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const items = lines.flatMap(({ item }) => item ?? []);
    const move = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: 1e6, Home: -1e6 }[event.key];
    if (move && items.length) {
      const next = items[clamp(items.indexOf(active) + move, 0, items.length - 1)];
      setActive(next);
      reveal(next);
    } else if ((event.key === "Enter" || event.key === " ") && items.includes(active)) toggle(active);
    else if (event.key === "Escape") select([]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const first = clamp(Math.floor(scrolled / ROW_HEIGHT) - 8, 0, Math.max(0, lines.length - ROWS_DRAWN));
  const drawn = lines.slice(first, first + ROWS_DRAWN);
  const border = (tier: number) => (tier ? borderWord(firmness[tier - 1]) : "unknown");
  return (
    <div class="rt-tiers">
      <div class="rt-strip" data-crowded={layout.sizes.length > 14}>
        <span class="rt-muted">Tier sizes</span>
        {layout.sizes.map((size, tier) => (
          <button
            key={tier}
            type="button"
            tabIndex={-1}
            data-border={border(tier)}
            style={{ flexGrow: Math.sqrt(size) }}
            aria-label={`${count(size)} in tier ${tier + 1}: go there`}
            title={`Tier ${tier + 1}: ${amount(size, "item")}`}
            onClick={() =>
              list.current?.scrollTo({ top: lines.findIndex((line) => line.tier === tier) * ROW_HEIGHT })
            }
          >
            {count(size)}
          </button>
        ))}
      </div>
      <div class="rt-row rt-column-names" aria-hidden="true">
        <span>Best first</span>
        <span class="rt-record">Won–lost</span>
        <span title="The interval is that of the item's tier.">Score{frame && ", 90% range"}</span>
        <span class="rt-fit-name">{picture.membership && "In this tier"}</span>
      </div>
      {lines.length === 0 && <p class="rt-muted">No item matches.</p>}
      <div
        ref={list}
        class="rt-list"
        role="listbox"
        aria-label="Items by tier"
        aria-multiselectable="true"
        aria-activedescendant={drawn.some(({ item }) => item === active) ? `${id}-${active}` : undefined}
        tabIndex={0}
        hidden={lines.length === 0}
        onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: lines.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT }}>
          {drawn.map(({ tier, item }) =>
            item === null ? (
              <div key={`tier ${tier}`} class="rt-tier-name" data-border={border(tier)} aria-hidden="true">
                <b>Tier {tier + 1}</b>
                <span class="rt-muted">{amount(layout.sizes[tier], "item")}</span>
                {border(tier) !== "unknown" && (
                  <span class="rt-border" title={borderInWords(firmness[tier - 1], tier)}>
                    {border(tier)} border · {percent(firmness[tier - 1])}
                  </span>
                )}
              </div>
            ) : (
              <ItemRow
                key={item}
                id={`${id}-${item}`}
                picture={picture}
                item={item}
                range={range}
                active={item === active}
                toggle={toggle}
              />
            ),
          )}
        </div>
      </div>
      <p class="rt-key">
        {picture.scene.fewResults.includes(1) && <span class="rt-few">* too few results to place</span>}
        {picture.membership &&
          KEY.map(([kind, text]) => (
            <span key={kind}>
              <i class={kind} />
              {text}
            </span>
          ))}
      </p>
    </div>
  );
}
