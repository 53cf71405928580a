/** Finding names, and making them fit. */

/** For a search that ignores case and accents, and takes a space for an underscore. */
export function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();
}

/** The whole name first, then its start, then a word's start, then any part. */
export function search(plainNames: string[], rows: number[], text: string): number[] | null {
  const sought = plain(text.trim());
  if (!sought) return null;
  const distance = (name: string) =>
    name === sought ? 0 : name.startsWith(sought) ? 1 : name.includes(` ${sought}`) ? 2 : 3;
  return rows
    .filter((item) => plainNames[item].includes(sought))
    .sort((a, b) => distance(plainNames[a]) - distance(plainNames[b]));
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
