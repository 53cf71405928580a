/** The entry point, for anywidget and for a saved page. */

import { render as mount } from "preact";
import { App } from "./app";
import { savedModel } from "./saved";
import type { Model } from "./types";
import "./style/base.css";
import "./style/tiers.css";
import "./style/panels.css";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  mount(<App model={model} />, el);
  return () => mount(null, el);
}

const saved = document.querySelector(".ranktiers-page #ranktiers-state");
if (saved) {
  const el = document.querySelector("main") as HTMLElement;
  savedModel(saved.textContent ?? "").then((model) => render({ model, el }));
}

export default { render };
