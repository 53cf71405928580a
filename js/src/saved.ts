/** A stand-in for the widget's model, in a page written by `save_html`. */

import type { Model } from "./types";

async function inflate(value: unknown): Promise<unknown> {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return Promise.all(value.map(inflate));
  if ("deflated" in value) {
    const text = atob(value.deflated as string);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    return new Response(stream).arrayBuffer();
  }
  const entries = Object.entries(value).map(async ([key, part]) => [key, await inflate(part)]);
  return Object.fromEntries(await Promise.all(entries));
}

export async function savedModel(json: string): Promise<Model> {
  const state = (await inflate(JSON.parse(json))) as Record<string, unknown>;
  const events = new EventTarget();
  return {
    get: (name) => state[name],
    set(name, value) {
      state[name] = value;
      events.dispatchEvent(new Event(`change:${name}`));
    },
    on: (event, listener) => events.addEventListener(event, listener),
    off: (event, listener) => events.removeEventListener(event, listener),
    save_changes() {},
    send() {},
  };
}
