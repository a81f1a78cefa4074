// Folds the slack customers of each clause into one row when the table is too tall for its frame. Their buttons
// move into the first customer's cells, so every cell of the matrix can still be clicked or reached by keyboard.
/* exported offerFolding */

/**
 * @param {HTMLTableElement} table
 * @param {HTMLButtonElement[][][]} clauses For each clause and each of its slack customers, the buttons of its row.
 */
function offerFolding(table, clauses) {
  const [toggle, frame] = [document.getElementById("fold"), table.parentElement];
  const groups = clauses.filter((customers) => customers.length > 1).map(slackGroup);
  if (!toggle || !frame || groups.length === 0) return;
  let chosenByReader = false;

  /** @type {(folded: boolean) => void} */
  const setFolded = (folded) => {
    groups.forEach((foldGroup) => foldGroup(folded));
    table.classList.toggle("folded", folded);
    toggle.setAttribute("aria-pressed", String(folded));
  };
  const isTooTallUnfolded = () => {
    setFolded(false);
    // Counting the rows takes in those that only a later step shows.
    const height = table.tBodies[0].rows[0].getBoundingClientRect().height * table.rows.length;
    return height > parseFloat(getComputedStyle(frame).maxHeight);
  };
  const fitScreen = () => {
    if (chosenByReader) return;
    const focused = document.activeElement;
    // Laying out a large table only to measure it would take as long as all the rest. No row is under 14 pixels.
    setFolded(14 * table.rows.length > Math.max(innerHeight, 480) || isTooTallUnfolded());
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  };

  toggle.hidden = false;
  toggle.addEventListener("click", () => {
    chosenByReader = true;
    setFolded(!table.classList.contains("folded"));
  });
  window.addEventListener("resize", fitScreen);
  fitScreen();
}

/**
 * @param {HTMLButtonElement[][]} customers The buttons of each slack customer of one clause.
 * @returns {(folded: boolean) => void} The function that folds or unfolds them.
 */
function slackGroup(customers) {
  const cells = customers.map((buttons) => buttons.map((button) => /** @type {HTMLElement} */ (button.parentElement)));
  const [first, ...others] = cells.map((row) => /** @type {HTMLTableRowElement} */ (row[0].parentElement));
  const count = first.cells[0].appendChild(document.createElement("small"));

  return (folded) => {
    count.textContent = folded ? `× ${customers.length}` : "";
    first.classList.toggle("folded", folded);
    others.forEach((row) => (row.hidden = folded));
    customers.forEach((buttons, i) => buttons.forEach((button, j) => cells[folded ? 0 : i][j].append(button)));
  };
}
