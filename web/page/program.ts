// Runs a student's JavaScript in the worker, for the crate's hunt. Values pass both ways as JSON.

import { parse } from "acorn";

import { Script, onLine } from "../../grading/node/script.mjs";
import { messageOf } from "./dom";
import { send } from "./progress";

const KEPT_LOG_LINES = 100;
const KEPT_LINE_LENGTH = 2000;
/** The page gets this many lines of a call as they come, in case the call never ends. */
const SENT_LOG_LINES = 20;

/** What a worker could use to reach the site's data or its other pages. The page's policy already denies it the network. */
const WITHHELD = ["postMessage", "indexedDB", "caches", "navigator", "BroadcastChannel", "Worker", "Notification", "webkitRequestFileSystem", "webkitRequestFileSystemSync", "webkitResolveLocalFileSystemURL", "webkitResolveLocalFileSystemSyncURL"];

/** As web/src/script.rs imports it. */
export class Program {
  private readonly script: Script;
  private readonly functions: string[];
  private lines: string[] = [];
  private lineCount = 0;

  constructor(source: string) {
    checkSyntax(source);
    withholdGlobals();
    this.script = new Script(source, (line) => this.note(line));
    send({ call: { name: undefined, inputs: "" } });
    try {
      this.functions = this.script.functions();
    } catch (error) {
      throw new Error([messageOf(error), this.log()].join("\n\n").trimEnd());
    }
    send({ call: undefined });
  }

  has(name: string): boolean {
    return this.functions.includes(name);
  }

  /** Throws a string, which the crate can read. */
  call(name: "reduce" | "encode" | "decode", inputs: string): string {
    this.lines = [];
    this.lineCount = 0;
    send({ call: { name, inputs } });
    try {
      const [variables, clauses, witness] = JSON.parse(inputs);
      return this.script[name](variables, clauses, witness);
    } catch (error) {
      throw messageOf(error);
    } finally {
      send({ call: undefined });
    }
  }

  /** The end of what the last call passed to `console.log`. */
  log(): string {
    const dropped = this.lineCount - this.lines.length;
    return [...(dropped > 0 ? [`(${dropped} earlier lines)`] : []), ...this.lines].join("\n");
  }

  private note(whole: string): void {
    const line = whole.length > KEPT_LINE_LENGTH ? `${whole.slice(0, KEPT_LINE_LENGTH)}...` : whole;
    if (++this.lineCount <= SENT_LOG_LINES) send({ log: line });
    if (this.lines.push(line) > KEPT_LOG_LINES) this.lines.shift();
  }
}

/** Browsers do not say where a syntax error is. */
function checkSyntax(source: string): void {
  try {
    parse(source, { ecmaVersion: "latest" });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc: { line: number } };
    throw new Error(onLine(`SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`, loc.line, source));
  }
}

function withholdGlobals(): void {
  for (let holder: object | null = globalThis; holder; holder = Object.getPrototypeOf(holder)) {
    for (const name of WITHHELD) Reflect.deleteProperty(holder, name);
  }
}
