// The page's state, and the controls that change it.

const sections = [...document.querySelectorAll("#story section")];
const state = { step: 1, matrix: emptyMatrix(), values: [], encoded: false };

document.querySelector("main").classList.add(view.columns.length > 14 ? "large" : "small");
const drawMatrix = buildMatrix((i, j) => {
  if (!state.matrix[i].delete(j)) state.matrix[i].add(j);
  play(state.matrix, false);
});
const drawFormula = buildFormula((v) => play(encode(state.values.map((value, other) => value !== (other === v))), true));
const drawGraph = buildGraph();
part(document.getElementById("target"), { step: STEP.bounds }).classList.add("answer");

function show(matrix, encoded) {
  Object.assign(state, { matrix, encoded, values: decode(matrix) });
  const assessment = assess(matrix);
  const differs = (columns, i) => columns.length !== matrix[i].size || !columns.every((j) => matrix[i].has(j));
  document.body.classList.toggle("changed", view.answer?.attempt.rows.some(differs) ?? false);
  drawMatrix(matrix, assessment);
  drawFormula(state.values);
  drawGraph(matrix);
  drawResult(state, assessment);
}

// Playing needs the whole instance, so it skips ahead to the direction of the proof that is being played.
function play(matrix, encoded) {
  document.body.classList.remove("blank");
  show(matrix, encoded);
  if (state.step < STEP.forward) goTo(encoded ? STEP.forward : STEP.backward);
}

function reset() {
  const attempt = view.answer?.attempt;
  show(attempt ? attempt.rows.map((columns) => new Set(columns)) : emptyMatrix(), attempt?.encoded ?? false);
}

function goTo(step) {
  state.step = Math.min(Math.max(step, 1), sections.length);
  sections.forEach((section, index) => (section.hidden = index + 1 !== state.step));
  for (const button of document.querySelectorAll("[data-step]")) {
    if (Number(button.dataset.step) === state.step) button.setAttribute("aria-current", "step");
    else button.removeAttribute("aria-current");
  }
  document.getElementById("previous").setAttribute("aria-disabled", state.step === 1);
  document.getElementById("next").setAttribute("aria-disabled", state.step === sections.length);
  document.body.classList.toggle("playing", state.step >= STEP.forward);
  parts.forEach(({ node, step }) => node.classList.toggle("unbuilt", step > state.step));
}

function switchTheme() {
  const style = document.documentElement.style;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

const actions = {
  previous: () => goTo(state.step - 1),
  next: () => goTo(state.step + 1),
  theme: switchTheme,
  reset,
  clear: () => show(emptyMatrix(), false),
  reveal: () => document.body.classList.toggle("blank"),
};
Object.entries(actions).forEach(([id, action]) => document.getElementById(id)?.addEventListener("click", action));
document.querySelectorAll("[data-step]").forEach((button) => button.addEventListener("click", () => goTo(Number(button.dataset.step))));
document.addEventListener("keydown", (event) => {
  // A presenter's remote sends Page Up and Page Down.
  const action = { ArrowLeft: actions.previous, PageUp: actions.previous, ArrowRight: actions.next, PageDown: actions.next }[event.key];
  if (!action || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  action();
});

document.body.classList.toggle("blank", view.exercise);
reset();
goTo(Number(location.hash.slice(1)) || 1);
