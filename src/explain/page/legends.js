// The small pictures above the table: how a clause fills up, and how t adds up.
/* exported drawPlaces, drawTargetSum */

/** A clause's places, for each number of true literals that it can have. */
function drawPlaces() {
  if (view.clauses.length === 0) return;
  const places = view.columns[view.clauses[0].column].max;
  for (const trueLiterals of [0, 1, 2, 3]) {
    const literals = Math.min(trueLiterals, places);
    const slack = Math.min(view.slack_customers, places - literals);
    const empty = places - literals - slack;
    const card = element(byId("places"), "div", "", { class: "card" });
    element(card, "div", countOf(trueLiterals, "true literal"));
    const seats = element(card, "div");
    for (let seat = 0; seat < places; seat++) {
      if (seat < literals) element(seats, "span", "u", { class: "seat taken" });
      else if (seat < literals + slack) element(seats, "span", "s", { class: "seat" });
      else element(seats, "span", "", { class: "seat empty" });
    }
    // Under the falling construction, a true literal need not take a place.
    const excess = view.news === null ? trueLiterals - literals : 0;
    if (excess > 0) element(card, "strong", `✗ ${excess} too many`, { class: "bad" });
    else if (empty > 0) element(card, "strong", `✗ ${empty} short`, { class: "bad" });
    else element(card, "strong", "✓ full", { class: "good" });
  }
}

function drawTargetSum() {
  const MAX_TERMS = 8;
  const isFalling = view.news !== null;
  /** @type {[product: string, label: string][]} */
  let terms = view.columns.map(({ name, max }, j) => [`${max}·${worths[j]}`, name]);
  // In the order of t's digits.
  terms.reverse();
  if (isFalling) terms = [[`2·${view.rows.length}`, "customers"], [`${view.clauses.length}`, "clauses"]];
  else if (terms.length > MAX_TERMS) terms = [["…", ""], ...terms.slice(-3)];

  if (!isFalling) element(byId("target-sum"), "p", "Each campaign adds its places times its preference.", { class: "hint" });
  const sum = element(byId("target-sum"), "p", "", { class: "sum" });
  element(sum, "b", "t");
  terms.forEach(([product, label], position) => {
    element(sum, "span", position === 0 ? " = " : " + ");
    element(element(sum, "span", product, { class: "term" }), "small", ` ${label}`);
  });
  if (!isFalling && view.discount !== "0") element(sum, "span", ` − ${view.discount}`);
  element(sum, "b", ` = ${target}`);
}
