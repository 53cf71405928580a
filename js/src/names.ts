/** Finding names, and making them fit. */

import type { Numbers } from "./types";

const PLAIN_LETTERS: Record<string, string> = {
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  ı: "i",
  ß: "ss",
  æ: "ae",
  œ: "oe",
};
const [THE_NAME, WHOLE_WORDS, STARTS, PARTS, NO_MATCH] = [0, 1, 2, 3, 4];

/** A name without case or accents; its words run together; and the places where they begin and end. */
export interface Searchable {
  plain: string;
  letters: string;
  bounds: number[];
}

function wordsOf(plain: string): string[] {
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function searchable(name: string): Searchable {
  const bare = name.trim().normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const plain = bare.replace(/./gu, (letter) => PLAIN_LETTERS[letter] ?? letter);
  const [words, bounds] = [wordsOf(plain), [0]];
  for (const word of words) bounds.push(bounds[bounds.length - 1] + word.length);
  return { plain, letters: words.join(""), bounds };
}

function distanceOfWord({ letters, bounds }: Searchable, word: string): number {
  const starts = bounds.filter((at) => letters.startsWith(word, at));
  if (starts.length) return starts.some((at) => bounds.includes(at + word.length)) ? WHOLE_WORDS : STARTS;
  return letters.includes(word) ? PARTS : NO_MATCH;
}

/** Words match in any order, across punctuation. Whole words come first, and then the better rank. */
export function search(names: Searchable[], rows: number[], rank: Numbers, text: string): number[] | null {
  const { plain, letters } = searchable(text);
  if (!plain) return null;
  // O'Connell may be one word of the name, or two.
  const readings = [
    wordsOf(plain),
    plain.split(/\s+/).flatMap((part) => wordsOf(part).join("") || []),
    [letters],
  ];
  const distance = (name: Searchable) => {
    if (name.plain === plain) return THE_NAME;
    if (!letters) return name.plain.includes(plain) ? PARTS : NO_MATCH;
    return Math.min(...readings.map((words) => Math.max(...words.map((word) => distanceOfWord(name, word)))));
  };
  return rows
    .map((item) => [item, distance(names[item])])
    .filter(([, far]) => far < NO_MATCH)
    .sort(([a, near], [b, far]) => near - far || rank[a] - rank[b])
    .map(([item]) => item);
}

let ruler: CanvasRenderingContext2D | undefined;

/** Names that fit `room` pixels, and still differ from each other. */
export function shortened(names: string[], room: number, pixels: number): string[] {
  ruler ??= document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  const context = ruler;
  context.font = `${pixels}px system-ui, sans-serif`;
  const fits = (text: string) => context.measureText(text).width <= room;
  const longest = (most: number, text: (letters: number) => string) => {
    let letters = Math.min(most, Math.ceil(room / 3));
    while (letters > 2 && !fits(text(letters))) letters--;
    return text(letters);
  };
  const inTheMiddle = (letters: string[], after = "") =>
    longest(
      letters.length - 1,
      (n) =>
        `${letters.slice(0, Math.ceil(n / 2)).join("")}…${letters.slice(-Math.floor(n / 2)).join("")}${after}`,
    );
  const shown = names.map((name) => (fits(name) ? name : inTheMiddle([...name])));

  const clashes = () => {
    const groups = new Map<string, number[]>();
    shown.forEach((text, item) => {
      groups.set(text, [...(groups.get(text) ?? []), item]);
    });
    return [...groups.values()].filter((group) => group.length > 1);
  };
  // Show where they first differ. If that is not enough, number them.
  for (let round = 0; round < 3; round++) {
    for (const group of clashes()) {
      const spelt = group.map((item) => [...names[item]]);
      const differs = spelt[0].findIndex((letter, at) => spelt.some((other) => other[at] !== letter));
      const from = Math.max(0, (differs < 0 ? spelt[0].length : differs) - 2);
      spelt.forEach((letters, k) => {
        const head = (n: number) => letters.slice(0, Math.min(from, Math.ceil(n / 3)));
        const rest = (n: number) => letters.slice(from, from + n - head(n).length);
        const text = (n: number) =>
          `${head(n).join("")}…${rest(n).join("")}${from + rest(n).length < letters.length ? "…" : ""}`;
        if (!fits(names[group[k]])) shown[group[k]] = longest(letters.length, text);
      });
    }
  }
  for (const group of clashes()) {
    group.forEach((item, k) => {
      shown[item] = fits(`${names[item]} (${k + 1})`)
        ? `${names[item]} (${k + 1})`
        : inTheMiddle([...names[item]], ` (${k + 1})`);
    });
  }
  return shown;
}
