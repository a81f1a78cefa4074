// The falling construction: its map from valuations to assignments, and which claim of its proof a matrix breaks.
/* exported fallingArgument */

/**
 * The parts of `View` in view.rs that the argument reads.
 * @typedef {object} FallingView
 * @property {{name: string, base: number}[]} columns
 * @property {{name: string, likes: number[]}[]} rows
 * @property {{column: number, rows: number[]}[]} variables
 * @property {{column: number, literals: {variable: number, positive: boolean}[]}[]} clauses
 * @property {number} news
 */
/** @typedef {Set<number>[]} Matrix The columns of each row. */
/** @typedef {[label: string, sentence: string]} Finding */
/** @typedef {{earned: number, limit: number}} Earnings What a customer earns, and its limit of 2 + c. */

/** @param {FallingView} view */
function fallingArgument({ columns, rows, variables, clauses, news }) {
  /** @type {(some: number[], joint: string) => string} */
  const names = (some, joint) => some.map((j) => columns[j].name).join(joint);
  /** @type {(chosen: Set<number>) => number[]} */
  const clausesHeld = (chosen) => clauses.map((clause) => clause.column).filter((j) => chosen.has(j));

  /** @type {(values: boolean[]) => Matrix} */
  function encode(values) {
    const matrix = rows.map(() => new Set([news]));
    const trueRows = variables.map((variable, v) => matrix[variable.rows[values[v] ? 0 : 1]].add(variable.column));
    for (const { column, literals } of clauses) {
      const first = literals.find((literal) => values[literal.variable] === literal.positive);
      if (first) trueRows[first.variable].add(column);
    }
    return matrix;
  }

  /** @type {(chosen: Set<number>, i: number) => Earnings} */
  function earningsOf(chosen, i) {
    const preferences = rows[i].likes.filter((j) => chosen.has(j)).reduce((sum, j) => sum + columns[j].base, 0);
    // Every preference is even, so half of their sum is exact.
    return { earned: chosen.size === 1 ? preferences : preferences / 2, limit: 2 + clausesHeld(chosen).length };
  }

  /** @type {(chosen: Set<number>, i: number, own: number) => Finding[]} */
  function customerFindings(chosen, i, own) {
    const { name, likes } = rows[i];
    const { earned, limit } = earningsOf(chosen, i);
    const held = clausesHeld(chosen);
    if (earned === limit) return [];
    if (held.length === 0) return [["Claim 2", `${name} earns ${earned}, and could earn 2 with news alone.`]];

    const disliked = held.filter((j) => !likes.includes(j));
    const lacking = [own, news].filter((j) => !chosen.has(j));
    const loss = `so it earns ${earned} and not ${limit}`;
    /** @type {Finding[]} */
    const findings = [];
    if (disliked.length > 0) findings.push(["Claim 3", `${name} has preference 0 for ${names(disliked, ", ")}, ${loss}.`]);
    if (lacking.length > 0) findings.push(["Claim 4", `${name} holds ${names(held, ", ")} without ${names(lacking, " or ")}, ${loss}.`]);
    return findings;
  }

  /** @type {(matrix: Matrix) => {fitness: bigint, earnings: Earnings[], properties: Finding[]}} */
  function judge(matrix) {
    /** @type {Finding[]} */
    const properties = [];
    for (const { column } of clauses) {
      const held = matrix.some((chosen) => chosen.has(column));
      if (!held) properties.push(["Claim 1", `nobody holds ${columns[column].name}, which costs 1.`]);
    }
    for (const { column, rows: rivals } of variables) {
      properties.push(...rivals.flatMap((i) => customerFindings(matrix[i], i, column)));
      if (rivals.every((i) => matrix[i].has(column))) {
        const both = rivals.map((i) => rows[i].name).join(" and ");
        properties.push(["Claim 5", `${both} both hold ${columns[column].name}, which has one place.`]);
      }
    }
    const earnings = matrix.map(earningsOf);
    return { fitness: BigInt(earnings.reduce((sum, { earned }) => sum + earned, 0)), earnings, properties };
  }

  return { encode, judge };
}
