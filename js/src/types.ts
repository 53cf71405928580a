/** Everything that Python sends and receives. The modules of `_view` build it. */

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

/** A matrix of probabilities, row by row, as whole numbers out of `scale`. */
export interface Probabilities {
  values: Numbers;
  scale: number;
  width: number;
}

/** One division into tiers, which are numbered from 0. */
export interface Layout {
  tier: Numbers;
  /** The items, best first. */
  order: Numbers;
  /** By item, from 1. It goes by the own scores, whatever the tiers, and equal scores share it. */
  rank: Numbers;
  /** These count items that are not shown, too. */
  sizes: number[];
  scores: number[];
  /** The description length, L; 0 where it was not worked out. */
  length: number;
}

export interface Column {
  name: string;
  text: string[];
  /** By item, an index into `labels`, or -1. */
  group: number[];
  labels: string[];
}

/** The arrays of each kind of `TierEvidence`, by its name. */
export interface Evidence {
  pairs: Record<"first" | "second" | "kind" | "times", Numbers>;
  /** End to end, best first. */
  rankings: Record<"start" | "item" | "place" | "times", Numbers>;
  /** See `_model/quadratic.py`. */
  gaussian: Record<"pull" | "diagonal" | "start" | "other" | "coupling" | "constant", Numbers>;
}

/** L as tables. Curves are sampled at `gridStart + k * gridStep`. */
export interface Objective {
  evidence: { [Name in keyof Evidence]: { name: Name } & Evidence[Name] }[keyof Evidence];
  holdsParameters: boolean;
  gridStart: number;
  gridStep: number;
  logLikelihood: Numbers[];
  logScorePrior: Numbers;
  logV: Numbers;
  logSize: Numbers;
}

/** A score stands for the estimate `origin + size * score`. The size is negative if lower is better. */
export interface Unit {
  name: string;
  origin: number;
  size: number;
  decimals: number;
}

export interface Scene {
  names: string[];
  nItems: number;
  title: string;
  caption: string;
  notes: string[];
  /** What the reader must know before the tiers, or nothing. */
  warning: string;
  /** Whether the items fall into sets that never meet, so that there is no one top. */
  divided: boolean;
  /** They stand in until the own scores arrive. */
  firstScores: Numbers;
  /** Only estimates have one, and they have no results. */
  unit: Unit | null;
  /** Wins, losses and ties of each item in turn; or its estimate and standard error. */
  record: Numbers;
  /** 1 for an item with too few results to place. */
  fewResults: Numbers;
  results: { first: Numbers; second: Numbers; tied: Numbers; times: Numbers };
  /** By item, the groups where it does unusually well or badly. Empty without groups. */
  unusual: string[];
  metadata: Column[];
  predictsTies: boolean;
  drifts: boolean;
  /** Whether the judges are weighed. The matchups are then of the careful ones. */
  weighed: boolean;
  halvesTies: boolean;
  /** Whether the items play in teams. A game then counts for every two opponents. */
  teams: boolean;
  /** With margins, what a lead of 1 is worth. */
  points: number | null;
  predictsVenues: boolean;
  objective: Objective | null;
}

/** Own scores in log odds, with 90% intervals. Earlier dates have no ranks. */
export type Own = Record<"score" | "low" | "high" | "rank_low" | "rank_high", Numbers>;

export interface NextTime {
  /** Some draws of each item's score in turn. */
  draws: Numbers;
  /** The chances are at even steps of the lead, from minus this to plus this. */
  greatestLead: number;
  win: Numbers;
  loss: Numbers;
}

export interface OwnToday extends Own {
  converged: boolean;
  /** That the row is stronger than the column. */
  stronger: Probabilities;
  ranks: Probabilities;
  ranksPerBin: number;
  /** Estimates have none. */
  nextTime: NextTime | null;
  /** The first side's wins, as in `Posterior.matchups`. */
  matchups: Record<"first" | "second" | "comparisons" | "observed" | "expected", Numbers>;
  /** What to say if the results fit no ladder, or nothing. */
  misfit: string;
}

export interface Solved {
  mode: Layout;
  /** The greedy search at 1, 2, 3, ... tiers. */
  path: Layout[];
  own: OwnToday | null;
}

export interface Level {
  layout: Layout;
  membership: Probabilities;
}

export interface Consensus {
  free: Level;
  /** Whether that has more tiers than the median draw. */
  raised: boolean;
  /** A warning of tiers whose items mostly belong elsewhere, or nothing. */
  hollow: string;
  /** Cut into 1, 2, 3, ... tiers. */
  levels: Level[];
}

export interface Frame {
  /** Whether the run has ended. */
  final: boolean;
  /** Sentences on who has the best score, and on the number of tiers. */
  leader: string;
  howMany: string;
  draws: number;
  converged: boolean;
  verdict: string;
  fewestTiers: number;
  nTiers: number[];
  traces: { nTiers: number[][]; lp: number[][] };
  above: Probabilities;
  modeMembership: Probabilities;
}

/** The items that were active at one date. Its arrays, and its layout, follow `items`. */
export interface Standing extends Record<"score" | "low" | "high" | "record" | "fewResults", Numbers> {
  /** Days since 1970, or a plain number. */
  time: number;
  name: string;
  /** Places in the history's names. */
  items: Numbers;
  layout: Layout;
}

/** Only scores that drift have one. Its last standing is that of the scene. */
export interface History {
  names: string[];
  /** By item of the scene, its place in `names`. */
  today: Numbers;
  onCalendar: boolean;
  note: string;
  standings: Standing[];
}

/** The findings for one group, or one camp of judges. */
export interface Part {
  name: string;
  /** The heading over those like it. */
  kind: string;
  /** By item of its scene, the place in the whole one. */
  places: number[];
  scene: Scene;
  solved: Solved;
  frame: Frame;
  consensus: Consensus;
  /** A camp's judges, held to its own order. */
  judges: Judges | null;
}

/** As in `Posterior.judges`. */
export interface Judge extends Record<"agreement" | "expected" | "bias", number | null> {
  judge: string;
  votes: number;
  favours: "first" | "second" | "neither" | "";
  verdict: "careful" | "random" | "reversed" | "too few votes";
  probability: number;
  weight: number;
  camp?: number;
}

export interface Judges {
  summary: string;
  /** On the reliability, and on camps. */
  words: string;
  weighed: boolean;
  nJudges: number;
  /** The least trusted first. Of very many, only those. */
  rows: Judge[];
}

export interface Parts {
  pictures: Part[];
  judges: Judges | null;
  /** Why some are missing, or nothing. */
  refusal: string;
}

export interface Status {
  state: "running" | "paused" | "done" | "failed" | "stopped" | "saved";
  activity: string;
  progress: number;
  error: string | null;
  version: number;
  /** It rises while Python is alive. */
  pulse: number;
  /** The class of the picture that stands in for this widget, and which it hides. */
  still: string;
}

/** Which tiers are on display. `edit` is a tier for each item, after the user's moves. */
export interface Choice {
  basis: "consensus" | "mode";
  /** The number of tiers, or 0 to leave that to the data. */
  level: number;
  edit: number[] | null;
  /** The name of an earlier date, or nothing for the latest. */
  date: string;
  /** The name of a group or camp, or nothing for all the results. */
  part: string;
}

export interface Traits {
  _scene: Scene | null;
  _solved: Solved | null;
  _frame: Frame | null;
  _consensus: Consensus | null;
  _history: History | null;
  _parts: Parts | null;
  _status: Status;
  _selected: number[];
  _choice: Choice;
}

export type Command =
  | { type: "pause" | "resume" | "more" }
  | { type: "opened" | "closed"; view: string }
  | { type: "poll"; version: number };

/** The part of anywidget's model that we use. In it, arrays are still `{dtype, bytes}`. */
export interface Model {
  get(name: keyof Traits): unknown;
  set(name: keyof Traits, value: unknown): void;
  on(event: string, listener: () => void): void;
  off(event: string, listener: () => void): void;
  save_changes(): void;
  send(command: Command): void;
}
