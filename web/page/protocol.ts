// What the page and its worker say to each other. The results are those of web/src.

/** What the lesson is about. */
export interface Subject {
  formula: string;
  variant: string;
  /** A hard curve, whose reduction is then shown in place of a variant. */
  response?: string;
  exercise: boolean;
}

export interface Classified {
  side: "easy" | "hard" | "rises";
  reason: string;
  /** c·r(1) */
  level: string | null;
  /** The first h that passes the level, if it is beyond the rates. */
  far: { h: string; earnings: string } | null;
  rates: string[];
  tail: string;
}

/** A choice of places and slack. */
export interface Pair {
  /** As `--variant` takes it. */
  name: string;
  places: number;
  slack: number;
  /** How many of a clause's three literals must be true. */
  fewest: number;
  most: number;
  reason: string;
  /** A typed formula on which the proof fails, if there is one. */
  counterexample: string | null;
}

export interface Variants {
  right: string[];
  broken: string[];
  /** By name: what the variant changes. */
  changes: Record<string, string>;
}

export interface Lesson {
  page: string;
  warnings: string[];
}

/** Every field of `verify --json` but the valuation is there too. Name one here to use it. */
export interface Checked {
  verdict: string;
  text: string;
}

export interface Hunted {
  verdict: string;
  reason: string;
  page: string;
  /** On a formula that was typed. */
  warnings?: string[];
}

export interface Calls {
  variants(): Variants;
  randomFormula(seed: number): string;
  classify(response: string): Classified;
  numbers(text: string): { chosen: Pair; map: Pair[][] };
  lesson(subject: Subject): Lesson;
  document(subject: Subject, extension: string): string;
  check(name: string, bytes: Uint8Array, variant: string): Checked;
  huntVariant(variant: string): Hunted;
  huntProgram(source: string): Hunted;
  tryProgram(source: string, formula: string): Hunted;
}

export interface Progress {
  words: string;
  /** From 0 to 1, where it is known. */
  share: number | undefined;
}

/** A call of a student's function. Without a name, it is the loading of the script. */
export interface Call {
  name: string | undefined;
  /** JSON */
  inputs: string;
  /** How many its formula has. */
  clauses: number;
}

/** What a script threw, or why it does not parse. */
export interface Mistake {
  message: string;
  line: number;
}

/** What a worker says before its last word. A `call` that is undefined has returned. */
export type News = { progress: Progress } | { finding: Hunted } | { call: Call | undefined } | { log: string } | { mistake: Mistake };

/** It comes with a port for the replies. */
export interface Request {
  module: WebAssembly.Module;
  name: keyof Calls;
  inputs: unknown[];
}

/** After `crash`, the worker's memory is not to be trusted. */
export type Reply = News | { result: unknown } | { refusal: string } | { crash: string };
