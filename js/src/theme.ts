/** Follow the host's light or dark theme, and the colours that canvases need. */

import { useEffect, useState } from "preact/hooks";

export interface Theme {
  dark: boolean;
  ink: string;
  muted: string;
  wash: string;
  paper: string;
  accent: string;
  sequential: string[];
  diverging: string[];
}

// Blue against orange, and one hue from light to dark, stay readable with any colour blindness.
const LIGHT: Theme = {
  dark: false,
  ink: "#1c2128",
  muted: "#565f6a",
  wash: "#f4f6f8",
  paper: "#ffffff",
  accent: "#b4451a",
  sequential: ["#f6f8fa", "#b5d3e7", "#4f97c6", "#0b4a82"],
  diverging: ["#a8480d", "#efb27c", "#f3f2ef", "#8fbddc", "#0b4a82"],
};
const DARK: Theme = {
  dark: true,
  ink: "#e8ebef",
  muted: "#a5aeb9",
  wash: "#1f242b",
  paper: "#15181d",
  accent: "#ffa860",
  sequential: ["#1c2128", "#1f4a70", "#3f8ac2", "#bfe1fb"],
  diverging: ["#ffb877", "#9a5722", "#272b32", "#2e6a9c", "#a9d7fb"],
};

/** Okabe and Ito's palette. */
export const GROUP_COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#b8a800",
  "#888",
];

const SYSTEM_DARK = "(prefers-color-scheme: dark)";

function hostIsDark(): boolean {
  const { body, documentElement: html } = document;
  if (body.dataset.jpThemeLight) return body.dataset.jpThemeLight === "false";
  if (body.classList.contains("ranktiers-page")) return matchMedia(SYSTEM_DARK).matches;
  return [body.className, html.className, body.dataset.theme, html.getAttribute("theme")].some((mark) =>
    /(^|[\s-])dark\b/.test(mark ?? ""),
  );
}

export function useTheme(): Theme {
  const [dark, setDark] = useState(hostIsDark);
  useEffect(() => {
    const update = () => setDark(hostIsDark());
    const observer = new MutationObserver(update);
    for (const node of [document.body, document.documentElement])
      observer.observe(node, { attributes: true });
    const system = matchMedia(SYSTEM_DARK);
    system.addEventListener("change", update);
    return () => {
      observer.disconnect();
      system.removeEventListener("change", update);
    };
  }, []);
  return dark ? DARK : LIGHT;
}

/** 256 pixels along a list of colours, as ImageData stores them. */
export function ramp(stops: string[]): Uint32Array {
  const bytes = new Uint8ClampedArray(256 * 4).fill(255);
  for (let level = 0; level < 256; level++) {
    const at = (level / 256) * (stops.length - 1);
    const low = Math.floor(at);
    for (let channel = 0; channel < 3; channel++) {
      const [from, to] = [low, low + 1].map((k) =>
        Number.parseInt(stops[k].slice(1 + 2 * channel, 3 + 2 * channel), 16),
      );
      bytes[4 * level + channel] = from + (to - from) * (at - low);
    }
  }
  return new Uint32Array(bytes.buffer);
}
