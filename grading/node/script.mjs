// Loads and calls a student's reduction.js. The playground and run.mjs both do it this way, so their verdicts agree.

import { missingStandardFunction } from "./globals.mjs";

const FUNCTIONS = ["reduce", "encode", "decode"];
const CONSOLE_METHODS = /** @type {const} */ (["log", "info", "debug", "warn", "error", "dir", "table"]);
const SHOWN_CHARACTERS = 120;
/** A run of zeros this long is written as an exponent, as far as an instance file allows. */
const ZEROS = { fewest: 16, most: 100_000 };

/** @typedef {Record<string, ((...inputs: unknown[]) => unknown) | undefined>} Functions */

/** Why the script gave no result. Its message is fit to show. */
export class ScriptError extends Error {
  /**
   * @param {string} message
   * @param {unknown} [thrown] What the script threw.
   */
  constructor(message, thrown) {
    super(message);
    this.line = lineOf(thrown);
    /** If there is one, the host is at fault and the script is not. */
    this.missingFunction = missingStandardFunction(thrown);
  }
}

/**
 * Under Node each call is a process of its own. So here, too, each call gets the script afresh, and `encode` and
 * `decode` find it as `reduce` left it. Results are JSON.
 */
export class Script {
  #source;
  #log;
  /** Without `let`, a script's variable becomes a global. These are the ones that it did not make. */
  #globals = new Set(Object.keys(globalThis));

  /**
   * @param {string} source
   * @param {(line: string) => void} log Gets what the script passes to `console.log`.
   */
  constructor(source, log) {
    // A `#!` line is allowed only at the very start, where the wrapper will be.
    this.#source = source.replace(/^#!/, "//");
    this.#log = log;
  }

  /** Which of `reduce`, `encode` and `decode` it defines. */
  functions() {
    const functions = this.#load(this.#log);
    if (!functions.reduce) throw new ScriptError("Define a function reduce(variables, clauses).");
    return FUNCTIONS.filter((name) => functions[name]);
  }

  /**
   * @param {number} variables
   * @param {number[][]} clauses
   */
  reduce(variables, clauses) {
    return this.#call(this.#load(this.#log), "reduce", [variables, clauses], toJson);
  }

  /**
   * Each customer's campaigns.
   * @param {number} variables
   * @param {number[][]} clauses
   * @param {number[]} model
   */
  encode(variables, clauses, model) {
    const { functions } = this.#reduced(variables, clauses);
    return this.#call(functions, "encode", [variables, clauses, model], toJson);
  }

  /**
   * The variables that are true.
   * @param {number} variables
   * @param {number[][]} clauses
   * @param {Record<string, string[]>} rows The customers who get something.
   */
  decode(variables, clauses, rows) {
    const { functions, customers } = this.#reduced(variables, clauses);
    const assignment = { ...Object.fromEntries(customers.map((name) => [name, []])), ...rows };
    const literals = this.#call(functions, "decode", [variables, clauses, assignment], toJson);
    return JSON.stringify(trueVariables(JSON.parse(literals), variables));
  }

  /**
   * Runs `reduce` again, without its log, which has been seen.
   * @param {number} variables
   * @param {number[][]} clauses
   */
  #reduced(variables, clauses) {
    const functions = this.#load(() => {});
    const customers = this.#call(functions, "reduce", [variables, clauses], customerNames);
    sendConsoleTo(this.#log);
    return { functions, customers };
  }

  /**
   * @param {(line: string) => void} log
   * @returns {Functions}
   */
  #load(log) {
    for (const name of Object.keys(globalThis)) {
      if (!this.#globals.has(name)) Reflect.deleteProperty(globalThis, name);
    }
    sendConsoleTo(log);
    Math.random = repeatableRandom();
    const found = FUNCTIONS.map((name) => `${name}: typeof ${name} === "function" ? ${name} : undefined`);
    try {
      // The wrapper shares the first line, so that line numbers are the editor's.
      return (0, eval)(`(() => {${this.#source}\n;return { ${found.join(", ")} };})()\n//# sourceURL=reduction.js`);
    } catch (error) {
      throw new ScriptError(this.#located(error), error);
    }
  }

  /**
   * @template T
   * @param {Functions} functions
   * @param {string} name
   * @param {unknown[]} inputs
   * @param {(result: object) => T} read
   */
  #call(functions, name, inputs, read) {
    const callee = functions[name];
    if (!callee) throw new ScriptError(`there is no function \`${name}\``);
    let problem;
    try {
      // It may change its inputs, which the next call needs too.
      const result = callee(...JSON.parse(JSON.stringify(inputs)));
      if (result instanceof Promise) problem = "returned a promise; it must not be `async`";
      else if (result === undefined || result === null) problem = "returned nothing";
      else if (typeof result !== "object") problem = `returned a ${typeof result}, and not an object or a list`;
      else return read(result);
    } catch (error) {
      throw new ScriptError(`the function \`${name}\` threw ${this.#located(error)}`, error);
    }
    throw new ScriptError(`the function \`${name}\` ${problem}`);
  }

  /** @param {unknown} error */
  #located(error) {
    const line = lineOf(error);
    return line ? onLine(String(error), line, this.#source) : String(error);
  }
}

/** @param {unknown} error */
function lineOf(error) {
  const line = error instanceof Error ? /(?:[ (@])reduction\.js:(\d+)/.exec(error.stack ?? "") : null;
  return line ? Number(line[1]) : undefined;
}

/**
 * A file's text: UTF-16 if its mark says so, or else UTF-8. In any other file each byte becomes a character of its own,
 * which may garble a comment but keeps names apart.
 * @param {Uint8Array} bytes
 */
export function textOf(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * @param {string} message
 * @param {number} line
 * @param {string} source
 */
export function onLine(message, line, source) {
  const text = source.split("\n")[line - 1] ?? "";
  return `${message}, on line ${line}: ${text.trim().slice(0, SHOWN_CHARACTERS)}`;
}

/** @param {(line: string) => void} log */
function sendConsoleTo(log) {
  for (const method of CONSOLE_METHODS) {
    console[method] = (/** @type {unknown[]} */ ...values) => log(values.map(describe).join(" "));
  }
}

/** Lehmer's generator. A script that draws its names at random then builds the same instance each time. */
function repeatableRandom() {
  const [multiplier, modulus] = [48_271, 2 ** 31 - 1];
  let state = 123_456_789;
  return () => {
    state = (state * multiplier) % modulus;
    return state / modulus;
  };
}

/** @param {{ customers?: Iterable<{ name: string }> }} instance */
function customerNames(instance) {
  return Array.from(instance.customers ?? [], (customer) => customer.name);
}

/**
 * As in `v` lines, a variable that is left out is false.
 * @param {unknown} literals
 * @param {number} variables
 */
function trueVariables(literals, variables) {
  const invalid = "the function `decode` returned something invalid";
  if (!Array.isArray(literals) || !literals.every(Number.isInteger)) {
    throw new ScriptError(`${invalid}: expected a list of literals, such as [1, -2, 3]`);
  }
  const distinct = new Set(literals);
  for (const literal of distinct) {
    if (literal === 0 || Math.abs(literal) > variables) throw new ScriptError(`${invalid}: ${literal} is no literal of the formula`);
    if (distinct.has(-literal)) throw new ScriptError(`${invalid}: it has both ${literal} and ${-literal}`);
  }
  return [...distinct].filter((literal) => literal > 0);
}

/** @param {unknown} value */
function toJson(value) {
  return JSON.stringify(value, (_, part) => {
    if (typeof part === "bigint") return exactly(part);
    // JSON would make these `null`, which hides the mistake.
    if (typeof part === "number" && !Number.isFinite(part)) return String(part);
    if (part instanceof Map) return Object.fromEntries(part);
    return part instanceof Set ? [...part] : part;
  });
}

/**
 * An instance file takes any number as a string.
 * @param {bigint} number
 */
function exactly(number) {
  const digits = number.toString();
  let zeros = 0;
  while (zeros < ZEROS.most && digits.at(-1 - zeros) === "0") zeros++;
  return zeros < ZEROS.fewest ? digits : `${digits.slice(0, -zeros)}e${zeros}`;
}

/** @param {unknown} value */
function describe(value) {
  try {
    return typeof value === "object" && !(value instanceof Error) ? toJson(value) : String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}
