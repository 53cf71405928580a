/** The entry point of the widget that collects votes. */

import { render as mount } from "preact";
import { Booth } from "./voting/booth";
import type { Model } from "./voting/types";
import "./style/base.css";
import "./style/voting.css";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  mount(<Booth model={model} />, el);
  return () => mount(null, el);
}

export default { render };
