// Teach: the lesson page follows the formula.

import { responseBox, showCurve } from "./curve";
import { download, find, messageOf } from "./dom";
import { Engine, Stopped, once } from "./engine";
import { readLink, writeLink } from "./link";
import type { Subject } from "./protocol";
import { showPage, showWords } from "./stage";

/** The files of cnf/ by name, from web/bundle.mjs. */
declare const EXAMPLES: Record<string, string>;

const FIGURE_1 = "(x1 | x2 | x3) & (x1 | !x2 | x3) & (!x1 | x2 | x3) & (!x1 | x2 | !x3)";
const ANY_CURVE = "any curve…";
/** Its second point alone decides the side. */
const FIRST_CURVE = "1, 0.7, 0.3";
/** A held key or a dragged point then makes one page and not dozens. */
const PAUSE_MS = 40;
const NO_REDUCTION = {
  easy: "There is no reduction from 3-SAT for this curve unless P = NP, or there are lower bounds. Raise a point until its bar passes the dashed line.",
  rises: "The theorem is about curves that never rise. For rates that do, see the variant “paper”.",
};
const FILE_NAMES: Record<string, string> = { svg: "table.svg", tex: "handout.tex", json: "instance.json" };

const formula = find("#formula", HTMLTextAreaElement);
const variant = find("#variant", HTMLSelectElement);
const exercise = find("#exercise", HTMLInputElement);
const remarks = find("#remarks", HTMLElement);
const stage = find("#lesson", HTMLElement);
export const engine = new Engine();
/** The subject of the page on show, which a mistake leaves as it is. */
let shown: Subject | undefined;

export function setUpTeach(onLink: () => void): void {
  let typing: number | undefined;
  const updateSoon = (): void => {
    typing ??= setTimeout(() => {
      typing = undefined;
      void update();
    }, PAUSE_MS);
  };
  formula.addEventListener("input", updateSoon);
  responseBox.addEventListener("input", updateSoon);
  variant.append(new Option(ANY_CURVE));
  variant.addEventListener("change", () => update());
  exercise.addEventListener("change", () => update());

  const examples = find("#examples", HTMLSelectElement);
  examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
  examples.addEventListener("change", () => setFormula(EXAMPLES[examples.value] ?? formula.value));
  formula.addEventListener("input", () => (examples.value = ""));
  find("#random", HTMLButtonElement).addEventListener("click", async () => {
    examples.value = "";
    setFormula(await once("randomFormula", Math.floor(Math.random() * 2 ** 32)));
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-download]")) {
    button.addEventListener("click", () => save(button.dataset.download ?? ""));
  }
  document.addEventListener("keydown", passOnKey);
  addEventListener("hashchange", () => {
    onLink();
    openLink();
  });
  openLink();
}

function openLink(): void {
  const link = readLink();
  const wanted = link.has("response") ? ANY_CURVE : (link.get("variant") ?? "paper");
  responseBox.value = link.get("response") ?? FIRST_CURVE;
  formula.value = link.get("formula") ?? FIGURE_1;
  exercise.checked = ["1", "true"].includes(link.get("exercise") ?? "");
  variant.value = wanted;
  const isKnown = variant.value === wanted;
  if (!isKnown) variant.value = "paper";
  void update(isKnown ? [] : [`the link's variant "${wanted}" is unknown, so this is "paper"`]);
}

function setFormula(text: string): void {
  formula.value = text;
  void update();
}

async function update(doubts: string[] = []): Promise<void> {
  const isCurve = variant.value === ANY_CURVE;
  const reduction = isCurve ? { response: responseBox.value } : { variant: variant.value };
  const subject = { formula: formula.value, variant: variant.value, exercise: exercise.checked, ...reduction };
  const link = (): void => writeLink({ formula: subject.formula, ...reduction, ...(subject.exercise && { exercise: "1" }) });
  find("#curve", HTMLElement).hidden = !isCurve;
  exercise.disabled = find("[data-download=tex]", HTMLButtonElement).disabled = isCurve;
  const side = isCurve ? await showCurve() : "hard";
  if (side === undefined) return;
  if (side !== "hard") {
    engine.stop();
    shown = undefined;
    showWords(stage, NO_REDUCTION[side]);
    remark("", "");
    return link();
  }
  try {
    const { page, warnings } = await engine.call("lesson", subject);
    shown = subject;
    showPage(stage, "The lesson", page);
    remark([...doubts, ...warnings].map((warning) => `warning: ${warning}`).join("\n"), "doubtful");
    link();
  } catch (error) {
    if (!(error instanceof Stopped)) remark(messageOf(error), "bad");
  }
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

/** A presenter's remote turns the lesson's pages, wherever the focus is. The arrows do where nothing else needs them. */
function passOnKey(event: KeyboardEvent): void {
  const isFree = event.key.startsWith("Page") || (event.target === document.body && event.key.startsWith("Arrow"));
  const lesson = stage.querySelector("iframe")?.contentDocument;
  if (!isFree || !lesson || !stage.offsetParent) return;
  if (!lesson.dispatchEvent(new KeyboardEvent("keydown", event))) event.preventDefault();
}
