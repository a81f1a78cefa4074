// The keyboard in a worksheet's table: the arrows move between cells, and Escape leaves for the fields below it.
/* exported moveBetweenCells */

/** @type {Record<string, [rows: number, columns: number] | undefined>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** @param {KeyboardEvent} event */
function moveBetweenCells(event) {
  const [control, move] = [event.target, MOVES[event.key]];
  // Where cells are marked, Tab would otherwise stop at each h and each bound on its way down.
  if (event.key === "Escape" || (event.key === "Tab" && !event.shiftKey && control instanceof HTMLButtonElement)) {
    event.preventDefault();
    (visibleControls(byId("fields"))[0] ?? byId("check")).focus();
  }
  if (!move || !(control instanceof HTMLElement) || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
  if (control instanceof HTMLInputElement && movesCaret(control, move[1])) return;
  event.preventDefault();

  const lines = [...byId("sheet").querySelectorAll("tr")].map(visibleControls).filter((line) => line.length > 0);
  const row = lines.findIndex((line) => line.includes(control));
  // The lines of the bounds have no field for h, so columns are counted from the right.
  const fromRight = lines[row].length - lines[row].indexOf(control) - move[1];
  const line = lines[row + move[0]] ?? [];
  line[line.length - fromRight]?.focus();
}

/**
 * @param {HTMLInputElement} input
 * @param {number} direction
 */
function movesCaret({ selectionStart, selectionEnd, value }, direction) {
  return direction < 0 ? selectionEnd !== 0 : direction > 0 && selectionStart !== value.length;
}

/** @param {Element} parent */
function visibleControls(parent) {
  const controls = /** @type {NodeListOf<HTMLElement>} */ (parent.querySelectorAll("input, button"));
  return [...controls].filter((control) => control.offsetParent !== null);
}
