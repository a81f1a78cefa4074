// Runs a reduction.js from the playground as the commands of `sat2mcap hunt`.

import { Buffer } from "node:buffer";
import { readFileSync, writeSync } from "node:fs";
import process from "node:process";
import vm from "node:vm";

import { offerCommonGlobals } from "./globals.mjs";
import { Script, ScriptError, onLine, textOf } from "./script.mjs";

const USAGE = `Usage:
  node run.mjs reduction.js                            for --program: DIMACS in, an instance out
  node run.mjs reduction.js encode FORMULA MODEL       for --encoder
  node run.mjs reduction.js decode FORMULA ASSIGNMENT  for --decoder
  node run.mjs reduction.js functions                  lists those of the three that the file defines`;
const [STDIN, STDOUT, STDERR] = [0, 1, 2];
/** `EX_UNAVAILABLE` of sysexits.h. A hunt then blames nobody. */
const CANNOT_RUN_HERE = 69;

/** A mistake in the command, and none of the script's. */
class UsageError extends Error {}

/**
 * `process.stdout` may keep text back, which an endless loop or the exit would then lose.
 * @param {number} descriptor
 * @param {string} line
 */
function print(descriptor, line) {
  let rest = Buffer.from(`${line}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") throw error;
    }
  }
}

/** @param {string | number} file */
function readText(file) {
  try {
    return textOf(readFileSync(file));
  } catch (error) {
    throw new UsageError(`cannot open ${file}: ${/** @type {NodeJS.ErrnoException} */ (error).code}`);
  }
}

/** @param {string} path */
function loadScript(path) {
  const source = readText(path);
  try {
    new vm.Script(source, { filename: "reduction.js" });
  } catch (error) {
    // Only the stack says where a syntax error is.
    const line = /^reduction\.js:(\d+)/.exec(/** @type {Error} */ (error).stack ?? "");
    throw new ScriptError(line ? onLine(String(error), Number(line[1]), source) : String(error));
  }
  offerCommonGlobals();
  return new Script(source, (line) => print(STDERR, line));
}

/**
 * The literals of a clause, or of `v` lines.
 * @param {string} text
 */
function literalsIn(text) {
  return (text.match(/-?\d+/g) ?? []).map(Number).filter((literal) => literal !== 0);
}

/**
 * A hunt writes the header and then one clause a line.
 * @param {string | number} file
 * @returns {[number, number[][]]}
 */
function readFormula(file) {
  const lines = readText(file).split("\n").map((line) => line.trim());
  const [header, ...rows] = lines.filter((line) => line && !line.startsWith("c"));
  const counts = /^p\s+cnf\s+(\d+)\s+(\d+)$/.exec(header ?? "");
  const clauses = rows.map(literalsIn);
  if (!counts || Number(counts[2]) !== clauses.length || clauses.some((clause) => clause.length !== 3)) {
    throw new UsageError("expected DIMACS as a hunt writes it: the header, and then three literals on each line");
  }
  return [Number(counts[1]), clauses];
}

/** @param {string[]} words */
function answer([path, mode, ...files]) {
  if (!path || path.startsWith("-")) throw new UsageError(USAGE);
  const script = loadScript(path);
  if (mode === undefined) return script.reduce(...readFormula(STDIN));
  if (mode === "functions") return JSON.stringify(script.functions());
  if (mode === "encode" && files.length === 2) {
    return `{"assignment": ${script.encode(...readFormula(files[0]), literalsIn(readText(files[1])))}}`;
  }
  if (mode === "decode" && files.length === 2) {
    const trueVariables = script.decode(...readFormula(files[0]), JSON.parse(readText(files[1])).assignment);
    return ["v", ...JSON.parse(trueVariables), 0].join(" ");
  }
  throw new UsageError(USAGE);
}

function main() {
  try {
    print(STDOUT, answer(process.argv.slice(2)));
    return 0;
  } catch (error) {
    if (!(error instanceof ScriptError || error instanceof UsageError)) throw error;
    if (error instanceof ScriptError && error.missingFunction) {
      print(STDERR, error.message);
      print(STDERR, `Node ${process.versions.node} lacks the standard ${error.missingFunction}; use a later Node`);
      return CANNOT_RUN_HERE;
    }
    print(STDERR, error.message);
    return error instanceof UsageError ? 2 : 1;
  }
}

// A timer that the script has set must not keep the process alive.
process.exit(main());
