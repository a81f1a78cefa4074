// What the typed scripts of the page share: the data that Rust writes, and the names that model.js gives them.

/** `View` in view.rs. */
interface View {
  title: string;
  changes: string | null;
  variables: { name: string; column: number; rows: number[] }[];
  clauses: Clause[];
  slack_customers: number;
  columns: { name: string; min: number; max: number; base: number; exponent: number }[];
  rows: Row[];
  news: number | null;
  rates: [string, string] | null;
  discount: string;
  answer: { satisfiable: boolean | null } | null;
}

interface Clause {
  column: number;
  literals: { text: string; variable: number; positive: boolean }[];
  slack_rows: number[];
}

interface Row {
  name: string;
  literal: string;
  likes: number[];
  alpha: number | null;
  response: string;
}

/** `Sheet` in exercise.rs. */
interface Sheet extends View {
  satisfiable: boolean;
}

/** `Picture` in ring/picture.rs. */
interface Picture {
  c: number;
  d: number;
  cheap: string;
  dear: string;
  bars: [h: number, earnings: string][];
  earnings: { prizes: string; speaks: string; both: string; pair: string[] };
  variables: string[];
  clauses: [name: string, literals: [variable: number, positive: boolean][]][];
  shown: number;
  values: boolean[];
}

interface Assessment {
  counts: number[];
  fitness: bigint;
  valid: boolean;
  /** Only under the falling construction. */
  earnings?: Earnings[];
}

declare let view: View;
/** By column: its positive preference. */
declare let worths: bigint[];
declare let target: bigint;
declare function load(data: View): void;
declare function emptyMatrix(): Matrix;
declare function encode(values: boolean[]): Matrix;
declare function decode(matrix: Matrix): boolean[];
declare function assess(matrix: Matrix): Assessment;
declare function rowOf(literal: Clause["literals"][0]): number;
declare function responds(row: Row, size: number): boolean;
declare function falseClauses(values: boolean[]): Clause[];
