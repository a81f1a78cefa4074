// The page of an exercise: its formula, its worksheet, and the buttons that check it, give a hint or start afresh.

class Exercise {
  /** @type {Sheet[]} The formula that was set, and then the spares. */
  #sheets = pageData();
  #position = this.#keptPosition();
  #worksheet = this.#open();
  #steps = new Steps({ onStep: () => this.#clearHelp() });

  start() {
    byId("check").addEventListener("click", () => this.#check());
    byId("hint").addEventListener("click", () => this.#showHint(byId("hints").hidden));
    byId("reveal").addEventListener("click", () => this.#reveal(!document.body.classList.contains("revealed")));
    byId("another").addEventListener("click", () => this.#openAnother());
    byId("earlier").addEventListener("click", () => this.#turnTo(this.#position - 1));
    byId("wipe").addEventListener("click", () => this.#wipe());
    byId("sheet").addEventListener("keydown", moveBetweenCells);
    byId("board").addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target instanceof HTMLInputElement) this.#check();
    });
    // A verdict is about the sheet as it was checked. Only the marks on other fields still hold after a change.
    byId("board").addEventListener("input", (event) => this.#outdate(event));
    byId("sheet").addEventListener("click", (event) => event.target instanceof HTMLButtonElement && this.#outdate(event));
    this.#steps.start();
  }

  /** In the playground, the link says which formula is open. */
  #keptPosition() {
    const { position = 0 } = location.protocol === "about:" ? {} : keptFor(this.#sheets[0]);
    return position in this.#sheets ? position : 0;
  }

  #open() {
    load(this.#sheets[this.#position]);
    document.querySelectorAll(".title").forEach((title) => (title.textContent = view.title));
    byId("changes").textContent = view.changes;
    const formula = byId("formula");
    formula.replaceChildren();
    view.clauses.forEach((clause, position) => {
      if (position > 0) element(formula, "span", "∧");
      const box = element(formula, "span", "", { class: "clause" });
      element(box, "span", view.columns[clause.column].name, { class: "name" });
      box.append(` ${clause.literals.map((literal) => literal.text).join(" ∨ ")}`);
    });
    byId("earlier").hidden = this.#position === 0;
    byId("any-hint").classList.toggle("needless", view.news !== null);
    const worksheet = new Worksheet();
    worksheet.answers = keptFor(view);
    return worksheet;
  }

  #openAnother() {
    const position = (this.#position + 1) % this.#sheets.length;
    const clauses = this.#sheets[position].clauses.map(({ literals }) => `(${literals.map(({ text }) => text).join(" | ")})`);
    // The playground takes the formula over, so that its box, its link and its downloads follow.
    const offer = new CustomEvent("lesson-formula", { detail: clauses.join(" & ").replaceAll("¬", "!"), cancelable: true });
    if (document.dispatchEvent(offer)) this.#turnTo(position);
  }

  /** @param {number} position */
  #turnTo(position) {
    this.#position = position;
    keepFor(this.#sheets[0], { position });
    this.#worksheet = this.#open();
    this.#steps.draw();
  }

  #wipe() {
    if (!confirm("Clear your answers for this formula?")) return;
    this.#worksheet.answers = {};
    this.#keep();
    this.#clearHelp();
  }

  #keep() {
    if (!keepFor(view, this.#worksheet.answers)) byId("keeping").textContent = "This browser does not keep your answers.";
  }

  #check() {
    const [sheet, step, { satisfiable }] = [this.#worksheet, this.#steps.current, this.#sheets[this.#position]];
    this.#reveal(false);
    this.#clearMarks();
    let marks;
    if (step === 5) marks = markAssignment(sheet, satisfiable);
    else if (step === 6) marks = markValuation(sheet);
    else marks = markNumbers(sheet, step);
    byId("marks").textContent = `${marks.isRight ? "✓" : "✗"} ${marks.words}`;
    byId("marks").className = marks.isRight ? "good" : "bad";
  }

  /** @param {Event} event */
  #outdate({ target: changed }) {
    if (changed instanceof Element) changed.removeAttribute("aria-invalid");
    byId("marks").textContent = "";
    this.#keep();
  }

  #clearMarks() {
    document.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
    document.querySelectorAll(".faulty").forEach((heading) => heading.classList.remove("faulty"));
    byId("marks").textContent = "";
  }

  #clearHelp() {
    this.#clearMarks();
    this.#showHint(false);
    this.#reveal(false);
  }

  /** @param {boolean} isShown */
  #showHint(isShown) {
    byId("hints").hidden = !isShown;
    byId("hint").setAttribute("aria-pressed", String(isShown));
  }

  /** @param {boolean} isShown */
  #reveal(isShown) {
    for (const { key, answer } of this.#worksheet.fields) key.textContent = isShown ? answer : "";
    document.body.classList.toggle("revealed", isShown);
    byId("reveal").setAttribute("aria-pressed", String(isShown));
  }
}

setUpShop();
new Exercise().start();
