// The table of customers by campaigns. Returns the function that redraws it.

function buildMatrix(onCell) {
  const table = document.getElementById("matrix");
  const powers = worths.some((worth) => worth >= 10n ** 8n);
  const edge = (j) => (j === 0 || j === view.clauses.length || j === view.news ? "edge" : "");

  const head = element(element(table, "thead"), "tr");
  element(head, "th", "customer", { scope: "col" });
  part(element(head, "th", view.response_heading, { scope: "col", class: "response" }), { step: STEP.clauses });
  view.columns.forEach((column, j) => {
    lights(part(element(head, "th", column.name, { scope: "col", class: edge(j) }), { column: j }), [], [j]);
  });

  if (falling) element(head, "th", "earns", { scope: "col", class: "edge play earnings", title: "What the customer earns, of its limit 2 + c" });

  const body = element(table, "tbody");
  const responses = [];
  const buttons = view.rows.map((row, i) => {
    const line = part(element(body, "tr", "", { class: i + 1 === 2 * view.variables.length ? "last" : "" }), { step: rowStep(i) });
    const name = part(element(line, "th", row.name, { scope: "row" }), { row: i });
    element(name, "small", row.literal);
    lights(name, [i], []);
    responses.push(part(element(line, "td", row.response), { row: i, step: STEP.clauses }));
    return view.columns.map((column, j) => {
      const liked = row.likes.includes(j);
      const cell = part(element(line, "td", "", { class: `cell ${liked ? "" : "zero"} ${edge(j)}` }), { row: i, column: j });
      const raised = liked && powers && column.exponent > 1;
      const button = element(cell, "button", raised ? column.base : liked ? worths[j] : "0", {
        type: "button",
        tabindex: i === 0 && j === view.clauses.length ? 0 : -1,
        "data-row": i,
        "data-column": j,
        "aria-label": `${row.name}, ${column.name}, preference ${liked ? worths[j] : 0}`,
      });
      if (raised) element(button, "sup", column.exponent);
      else if (liked && column.exponent > 1) Object.assign(button.dataset, { base: column.base, exponent: column.exponent });
      button.addEventListener("click", () => onCell(i, j));
      return button;
    });
  });

  const earned = falling ? [...body.rows].map((line) => element(line, "td", "", { class: "edge play earnings" })) : [];

  // The table is one tab stop, and inside it the arrow keys move between cells and not between steps.
  body.addEventListener("keydown", (event) => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (event.key === "Escape") document.getElementById("next").focus();
    if (!move) return;
    event.preventDefault();
    let [i, j] = [Number(event.target.dataset.row), Number(event.target.dataset.column)];
    let next;
    do next = buttons[(i += move[0])]?.[(j += move[1])];
    while (next && !next.offsetParent);
    if (!next) return;
    body.querySelector("[tabindex='0']").tabIndex = -1;
    next.tabIndex = 0;
    next.focus();
  });

  const foot = element(table, "tfoot");
  const footLine = (label, text, attributes) => {
    const line = element(foot, "tr", "", attributes);
    element(line, "th", label, { scope: "row" });
    part(element(line, "td", "", { class: "response" }), { step: STEP.clauses });
    const cells = view.columns.map((column, j) => part(element(line, "td", text(column), { class: edge(j) }), { column: j }));
    if (falling) element(line, "td", "", { class: "edge play earnings" });
    return cells;
  };
  footLine("bounds", ({ min, max }) => (min === max ? `= ${max}` : min === 0 ? `≤ ${max}` : `${min} to ${max}`));
  const totals = footLine("count", () => "", { class: "play", id: "counts" });
  offerFolding(table, view.clauses.map((clause) => clause.slack_rows.map((i) => buttons[i])));

  return (matrix, { counts, earnings }) => {
    earned.forEach((cell, i) => {
      cell.textContent = `${earnings[i].earned} of ${earnings[i].limit}`;
      cell.classList.toggle("broken", earnings[i].earned < earnings[i].limit);
    });
    view.rows.forEach((row, i) => {
      const silent = matrix[i].size > 0 && !responds(row, matrix[i].size);
      responses[i].classList.toggle("broken", silent);
      buttons[i].forEach((button, j) => {
        button.setAttribute("aria-pressed", matrix[i].has(j));
        button.classList.toggle("wasted", silent || !row.likes.includes(j));
      });
    });
    view.columns.forEach(({ min, max }, j) => {
      const broken = counts[j] < min || counts[j] > max;
      totals[j].textContent = broken ? `✗ ${counts[j]}` : counts[j];
      totals[j].classList.toggle("broken", broken || (falling !== null && j < view.clauses.length && counts[j] === 0));
    });
  };
}
