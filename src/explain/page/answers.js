// Keeps a student's answers in the browser, for each instance on its own.
/* exported keptFor, keepFor */

const ANSWERS_KEY = "sat2mcap.exercises";
const KEPT_EXERCISES = 50;

/**
 * @typedef {object} Answers
 * @property {Record<string, string>} [typed] By the field's label.
 * @property {number[][]} [assigned] The columns of each row.
 * @property {boolean} [unsatisfiable]
 * @property {number} [position] Which of the page's formulas was open. The first one keeps this.
 */

/** @returns {[instance: string, answers: Answers][]} The latest last. */
function keptExercises() {
  try {
    const kept = JSON.parse(localStorage.getItem(ANSWERS_KEY) ?? "[]");
    return Array.isArray(kept) ? kept : [];
  } catch {
    return [];
  }
}

/**
 * However a formula is spaced or titled, its instance is the same.
 * @param {View} sheet
 */
function instanceOf({ columns, rows, discount }) {
  return JSON.stringify([columns.map(Object.values), rows.map(Object.values), discount]);
}

/**
 * @param {View} sheet
 * @returns {Answers}
 */
function keptFor(sheet) {
  return new Map(keptExercises()).get(instanceOf(sheet)) ?? {};
}

/**
 * Says whether the browser kept the changes.
 * @param {View} sheet
 * @param {Answers} changes
 */
function keepFor(sheet, changes) {
  const instance = instanceOf(sheet);
  const others = keptExercises().filter(([other]) => other !== instance);
  const exercises = [...others, [instance, { ...keptFor(sheet), ...changes }]];
  try {
    localStorage.setItem(ANSWERS_KEY, JSON.stringify(exercises.slice(-KEPT_EXERCISES)));
    return true;
  } catch {
    return false;
  }
}
