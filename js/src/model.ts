/** Reading and writing the widget's state. */

import { useEffect, useMemo, useReducer, useState } from "preact/hooks";
import type { Command, Model, Status, Traits } from "./types";

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};
const POLL_MILLISECONDS = 1500;
const SILENT_MILLISECONDS = 8000;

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

/** Without a kernel, hosts throw. Browsing must go on all the same. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // useKernel tells the reader.
  }
}

export function setTrait<Name extends keyof Traits>(model: Model, name: Name, value: Traits[Name]): void {
  model.set(name, value);
  quietly(() => model.save_changes());
}

export function send(model: Model, command: Command): void {
  quietly(() => model.send(command));
}

/** Whether Python has fallen silent, and a way to give it orders. Some hosts drop what a thread sends, so ask too. */
export function useKernel(model: Model, status: Status): [boolean, (command: Command) => void] {
  const [silent, setSilent] = useState(false);
  const [askedAt, setAskedAt] = useState<Status | null>(null);
  const expecting = status.state === "running" || askedAt === status;
  useEffect(() => {
    let timers: number[] = [];
    const heard = () => {
      timers.forEach(clearTimeout);
      setSilent(false);
      if (!expecting) return;
      // One question at a time, so none pile up behind a busy kernel.
      timers = [
        setTimeout(() => send(model, { type: "poll", version: status.version }), POLL_MILLISECONDS),
        setTimeout(() => setSilent(true), SILENT_MILLISECONDS),
      ];
    };
    heard();
    model.on("msg:custom", heard);
    return () => {
      timers.forEach(clearTimeout);
      model.off("msg:custom", heard);
    };
  }, [model, status, expecting]);
  return [
    silent,
    (command) => {
      setAskedAt(status);
      send(model, command);
    },
  ];
}
