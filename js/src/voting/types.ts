/** All that crosses between `collector.py` and the browser. */

export type Choice = "left" | "right" | "tie" | "skip";

export interface Exhibit {
  kind: "text" | "picture" | "html" | "failure";
  content: string;
}

export interface Turn {
  /** It grows with every answer from Python, even an error. */
  number: number;
  sides: [Exhibit, Exhibit];
  judge: string;
  progress: string;
  canUndo: boolean;
  error: string;
}

export interface Figures {
  reliability: string;
  /** Null until the judge asks. */
  ranking: { item: string; rank: number; low: number; high: number }[] | null;
  note: string;
}

export type Command =
  | { type: "vote"; turn: number; choice: Choice }
  | { type: "undo"; turn: number }
  | { type: "ranking"; shown: boolean };

export interface Model {
  get(name: "_turn"): Turn;
  get(name: "_figures"): Figures;
  on(event: string, listener: () => void): void;
  off(event: string, listener: () => void): void;
  send(command: Command): void;
}
