/** The entry point, for anywidget and for a saved page. */

import { render as mount } from "preact";
import { App } from "./app";
import { send } from "./model";
import { savedModel } from "./saved";
import type { Model } from "./types";
import "./style/base.css";
import "./style/board.css";
import "./style/history.css";
import "./style/panels.css";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  mount(<App model={model} />, el);
  // Python stops the chains when nobody is left to watch.
  const view = Math.random().toString(36);
  send(model, { type: "opened", view });
  return () => {
    mount(null, el);
    send(model, { type: "closed", view });
  };
}

const saved = document.querySelector(".ranktiers-page #ranktiers-state");
if (saved) {
  const el = document.querySelector("main") as HTMLElement;
  savedModel(saved.textContent ?? "").then((model) => render({ model, el }));
}

export default { render };
