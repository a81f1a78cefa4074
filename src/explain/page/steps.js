// Turns the lesson's pages. An element with data-steps="2 3" is on show at those steps alone.
//
// The reader's place is a step and perhaps a valuation. The document sends "lesson-moved" when the reader changes it,
// and takes "lesson-go", so that the playground can keep the place in its link.
/* exported Steps */

/**
 * @typedef {object} Lesson
 * @property {(step: number) => void} onStep
 * @property {number} [variables] How many values a valuation has, if the lesson takes one.
 * @property {(values: boolean[] | undefined) => void} [onValuation] With no values, it goes back to its own.
 */

class Steps {
  static LAST = 7;
  /** A presenter's remote sends Page Up and Page Down. */
  static TURNS = new Map([["ArrowLeft", -1], ["PageUp", -1], ["ArrowRight", 1], ["PageDown", 1]]);

  current = 0;
  /** @type {string | undefined} A digit for each variable, once the reader has picked a valuation. */
  #valuation;
  #lesson;

  /** @param {Lesson} lesson */
  constructor(lesson) {
    this.#lesson = lesson;
  }

  /** Wires up the controls, and shows the place that the address names. */
  start() {
    byId("previous").addEventListener("click", () => this.#turnTo(this.current - 1));
    byId("next").addEventListener("click", () => this.#turnTo(this.current + 1));
    byId("theme").addEventListener("click", switchTheme);
    document.querySelectorAll("[data-step]").forEach((button, step) => {
      button.addEventListener("click", () => this.#turnTo(step));
    });
    document.addEventListener("keydown", (event) => this.#onKey(event));
    document.addEventListener("click", releaseCell);
    offerUnsatisfiable();
    document.addEventListener("lesson-go", (event) => this.#goTo(/** @type {CustomEvent<Place>} */ (event).detail));
    this.draw();
    keepAddress((place) => this.#goTo(place));
  }

  /** @param {boolean[] | undefined} values What the reader has picked. */
  noteValuation(values) {
    this.#valuation = values?.map(Number).join("");
    this.#announce();
  }

  draw() {
    const step = String(this.current);
    document.body.dataset.at = step;
    for (const part of document.querySelectorAll("[data-steps]")) {
      part.toggleAttribute("hidden", !part.getAttribute("data-steps")?.includes(step));
    }
    document.querySelectorAll("[data-step]").forEach((button, own) => {
      if (own === this.current) button.setAttribute("aria-current", "step");
      else button.removeAttribute("aria-current");
    });
    byId("previous").setAttribute("aria-disabled", String(this.current === 0));
    byId("next").setAttribute("aria-disabled", String(this.current === Steps.LAST));
    this.#lesson.onStep(this.current);
  }

  /** @param {number} step */
  #turnTo(step) {
    if (step === this.current || step < 0 || step > Steps.LAST) return;
    this.current = step;
    this.draw();
    window.scrollTo(0, 0);
    byId("panel").scrollTo(0, 0);
    this.#announce();
  }

  /** @param {Place} place */
  #goTo({ step = "0", valuation }) {
    const { variables, onValuation } = this.#lesson;
    const doubts = [];
    const isStep = /^\d$/.test(step) && Number(step) <= Steps.LAST;
    if (!isStep) doubts.push(`The link's step is not one from 0 to ${Steps.LAST}, so this is the first.`);
    const fits = valuation !== undefined && /^[01]*$/.test(valuation) && valuation.length === variables;
    if (valuation && onValuation && !fits) {
      doubts.push(`The link's valuation is left out: it needs a 0 or a 1 for each variable, and there are ${variables}.`);
    }
    Object.assign(byId("notice"), { textContent: doubts.join(" "), hidden: doubts.length === 0 });

    const wanted = fits ? valuation : undefined;
    if (wanted !== this.#valuation) onValuation?.(wanted?.split("").map((digit) => digit === "1"));
    this.#valuation = wanted;
    this.current = isStep ? Number(step) : 0;
    this.draw();
  }

  #announce() {
    byId("notice").hidden = true;
    const detail = { step: String(this.current), valuation: this.#valuation };
    document.dispatchEvent(new CustomEvent("lesson-moved", { detail }));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const turn = Steps.TURNS.get(event.key);
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
    if (!turn || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
    if (isTyping && event.key.startsWith("Arrow")) return;
    event.preventDefault();
    this.#turnTo(this.current + turn);
  }
}

/**
 * The arrow keys move within a table that has the focus. After a click with a pointer they should still turn the page,
 * except in the worksheet of an exercise.
 * @param {MouseEvent} event
 */
function releaseCell(event) {
  const focused = document.activeElement;
  if (event.detail > 0 && focused instanceof HTMLButtonElement && focused.closest("table:not(#sheet)")) focused.blur();
}

/** Only the playground, which holds the page in `srcdoc`, can reduce another formula. */
function offerUnsatisfiable() {
  const formula = document.getElementById("unsatisfiable")?.textContent;
  if (!formula || location.protocol !== "about:") return;
  addButton(byId("onward"), "Try it", () => document.dispatchEvent(new CustomEvent("lesson-formula", { detail: formula })));
}

function switchTheme() {
  const style = document.documentElement.style;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}
