/** In a notebook, a key that misses the widget is a command: `dd` deletes the cell. */

import { useEffect, useRef } from "preact/hooks";

/** For the root. It keeps keys to itself, and takes the focus when the control that had it is removed or disabled. */
export function useKeptFocus() {
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = root.current as HTMLDivElement;
    let held: Element | null = null;
    const isGone = (control: Element) => !control.isConnected || control.matches(":disabled");
    element.addEventListener("focusin", ({ target }) => {
      held = target as Element;
    });
    element.addEventListener("focusout", ({ target }) =>
      setTimeout(() => {
        if (held === target && !element.matches(":focus-within")) held = null;
      }),
    );
    // JupyterLab heeds data-lm-suppress-shortcuts only on the focused element itself. Ctrl+S may pass.
    element.addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.stopPropagation());
    const observer = new MutationObserver(
      () => held && isGone(held) && element.focus({ preventScroll: true }),
    );
    observer.observe(element, { subtree: true, childList: true, attributeFilter: ["disabled"] });
    return () => observer.disconnect();
  }, []);
  return root;
}
