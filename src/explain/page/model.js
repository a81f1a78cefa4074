// The instance and the proof's two maps. F and t are BigInts, so they are exact at any size.

let view, worths, falling, target;

function load(data) {
  view = data;
  worths = view.columns.map((column) => BigInt(column.base) ** BigInt(column.exponent));
  falling = view.news === null ? null : fallingArgument(view);
  target = view.columns.reduce((sum, column, j) => sum + BigInt(column.max) * worths[j], 0n) - BigInt(view.discount);
}

const isTrue = (literal, values) => values[literal.variable] === literal.positive;
const rowOf = (literal) => view.variables[literal.variable].rows[literal.positive ? 0 : 1];
const responds = (row, size) => size > 0 && (row.alpha === null || row.alpha === size);
const emptyMatrix = () => view.rows.map(() => new Set());
const falseClauses = (values) => view.clauses.filter((clause) => !clause.literals.some((literal) => isTrue(literal, values)));

// A matrix is a set of columns for each row.
function encode(values) {
  if (falling) return falling.encode(values);
  const matrix = emptyMatrix();
  view.variables.forEach((variable, v) => matrix[variable.rows[values[v] ? 0 : 1]].add(variable.column));
  for (const clause of view.clauses) {
    const literalRows = clause.literals.filter((literal) => isTrue(literal, values)).map(rowOf);
    const free = Math.max(0, view.columns[clause.column].max - literalRows.length);
    const rows = [...literalRows, ...clause.slack_rows.slice(0, free)];
    rows.forEach((i) => matrix[i].add(clause.column));
  }
  return matrix;
}

const decode = (matrix) => view.variables.map((variable) => matrix[variable.rows[0]].has(variable.column));

// The counts, the fitness, and each broken bound and property as a label and a sentence.
function assess(matrix) {
  const counts = view.columns.map((_, j) => matrix.filter((chosen) => chosen.has(j)).length);
  const names = (columns) => columns.map((j) => view.columns[j].name).join(", ");
  const bounds = view.columns.flatMap(({ name, min, max }, j) => {
    if (counts[j] < min) return [["Lower bound", `${name} has ${counts[j]} and needs ${min}.`]];
    return counts[j] > max ? [["Upper bound", `${name} has ${counts[j]} and allows ${max}.`]] : [];
  });
  if (falling) {
    const judged = falling.judge(matrix);
    return { ...judged, counts, bounds, valid: bounds.length === 0 && judged.fitness >= target };
  }
  const properties = [];
  let fitness = 0n;
  view.rows.forEach((row, i) => {
    const chosen = [...matrix[i]];
    if (chosen.length === 0) return;
    const zeros = chosen.filter((j) => !row.likes.includes(j));
    const missing = row.likes.filter((j) => !matrix[i].has(j));
    if (zeros.length > 0) properties.push(["Property 1", `${row.name} has preference 0 for ${names(zeros)}, so a place is wasted.`]);
    if (responds(row, chosen.length)) {
      fitness += chosen.reduce((sum, j) => (zeros.includes(j) ? sum : sum + worths[j]), 0n);
    } else {
      properties.push(["Property 2", `${row.name} responds only at h = ${row.alpha} but has h = ${chosen.length}, so it earns nothing.`]);
    }
    if (missing.length > 0) properties.push(["Property 3", `${row.name} gets some campaigns but not ${names(missing)}, which it likes.`]);
  });
  return { counts, fitness, bounds, properties, valid: bounds.length === 0 && fitness >= target };
}

// Everything that can light up or appear later, with its row, its column and the step that builds it.
const parts = [];
const STEP = { variables: 2, clauses: 3, bounds: 4, forward: 5, backward: 6 };
const rowStep = (i) => (view.rows[i].literal ? STEP.variables : STEP.clauses);
const columnStep = (j) => (j < view.clauses.length ? STEP.clauses : STEP.variables);

function part(node, { row, column, step }) {
  const built = Math.max(row === undefined ? 0 : rowStep(row), column === undefined ? 0 : columnStep(column));
  parts.push({ node, row, column, step: step ?? built });
  return node;
}

// Lights up rows and columns while `node` is hovered over or focused.
function lights(node, rows, columns, edgesOf = { rows, columns }) {
  const set = (on) => (event) => {
    event.stopPropagation();
    for (const { node, row, column } of parts) {
      const scope = node.tagName === "line" ? edgesOf : { rows, columns };
      node.classList.toggle("lit", on && (scope.rows.includes(row) || scope.columns.includes(column)));
    }
  };
  ["mouseover", "focusin"].forEach((name) => node.addEventListener(name, set(true)));
  ["mouseout", "focusout"].forEach((name) => node.addEventListener(name, set(false)));
}
