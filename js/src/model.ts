/** Reading and writing the widget's state. */

import { useEffect, useMemo, useReducer } from "preact/hooks";
import type { Model, Status, Traits } from "./types";

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};
const POLL_MILLISECONDS = 1500;

function unpack(value: unknown): unknown {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(unpack);
  if ("dtype" in value && "bytes" in value) {
    const bytes = value.bytes as ArrayBufferView | ArrayBuffer;
    // A copy, because a view into a message need not be aligned.
    const own = ArrayBuffer.isView(bytes)
      ? bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength)
      : bytes;
    return new ARRAYS[value.dtype as keyof typeof ARRAYS](own as ArrayBuffer);
  }
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, unpack(part)]));
}

export function useTrait<Name extends keyof Traits>(model: Model, name: Name): Traits[Name] {
  const [, refresh] = useReducer<number, void>((count) => count + 1, 0);
  useEffect(() => {
    const listener = () => refresh();
    model.on(`change:${name}`, listener);
    refresh(); // it may have changed since the first paint
    return () => model.off(`change:${name}`, listener);
  }, [model, name]);
  const raw = model.get(name);
  return useMemo(() => unpack(raw) as Traits[Name], [raw]);
}

export function setTrait<Name extends keyof Traits>(model: Model, name: Name, value: Traits[Name]): void {
  model.set(name, value);
  model.save_changes();
}

/** When a run falls silent, ask for news: some hosts drop what a Python thread sends. */
export function usePolling(model: Model, status: Status): void {
  useEffect(() => {
    if (status.state !== "running") return;
    let timer = 0;
    const askLater = () => {
      clearTimeout(timer);
      timer = setTimeout(() => model.send({ type: "poll", version: status.version }), POLL_MILLISECONDS);
    };
    askLater();
    model.on("msg:custom", askLater); // one question at a time, so none pile up behind a busy kernel
    return () => {
      clearTimeout(timer);
      model.off("msg:custom", askLater);
    };
  }, [model, status]);
}
