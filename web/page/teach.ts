// Teach: the lesson page follows the formula.

import { responseBox, showCurve } from "./curve";
import { download, find, messageOf } from "./dom";
import { Engine, Stopped, once } from "./engine";
import { forgetValuation, goTo, passOnKey, showLesson, showNoLesson } from "./lesson";
import { type Link, advanceLink, amendLink } from "./link";
import { numbersBox, showNumbers } from "./numbers";
import type { Classified, Pair, Subject } from "./protocol";

/** The files of cnf/ by name, from web/bundle.mjs. */
declare const EXAMPLES: Record<string, string>;

/** With the name of the bundled example that the formula is, if any. */
type NamedSubject = Subject & { example?: string };

const FIGURE_1 = "(x1 | x2 | x3) & (x1 | !x2 | x3) & (!x1 | x2 | x3) & (!x1 | x2 | !x3)";
const ANY_NUMBERS = "places and slack…";
const FIRST_NUMBERS = "places=4,slack=3";
/** The step at which a clause's places fill up. */
const CLAUSE_STEP = "3";
const ANY_CURVE = "any curve…";
/** Its second point alone decides the side. */
const FIRST_CURVE = "1, 0.7, 0.3";
/** The least time between two pages. A held key or a dragged point then makes one page and not dozens. */
const PAUSE_MS = 40;
const FILE_NAMES: Record<string, string> = { svg: "table.svg", tex: "handout.tex", json: "instance.json" };

const formula = find("#formula", HTMLTextAreaElement);
const examples = find("#examples", HTMLSelectElement);
const variant = find("#variant", HTMLSelectElement);
const exercise = find("#exercise", HTMLInputElement);
const remarks = find("#remarks", HTMLElement);
export const engine = new Engine();
/** The subject of the page on show, which a mistake leaves as it is. */
let shown: NamedSubject | undefined;
/** The latest subject that was asked for. */
let requested: NamedSubject | undefined;
/** The formula that the link has. */
let linkedFormula = FIGURE_1;

export function setUpTeach(): void {
  let typing: number | undefined;
  let lastUpdate = 0;
  const updateNow = (): void => {
    [typing, lastUpdate] = [undefined, performance.now()];
    void update(amendLink);
  };
  const updateSoon = (): void => {
    typing ??= setTimeout(updateNow, Math.max(0, lastUpdate + PAUSE_MS - performance.now()));
  };
  formula.disabled = false;
  formula.addEventListener("input", updateSoon);
  responseBox.addEventListener("input", updateSoon);
  numbersBox.addEventListener("input", updateSoon);
  variant.append(new Option(ANY_NUMBERS), new Option(ANY_CURVE));
  variant.addEventListener("change", () => update(advanceLink));
  exercise.addEventListener("change", () => update(advanceLink));

  examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
  examples.addEventListener("change", () => setFormula(EXAMPLES[examples.value] ?? formula.value));
  find("#random", HTMLButtonElement).addEventListener("click", async () => {
    const before = formula.value;
    const random = await once("randomFormula", Math.floor(Math.random() * 2 ** 32));
    // What was typed meanwhile is newer.
    if (formula.value === before) setFormula(random);
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-download]")) {
    button.addEventListener("click", () => save(button.dataset.download ?? ""));
  }
  document.addEventListener("keydown", passOnKey);
}

export function openLesson(link: Link): void {
  const numbers = link.variant?.includes("=") ? link.variant : undefined;
  let wanted = numbers === undefined ? (link.variant ?? "paper") : ANY_NUMBERS;
  if (link.response !== undefined) wanted = ANY_CURVE;
  numbersBox.value = numbers ?? FIRST_NUMBERS;
  responseBox.value = link.response ?? FIRST_CURVE;
  formula.value = link.formula ?? FIGURE_1;
  linkedFormula = formula.value;
  exercise.checked = ["1", "true"].includes(link.exercise ?? "");
  variant.value = wanted;
  const isKnown = variant.value === wanted;
  if (!isKnown) variant.value = "paper";
  goTo(link);
  // Going back a step must not make a new page, which would lose the answers to an exercise.
  if (isKnown && JSON.stringify(subjectInControls()) === JSON.stringify(requested)) return;
  void update(amendLink, isKnown ? [] : [`the link's variant "${wanted}" is unknown, so this is "paper"`]);
}

function setFormula(text: string): void {
  formula.value = text;
  void update(advanceLink);
}

/** A wrong pair brings a formula that shows it, at the step where the proof breaks. */
function pickPair({ name, counterexample, fewest, most }: Pair): void {
  numbersBox.value = name;
  if (counterexample !== null) formula.value = counterexample;
  const breakingStep = fewest === 0 && most === 3 ? "6" : "5";
  const place = { step: counterexample === null ? CLAUSE_STEP : breakingStep, valuation: undefined };
  goTo(place);
  void update((changes) => advanceLink({ ...changes, ...place }));
}

function subjectInControls(): NamedSubject {
  return {
    formula: formula.value,
    variant: variant.value === ANY_NUMBERS ? numbersBox.value : variant.value,
    response: variant.value === ANY_CURVE ? responseBox.value : undefined,
    exercise: exercise.checked,
    example: Object.keys(EXAMPLES).find((name) => EXAMPLES[name] === formula.value),
  };
}

async function update(writeLink: (changes: Link) => void, doubts: string[] = []): Promise<void> {
  const subject = subjectInControls();
  requested = subject;
  const isCurve = subject.response !== undefined;
  examples.value = subject.example ?? "";
  find("#curve", HTMLElement).hidden = !isCurve;
  exercise.disabled = isCurve;
  find("#numbers", HTMLElement).hidden = variant.value !== ANY_NUMBERS;
  if (variant.value === ANY_NUMBERS) {
    const isVariant = await showNumbers(pickPair);
    if (isVariant === undefined || requested !== subject) return;
    if (!isVariant) return withoutLesson("These numbers are no variant, so there is no lesson.");
  }
  if (isCurve) {
    const curve = await showCurve();
    if (curve === undefined || requested !== subject) return;
    if (curve === "refused") return withoutLesson("This is no curve, so there is no lesson.");
    if (curve.side !== "hard") {
      withoutLesson(whyNoReduction(curve));
      return writeLink(linkTo(subject));
    }
  }
  try {
    const { page, warnings } = await engine.call("lesson", subject);
    setShown(subject);
    writeLink(linkTo(subject));
    showLesson(page, setFormula);
    remark([...doubts, ...warnings].map((warning) => `warning: ${warning}`).join("\n"), "doubtful");
  } catch (error) {
    if (error instanceof Stopped) return;
    // A slip in a formula leaves its lesson on show, but the lesson for another curve would mislead.
    if (shown?.response !== subject.response) withoutLesson("There is no lesson for this curve and this formula.");
    remark(messageOf(error), "bad");
  }
}

function withoutLesson(why: string): void {
  engine.stop();
  setShown(undefined);
  showNoLesson(why);
  remark("", "");
}

function setShown(subject: NamedSubject | undefined): void {
  shown = subject;
  for (const button of document.querySelectorAll<HTMLButtonElement>("[data-download]")) {
    button.disabled = !subject || (button.dataset.download === "tex" && subject.response !== undefined);
  }
}

function linkTo(subject: Subject): Link {
  const place = subject.formula === linkedFormula ? {} : forgetValuation();
  linkedFormula = subject.formula;
  return {
    ...place,
    formula: subject.formula,
    variant: subject.response === undefined ? subject.variant : undefined,
    response: subject.response,
    exercise: subject.exercise ? "1" : undefined,
  };
}

function whyNoReduction({ side, level }: Classified): string {
  if (side === "rises") return "The theorem is about curves that never rise. For rates that do, see the variant “paper”.";
  const none = "There is no reduction from 3-SAT for this curve unless P = NP";
  const isConstant = level === null;
  if (isConstant) return `${none}. Try a curve that falls, such as “${FIRST_CURVE}”.`;
  return `${none}, as long as every lower bound is 0. Raise a point until its bar passes the dashed line.`;
}

function remark(text: string, tone: string): void {
  remarks.textContent = text;
  remarks.className = tone;
  formula.setAttribute("aria-invalid", String(tone === "bad"));
}

async function save(extension: string): Promise<void> {
  if (!shown) return;
  try {
    download(FILE_NAMES[extension] ?? extension, await once("document", shown, extension));
  } catch (error) {
    remark(messageOf(error), "doubtful");
  }
}
