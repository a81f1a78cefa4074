// The blank table of an exercise: a field for each number, and a button for each cell of the assignment.
/* exported Worksheet */

/**
 * @typedef {object} Field
 * @property {HTMLInputElement} input
 * @property {HTMLElement} key Where "Show the numbers" writes the answer.
 * @property {number} step The step that first asks for it.
 * @property {string} answer
 * @property {number} [row] For a preference, its customer.
 */

class Worksheet {
  /** @type {Field[]} The numbers of the instance. */
  fields = [];
  /** @type {HTMLElement[]} */
  rowHeadings = [];
  /** @type {HTMLElement[]} */
  columnHeadings = [];
  matrix = emptyMatrix();
  /** @type {HTMLElement[][]} By row and column. */
  #buttons = [];

  /** Replaces any earlier sheet with one for the view that is loaded. */
  constructor() {
    const [table, extras] = [byId("sheet"), byId("fields")];
    table.replaceChildren();
    extras.replaceChildren();
    this.#addHead(table);
    const body = element(table, "tbody");
    view.rows.forEach((row, i) => this.#addRow(body, row, i));
    const foot = element(table, "tfoot", "", fromStep(4));
    this.#addBounds(foot, "min");
    this.#addBounds(foot, "max");

    if (view.news !== null && view.rates) {
      const [first, later] = view.rates;
      this.#addField(addLabel(extras, "r(1) =", "2 3 4"), "r(1)", 2, first);
      this.#addField(addLabel(extras, "r(2), r(3), … =", "2 3 4"), "r(2) and beyond", 2, later);
    }
    this.#addField(addLabel(extras, "t =", "4 5"), "t", 4, String(target)).input.classList.add("long");
    this.fitness = addInput(addLabel(extras, "F =", "5"), "F");
    this.fitness.classList.add("long");
    const denial = addLabel(extras, "The formula is unsatisfiable", "5");
    this.unsatisfiable = /** @type {HTMLInputElement} */ (element(denial, "input", "", { type: "checkbox" }));
    this.values = view.variables.map(({ name }) => addInput(addLabel(extras, `${name} =`, "6"), `value of ${name}`));
    // The buttons are one tab stop.
    this.#buttons[0]?.[0].setAttribute("tabindex", "0");
  }

  /** @returns {Answers} */
  get answers() {
    const typed = textInputs().filter(({ value }) => value !== "").map((input) => [input.getAttribute("aria-label"), input.value]);
    return { typed: Object.fromEntries(typed), assigned: this.matrix.map((chosen) => [...chosen]), unsatisfiable: this.unsatisfiable.checked };
  }

  set answers({ typed = {}, assigned = [], unsatisfiable = false }) {
    for (const input of textInputs()) {
      const text = typed[input.getAttribute("aria-label") ?? ""] ?? "";
      if (input.value === text) continue;
      input.value = text;
      input.dispatchEvent(new Event("input"));
    }
    this.matrix = this.matrix.map((_, i) => new Set(assigned[i]));
    this.#buttons.forEach((line, i) => line.forEach((button, j) => button.setAttribute("aria-pressed", String(this.matrix[i].has(j)))));
    this.unsatisfiable.checked = unsatisfiable;
  }

  /** @param {HTMLElement} table */
  #addHead(table) {
    const line = element(element(table, "thead"), "tr");
    element(line, "th", "customer", { scope: "col" });
    if (view.news === null) element(line, "th", "responds at h", { scope: "col", ...fromStep(3) });
    this.columnHeadings = view.columns.map(({ name }, j) => element(line, "th", name, { scope: "col", ...fromStep(stepOfColumn(j)) }));
  }

  /**
   * @param {HTMLElement} body
   * @param {Row} row
   * @param {number} i
   */
  #addRow(body, row, i) {
    const rowStep = row.literal ? 2 : 3;
    const line = element(body, "tr", "", fromStep(rowStep));
    this.rowHeadings.push(element(line, "th", row.name, { scope: "row" }));
    element(this.rowHeadings[i], "small", row.literal);
    if (view.news === null) {
      this.#addField(element(line, "td", "", fromStep(3)), `h of ${row.name}`, 3, String(row.alpha ?? "any"));
    }
    this.#buttons[i] = view.columns.map((column, j) => {
      const name = `${row.name}, ${column.name}`;
      const cell = element(line, "td", "", { class: "cell", ...fromStep(stepOfColumn(j)) });
      const answer = row.likes.includes(j) ? String(worths[j]) : "0";
      const field = this.#addField(cell, `preference of ${name}`, Math.max(rowStep, stepOfColumn(j)), answer);
      field.row = i;
      const toggle = () => {
        if (!this.matrix[i].delete(j)) this.matrix[i].add(j);
        button.setAttribute("aria-pressed", String(this.matrix[i].has(j)));
      };
      const button = addButton(cell, "", toggle, { "aria-pressed": "false", tabindex: "-1" });
      const copyPreference = () => {
        const typed = field.input.value.trim() || "0";
        button.textContent = typed;
        button.setAttribute("aria-label", `assign ${name}, preference ${typed}`);
        button.classList.toggle("zero", typed === "0");
      };
      field.input.addEventListener("input", copyPreference);
      copyPreference();
      return button;
    });
  }

  /**
   * @param {HTMLElement} foot
   * @param {"min" | "max"} bound
   */
  #addBounds(foot, bound) {
    const line = element(foot, "tr");
    element(line, "th", bound, { scope: "row", colspan: view.news === null ? 2 : 1 });
    for (const column of view.columns) this.#addField(element(line, "td"), `${bound} of ${column.name}`, 4, String(column[bound]));
  }

  /**
   * @param {HTMLElement} parent
   * @param {string} label
   * @param {number} step
   * @param {string} answer
   */
  #addField(parent, label, step, answer) {
    /** @type {Field} */
    const field = { input: addInput(parent, label), key: element(parent, "span", "", { class: "key" }), step, answer };
    this.fields.push(field);
    return field;
  }
}

/** @param {number} column */
function stepOfColumn(column) {
  return column < view.clauses.length ? 3 : 2;
}

/**
 * The attribute that shows an element from this step on.
 * @param {number} first
 */
function fromStep(first) {
  return { "data-steps": [2, 3, 4, 5, 6].filter((step) => step >= first).join(" ") };
}

/** @type {(parent: HTMLElement, text: string, steps: string) => HTMLElement} */
function addLabel(parent, text, steps) {
  return element(parent, "label", `${text} `, { "data-steps": steps });
}

/** @type {(parent: HTMLElement, label: string) => HTMLInputElement} */
function addInput(parent, label) {
  const attributes = { type: "text", "aria-label": label, autocomplete: "off", autocapitalize: "off", spellcheck: false };
  const input = /** @type {HTMLInputElement} */ (element(parent, "input", "", attributes));
  // A field grows with its number, or 10000 and 1000000 would look the same on a phone.
  input.addEventListener("input", () => input.style.setProperty("--length", String(input.value.length)));
  return input;
}

function textInputs() {
  return [...byId("board").querySelectorAll("input")].filter((input) => input.type === "text");
}
