// Finds a script's syntax error. Browsers do not say where one is, and a parser notices a lost bracket far too late.

import { type Token, parse, tokenizer } from "acorn";

import { onLine } from "../../grading/node/script.mjs";
import type { Mistake } from "./protocol";

const OPTIONS = { ecmaVersion: "latest", locations: true } as const;
const BRACKETS = [
  { openers: ["{", "${"], closer: "}" },
  { openers: ["("], closer: ")" },
  { openers: ["["], closer: "]" },
];

export function syntaxMistake(source: string): Mistake | undefined {
  try {
    parse(source, OPTIONS);
    return undefined;
  } catch (error) {
    const { message, loc, pos } = error as SyntaxError & { loc: { line: number }; pos: number };
    const bracket = unclosedBrackets(source).find(({ start }) => start < pos);
    const cause = bracket ? `the ${bracket.type.label} here seems never to be closed` : message.replace(/ \(\d+:\d+\)$/, "");
    const line = bracket ? lineOf(bracket) : loc.line;
    const noticed = line === loc.line ? "" : `\nThe parser gave up on line ${loc.line}.`;
    return { line, message: onLine(`SyntaxError: ${cause}`, line, source) + noticed };
  }
}

/** For each kind of bracket that opens more often than it closes, the one that is likeliest to have lost its partner. */
function unclosedBrackets(source: string): Token[] {
  const [tokens, lines] = [tokensOf(source), source.split("\n")];
  const indentation = (token: Token): number => (lines[lineOf(token) - 1] ?? "").replaceAll("\t", "    ").search(/\S/);
  return BRACKETS.flatMap(({ openers, closer }) => {
    const open: Token[] = [];
    // A bracket whose partner is lost takes that of the block around it, which is indented less.
    const closedFromOutside: Token[] = [];
    for (const token of tokens) {
      if (openers.includes(token.type.label)) open.push(token);
      const partner = token.type.label === closer ? open.pop() : undefined;
      if (partner && indentation(token) < indentation(partner)) closedFromOutside.push(partner);
    }
    const leftOver = open.at(-1);
    return leftOver ? [closedFromOutside.find(({ start }) => start > leftOver.start) ?? leftOver] : [];
  });
}

/** There are none if a string or a comment never ends, since the brackets then cannot be counted. */
function tokensOf(source: string): Token[] {
  try {
    return [...tokenizer(source, OPTIONS)];
  } catch {
    return [];
  }
}

function lineOf(token: Token): number {
  return token.loc?.start.line ?? 1;
}
