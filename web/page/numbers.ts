// A map of places and slack: what each pair asks of a clause. The crate has that from the counting theorem.

import { find, messageOf } from "./dom";
import { Engine, Stopped } from "./engine";
import type { Pair } from "./protocol";

export const numbersBox = find("#numbers-text", HTMLInputElement);
const map = find("#map", HTMLTableElement);
const verdict = find("#numbers-verdict", HTMLElement);
const reason = find("#numbers-reason", HTMLElement);
const engine = new Engine();
/** The entries with which the menus of Check and Hunt offer the latest pair. */
const offers = new Map<string, HTMLOptionElement>();

/** Marks the numbers in the box, and says whether they are a variant. It says nothing if a later call took over. */
export async function showNumbers(onPick: (pair: Pair) => void): Promise<boolean | undefined> {
  try {
    const { chosen, map: rows } = await engine.call("numbers", numbersBox.value);
    draw(rows, chosen, onPick);
    offerElsewhere(chosen);
    if (chosen.counterexample === null) say("✓ The proof holds", "good", chosen.reason);
    else say("✗ The proof breaks", "bad", chosen.reason);
    return true;
  } catch (error) {
    if (error instanceof Stopped) return undefined;
    say("No such variant", "bad", messageOf(error));
    return false;
  }
}

function say(headline: string, tone: string, words: string): void {
  Object.assign(verdict, { textContent: headline, className: tone });
  reason.textContent = words;
}

function draw(rows: Pair[][], chosen: Pair, onPick: (pair: Pair) => void): void {
  // The buttons stay, since one may have the focus.
  if (map.rows.length === 0) addCells(rows);
  const buttons = map.querySelectorAll("button");
  rows.flat().forEach((pair, position) => {
    const button = buttons.item(position);
    button.setAttribute("aria-pressed", String(pair.name === chosen.name));
    button.onclick = () => onPick(pair);
  });
}

function addCells(rows: Pair[][]): void {
  const head = map.createTHead();
  head.insertRow().append(heading("places", "col", { rowSpan: 2 }), heading("slack customers", "colgroup", { colSpan: rows[0]?.length }));
  head.insertRow().append(...(rows[0] ?? []).map((pair) => heading(String(pair.slack), "col")));
  const body = map.createTBody();
  for (const pairs of rows) {
    const line = body.insertRow();
    line.append(heading(String(pairs[0]?.places), "row"));
    for (const pair of pairs) line.insertCell().append(buttonFor(pair));
  }
}

function heading(textContent: string, scope: string, spans = {}): HTMLElement {
  return Object.assign(document.createElement("th"), { textContent, scope }, spans);
}

function buttonFor({ places, slack, fewest, most, counterexample }: Pair): HTMLButtonElement {
  const button = document.createElement("button");
  let demand = fewest === most ? String(most) : `${fewest}–${most}`;
  if (fewest > most) demand = "4+";
  const isRight = counterexample === null;
  Object.assign(button, { type: "button", textContent: demand, className: isRight ? "holds" : "" });
  button.setAttribute("aria-label", `places ${places}, slack ${slack}: ${demand} true literals, ${isRight ? "right" : "wrong"}`);
  return button;
}

function offerElsewhere({ name }: Pair): void {
  for (const selector of ["#check-variant", "#quarry"]) {
    const menu = find(selector, HTMLSelectElement);
    if ([...menu.options].some((option) => option.value === name)) continue;
    // An entry that is chosen there must not change under the reader.
    if (offers.get(selector)?.selected === false) offers.get(selector)?.remove();
    offers.set(selector, menu.appendChild(new Option(name)));
  }
}
