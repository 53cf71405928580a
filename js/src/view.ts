/** How the reader looks at the findings, and its place in a saved page's address. */

import { useEffect } from "preact/hooks";
import { clamp } from "./format";
import { type Measure, measuresOf } from "./heatmap/measures";
import { leastSpan, type Viewport } from "./heatmap/viewport";
import { type Scale, scalesOf } from "./scale";
import type { Choice, Scene } from "./types";

export interface View {
  search: string;
  /** The column that colours the items and the one group to show, or -1. */
  column: number;
  group: number;
  scale: Scale;
  folded: number[];
  measure: Measure;
  byTier: boolean;
  /** Null until the reader moves the heatmap. */
  viewport: Viewport | null;
  /** The first line of the list that is in sight. */
  top: number;
  /** The list and the heatmap follow each other to this row. An address gives a line, or -1, and moves neither. */
  lead: { row: number; by: "list" | "heatmap" | "address" } | null;
  /** The names of selected items that are no longer active. */
  gone: string[];
}

export const FIRST_VIEW: View = {
  search: "",
  column: -1,
  group: -1,
  scale: "logit",
  folded: [],
  measure: "same",
  byTier: false,
  viewport: null,
  top: 0,
  lead: null,
  gone: [],
};

export interface Place {
  view: View;
  choice: Choice;
  selected: number[];
}

function addressOf({ view, choice, selected }: Place, { names }: Scene): string {
  const { viewport, top } = view;
  const parts: [string, unknown][] = [
    ...selected.map((item): [string, string] => ["item", names[item]]),
    ...view.gone.map((name): [string, string] => ["gone", name]),
    ["date", choice.date],
    ["part", choice.part],
    ["tiers", choice.basis === "mode" && "mode"],
    ["n", choice.level],
    ["edit", choice.edit?.join(".")],
    ["find", view.search],
    ["colour", view.column + 1],
    ["only", view.group + 1],
    ["scale", view.scale !== "logit" && view.scale],
    ["fold", view.folded.map((tier) => tier + 1).join(".")],
    ["map", view.measure !== "same" && view.measure],
    ["by", view.byTier && "tier"],
    ["zoom", viewport && [viewport.x, viewport.y, viewport.span].join("_")],
    ["row", (top || selected.length) && String(top)],
  ];
  return String(
    new URLSearchParams(parts.flatMap(([name, value]) => (value ? [[name, String(value)]] : []))),
  );
}

/** Anyone may have edited the address, so whatever makes no sense is passed over. */
function placeAt(address: string, scene: Scene): Place {
  const { names, metadata } = scene;
  const parts = new URLSearchParams(address);
  const numbers = (name: string, mark = ".") =>
    parts.get(name)?.split(mark).map(Number).filter(Number.isFinite) ?? [];
  const whole = (name: string, most: number) => clamp(Math.floor(numbers(name)[0] ?? 0), 0, most);
  const [edit, zoom, column] = [numbers("edit"), numbers("zoom", "_"), whole("colour", metadata.length) - 1];
  const span = clamp(zoom[2], leastSpan(names.length), 1);
  const measure = measuresOf(scene).find((key) => key === parts.get("map"));
  return {
    selected: [...new Set(parts.getAll("item").map((name) => names.indexOf(name)))].filter(
      (item) => item >= 0,
    ),
    choice: {
      basis: parts.get("tiers") === "mode" ? "mode" : "consensus",
      level: whole("n", names.length),
      edit: edit.length > 0 && new Set(edit).size <= 200 ? edit : null,
      date: parts.get("date") ?? "",
      part: parts.get("part") ?? "",
    },
    view: {
      search: parts.get("find") ?? "",
      column,
      group: whole("only", metadata[column]?.labels.length ?? 0) - 1,
      scale: (Object.keys(scalesOf(scene)).find((key) => key === parts.get("scale")) ?? "logit") as Scale,
      folded: numbers("fold").map((tier) => tier - 1),
      measure: measure ?? "same",
      byTier: parts.get("by") === "tier",
      viewport:
        zoom.length === 3 ? { x: clamp(zoom[0], 0, 1 - span), y: clamp(zoom[1], 0, 1 - span), span } : null,
      top: 0,
      lead: { row: parts.has("row") ? whole("row", Number.MAX_SAFE_INTEGER) : -1, by: "address" },
      gone: [...new Set(parts.getAll("gone"))],
    },
  };
}

export function useAddress(saved: boolean, scene: Scene, place: Place, goTo: (place: Place) => void): void {
  useEffect(() => {
    if (!saved) return;
    // By the time of the event, the timer below may have written over `location`.
    const follow = ({ newURL }: { newURL: string }) => goTo(placeAt(new URL(newURL).hash.slice(1), scene));
    if (location.hash) follow({ newURL: location.href });
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, [saved, scene]);
  const address = saved ? addressOf(place, scene) : "";
  useEffect(() => {
    if (!saved) return;
    // Browsers limit how often the address may change.
    const timer = setTimeout(() => {
      if (address !== location.hash.slice(1))
        history.replaceState(null, "", address ? `#${address}` : location.href.split("#")[0]);
    }, 150);
    return () => clearTimeout(timer);
  }, [saved, address]);
}
