// Judges the assignment that a student has marked, and the valuation read from it. A tick is for that work alone, so
// under a broken variant the right work earns one even where the proof then fails.
/* exported markAssignment, markValuation */

/**
 * Whether the proof builds this matrix from some valuation. It leaves open which slack customers fill a clause, and
 * under the falling construction which true literal holds it.
 * @param {Matrix} matrix
 */
function followsTheProof(matrix) {
  const values = decode(matrix);
  if (view.news !== null) return isSameButForHolders(matrix, encode(values), values);
  // Under `swapped-literals`, the clauses of a literal are not those that its customer likes. Either reading is fair.
  const byLikes = emptyMatrix();
  view.variables.forEach(({ rows }, v) => (byLikes[rows[values[v] ? 0 : 1]] = new Set(view.rows[rows[values[v] ? 0 : 1]].likes)));
  const hasLiteralsOf = (/** @type {Matrix} */ wanted) => view.variables.every(({ rows }) => rows.every((i) => isSameRow(matrix[i], wanted[i])));
  return [encode(values), byLikes].some(hasLiteralsOf) && view.clauses.every((clause) => isFilledUp(matrix, clause));
}

/** @type {(one: Set<number>, other: Set<number>) => boolean} */
function isSameRow(one, other) {
  return one.size === other.size && [...one].every((j) => other.has(j));
}

/**
 * Whether the clause's slack customers take as many of its free places as they can, and nothing else.
 * @param {Matrix} matrix
 * @param {Clause} clause
 */
function isFilledUp(matrix, { column, slack_rows: slack }) {
  const literals = matrix.filter((chosen, i) => chosen.has(column) && !slack.includes(i)).length;
  const serving = slack.filter((i) => matrix[i].size > 0);
  const needed = Math.min(slack.length, Math.max(0, view.columns[column].max - literals));
  return serving.length === needed && serving.every((i) => isSameRow(matrix[i], new Set([column])));
}

/** @type {(matrix: Matrix, wanted: Matrix, values: boolean[]) => boolean} */
function isSameButForHolders(matrix, wanted, values) {
  /** @type {(rows: Matrix, column: number) => number[]} */
  const holders = (rows, column) => rows.flatMap((chosen, i) => (chosen.has(column) ? [i] : []));
  return view.columns.every((_, column) => {
    const [given, expected] = [holders(matrix, column), holders(wanted, column)];
    const trueLiterals = view.clauses[column]?.literals.filter(({ variable, positive }) => values[variable] === positive);
    const allowed = trueLiterals?.map(rowOf) ?? expected;
    return given.length === expected.length && given.every((i) => allowed.includes(i));
  });
}

/**
 * @param {Worksheet} sheet
 * @param {boolean} satisfiable
 * @returns {Marks}
 */
function markAssignment(sheet, satisfiable) {
  const { matrix } = sheet;
  if (sheet.unsatisfiable.checked && satisfiable) return { isRight: false, words: "Some valuation does satisfy it." };
  if (matrix.every((chosen) => chosen.size === 0) && view.rows.length > 0) {
    return { isRight: false, words: "Nothing is assigned yet. Take a valuation, and click the cells of its assignment." };
  }
  const assessment = assess(matrix);
  const satisfies = falseClauses(decode(matrix)).length === 0;
  // Under the falling construction, a valid assignment need not be the proof's own.
  if (!followsTheProof(matrix) && !(assessment.valid && satisfies && view.news !== null)) {
    return { isRight: false, words: `No valuation gives that assignment. ${markFaults(sheet, assessment)}` };
  }
  if (!satisfies && !sheet.unsatisfiable.checked) {
    return { isRight: false, words: "Your valuation leaves a clause false. Find one that does not, or say that the formula is unsatisfiable." };
  }
  if (!markInput(sheet.fitness, String(assessment.fitness))) {
    return { isRight: false, words: "That is your valuation's assignment, but F is still to be added up rightly." };
  }
  return { isRight: true, words: `That is your valuation's assignment, and its F. ${whatItShows(satisfies, assessment)}` };
}

/**
 * @param {boolean} satisfies
 * @param {Assessment} assessment
 */
function whatItShows(satisfies, { valid, counts }) {
  if (satisfies) return valid ? "It is valid." : "The valuation satisfies the formula, yet it is not valid: this variant fails here.";
  if (valid) return "No valuation satisfies the formula, yet it is valid: this variant fails here.";
  const short = view.clauses.filter(({ column }) => counts[column] < view.columns[column].max);
  const names = listOf(short.map(({ column }) => view.columns[column].name));
  return `No valuation satisfies the formula, and ${short.length > 0 ? `yours leaves ${names} short` : "yours gives no valid assignment"}.`;
}

/**
 * Marks the campaigns with the wrong count and the customers who earn less than they should, and says how many.
 * @param {Worksheet} sheet
 * @param {Assessment} assessment
 */
function markFaults({ matrix, rowHeadings, columnHeadings }, { counts, earnings }) {
  const wanted = assess(encode(decode(matrix))).counts;
  const campaigns = columnHeadings.filter((_, j) => counts[j] !== wanted[j]);
  const customers = rowHeadings.filter((_, i) => {
    if (earnings) return earnings[i].earned < earnings[i].limit;
    const [row, chosen] = [view.rows[i], matrix[i]];
    return chosen.size > 0 && !isSameRow(chosen, new Set(row.likes));
  });
  for (const heading of [...campaigns, ...customers]) heading.classList.add("faulty");

  const faults = [];
  if (campaigns.length > 0) faults.push(`${countOf(campaigns.length, "campaign")} with the wrong count`);
  if (customers.length > 0) faults.push(`${countOf(customers.length, "customer")} with the wrong campaigns`);
  return faults.length > 0 ? `Look again at what is marked: ${listOf(faults)}.` : "Press Hint for the rule.";
}

/**
 * @param {Worksheet} sheet
 * @returns {Marks}
 */
function markValuation(sheet) {
  const { valid } = assess(sheet.matrix);
  if (!valid && !followsTheProof(sheet.matrix)) return { isRight: false, words: "Mark an assignment first. Step 5 checks it." };
  const values = decode(sheet.matrix);
  const wrong = sheet.values.filter((input, v) => !markInput(input, values[v] ? "1" : "0"));
  if (wrong.length > 0) return { isRight: false, words: `Look again at ${countOf(wrong.length, "value")}. Write 1 for true and 0 for false.` };
  if (!valid) return { isRight: true, words: "That is its valuation. The assignment is not valid, so the proof promises nothing about it." };
  const outcome = falseClauses(values).length === 0 ? "it satisfies the formula" : "it leaves a clause false: this variant fails here";
  return { isRight: true, words: `That is its valuation, and ${outcome}.` };
}
