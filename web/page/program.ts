// Runs a student's JavaScript in the worker, for the crate's hunt. Values pass both ways as JSON.

import { parse } from "acorn";

const FUNCTIONS = ["reduce", "encode", "decode"];
const KEPT_LOG_LINES = 20;

/** As web/src/script.rs imports it. */
export interface Program {
  has(name: string): boolean;
  call(name: string, inputs: string): string;
  /** The end of what the last call passed to `console.log`. */
  log(): string;
}

type Functions = Record<string, ((...inputs: unknown[]) => unknown) | false>;

export function loadProgram(source: string): Program {
  let log: string[] = [];
  console.log = console.error = (...values: unknown[]) => {
    log = [...log, values.map(describe).join(" ")].slice(-KEPT_LOG_LINES);
  };
  const functions = evaluate(source);
  if (!functions.reduce) throw new Error("Define a function reduce(variables, clauses).");
  return {
    has: (name) => Boolean(functions[name]),
    log: () => log.join("\n"),
    call(name, inputs) {
      log = [];
      try {
        const call = functions[name];
        return toJson(call && call(...JSON.parse(inputs)));
      } catch (error) {
        throw located(error, source);
      }
    },
  };
}

function evaluate(source: string): Functions {
  try {
    // Browsers do not say where a syntax error is.
    parse(source, { ecmaVersion: "latest" });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc: { line: number } };
    throw new Error(onLine(`SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`, loc.line, source));
  }
  const found = FUNCTIONS.map((name) => `${name}: typeof ${name} === "function" && ${name}`);
  try {
    // The wrapper shares the first line, so that line numbers are the editor's.
    return (0, eval)(`(() => {${source}\n;return { ${found.join(", ")} };})()\n//# sourceURL=reduction.js`);
  } catch (error) {
    throw new Error(located(error, source));
  }
}

function located(error: unknown, source: string): string {
  const line = error instanceof Error ? /reduction\.js:(\d+)/.exec(error.stack ?? "") : null;
  return line ? onLine(String(error), Number(line[1]), source) : String(error);
}

function onLine(message: string, line: number, source: string): string {
  const text = source.split("\n")[line - 1] ?? "";
  return `${message}, on line ${line}: ${text.trim().slice(0, 120)}`;
}

/** An instance file takes any number as a string, so a BigInt stays exact. */
function toJson(value: unknown): string {
  const plain = (_: string, part: unknown): unknown => {
    if (typeof part === "bigint") return part.toString();
    if (part instanceof Map) return Object.fromEntries(part);
    return part instanceof Set ? [...part] : part;
  };
  return JSON.stringify(value, plain) ?? "";
}

function describe(value: unknown): string {
  try {
    return typeof value === "object" ? toJson(value) : String(value);
  } catch {
    return String(value);
  }
}
