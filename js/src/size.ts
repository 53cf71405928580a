/** An element's size, as it changes. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";

export function useSize<Kind extends HTMLElement>() {
  const box = useRef<Kind>(null);
  const [size, setSize] = useState({ width: 400, height: 600 });
  useLayoutEffect(() => {
    const element = box.current as Kind;
    const measure = () =>
      element.clientWidth && setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [box, size] as const;
}
