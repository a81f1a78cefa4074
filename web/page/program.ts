// Runs a student's JavaScript in the worker, for the crate's hunt. Values pass both ways as JSON.

import { offerCommonGlobals } from "../../grading/node/globals.mjs";
import { Script, ScriptError } from "../../grading/node/script.mjs";
import { messageOf } from "./dom";
import { send } from "./progress";
import { syntaxMistake } from "./syntax";

const KEPT_LOG_LINES = 100;
const KEPT_LINE_LENGTH = 2000;
/** The page gets this many lines of a call as they come, in case the call never ends. */
const SENT_LOG_LINES = 20;

/** As web/src/script.rs imports it. */
export class Program {
  private readonly script: Script;
  private readonly functions: string[];
  private lines: string[] = [];
  private lineCount = 0;

  constructor(source: string) {
    checkSyntax(source);
    // That also takes away what could reach the site's data or its other pages. The page's policy denies the network.
    offerCommonGlobals();
    this.script = new Script(source, (line) => this.note(line));
    send({ call: { name: undefined, inputs: "", clauses: 0 } });
    try {
      this.functions = this.script.functions();
    } catch (error) {
      throw new Error([told(error), this.log()].join("\n\n").trimEnd());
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
    try {
      const [variables, clauses, witness] = JSON.parse(inputs);
      send({ call: { name, inputs, clauses: clauses.length } });
      return this.script[name](variables, clauses, witness);
    } catch (error) {
      throw told(error);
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

function checkSyntax(source: string): void {
  const mistake = syntaxMistake(source);
  if (!mistake) return;
  send({ mistake });
  throw new Error(mistake.message);
}

/** Tells the page where the error arose, and returns its message. */
function told(error: unknown): string {
  if (error instanceof ScriptError && error.line) send({ mistake: { message: error.message, line: error.line } });
  return messageOf(error);
}
