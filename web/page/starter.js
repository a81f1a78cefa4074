// Theorem 1 of Kim and Yoon. Change it, and see whether a hunt still passes it.
// Variables are 1, 2, ..., and a clause is three literals, such as [1, -2, 3].
// What you pass to console.log is shown with a failure.

/** @typedef {Record<string, string[]>} Assignment Each customer's campaigns. */

const PLACES = 4; // in each clause's campaign
const SLACK = 3; // customers who can fill a clause, all but one place

/**
 * The campaigns that each customer likes.
 * @param {number} variables
 * @param {number[][]} clauses
 */
function likes(variables, clauses) {
  /** @type {Assignment} */
  const liked = {};
  for (let i = 1; i <= variables; i++) {
    // A literal's customer likes its variable, and the clauses that it satisfies.
    liked[`u${i}`] = [`x${i}`];
    liked[`u${-i}`] = [`x${i}`];
  }
  clauses.forEach((clause, j) => {
    for (const literal of clause) liked[`u${literal}`].push(`C${j + 1}`);
    for (let k = 1; k <= SLACK; k++) liked[`s${j + 1}.${k}`] = [`C${j + 1}`];
  });
  return liked;
}

/**
 * The instance. It must reach its target exactly when the formula is satisfiable.
 * @param {number} variables
 * @param {number[][]} clauses
 */
function reduce(variables, clauses) {
  const campaigns = clauses.map((_, j) => ({ name: `C${j + 1}`, weight: 1, min: PLACES, max: PLACES }));
  for (let i = 1; i <= variables; i++) campaigns.push({ name: `x${i}`, weight: 1, min: 1, max: 1 });

  // Each campaign has a digit of its own. A plain number would round beyond 15 digits.
  const worth = Object.fromEntries(campaigns.map(({ name }, digit) => [name, 10n ** BigInt(digit)]));
  const customers = Object.entries(likes(variables, clauses)).map(([name, liked]) => ({
    name,
    preferences: Object.fromEntries(liked.map((campaign) => [campaign, worth[campaign]])),
    // It responds only if it gets exactly as many campaigns as it likes.
    response: { [liked.length]: 1 },
  }));

  // The target needs every place to pay.
  let target = 0n;
  for (const { name, max } of campaigns) target += BigInt(max) * worth[name];
  return { campaigns, customers, target };
}

/**
 * Optional: "satisfiable implies YES". A valid assignment for a model.
 * @param {number} variables
 * @param {number[][]} clauses
 * @param {number[]} model The true literals, such as [1, -2, 3].
 */
function encode(variables, clauses, model) {
  const liked = likes(variables, clauses);
  const assignment = Object.fromEntries(model.map((literal) => [`u${literal}`, liked[`u${literal}`]]));
  clauses.forEach((clause, j) => {
    const free = PLACES - clause.filter((literal) => model.includes(literal)).length;
    for (let k = 1; k <= Math.min(free, SLACK); k++) assignment[`s${j + 1}.${k}`] = [`C${j + 1}`];
  });
  return assignment;
}

/**
 * Optional: "YES implies satisfiable". A model for any valid assignment.
 * @param {number} variables
 * @param {number[][]} clauses
 * @param {Assignment} assignment
 */
function decode(variables, clauses, assignment) {
  const model = [];
  for (let i = 1; i <= variables; i++) model.push(assignment[`u${i}`].includes(`x${i}`) ? i : -i);
  return model;
}
