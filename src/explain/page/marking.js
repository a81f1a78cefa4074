// Marks the numbers of a worksheet. A mark says where something is wrong, and never what is right.
/* exported markInput, markNumbers */

/** @typedef {{isRight: boolean, words: string}} Marks */

/**
 * A typed number as Rust writes it. It may be `1,000`, `1 000`, `10^3`, `10³`, `1e3`, `.50` or `1/2`.
 * @param {string} typed
 */
function plainNumber(typed) {
  // The compatibility form has plain digits for raised ones.
  const text = typed.trim().toLowerCase().replace(/[⁰¹²³⁴-⁹]/, "^$&").normalize("NFKC").replace(/^1e/, "10^");
  if (/^(any|all|every)( h)?$/.test(text)) return "any";
  const power = /^(\d{1,7})\s*(?:\^|\*\*)\s*(\d{1,2})$/.exec(text);
  if (power) return String(BigInt(power[1]) ** BigInt(power[2]));
  if (/^[1-9]\d{0,2}([, ]\d{3})+$/.test(text)) return text.replace(/[, ]/g, "");
  if (/^\d+$/.test(text)) return String(BigInt(text));
  if (/^\d*[.,]\d{1,2}$/.test(text)) return String(Number(text.replace(",", ".")));
  const fraction = /^(\d)\/(\d)$/.exec(text);
  return fraction ? String(Number(fraction[1]) / Number(fraction[2])) : text;
}

/**
 * @param {HTMLInputElement} input
 * @param {string} answer
 */
function markInput(input, answer) {
  const isRight = plainNumber(input.value) === answer;
  input.setAttribute("aria-invalid", String(!isRight));
  return isRight;
}

/**
 * Every number that has been asked for up to this step.
 * @param {Worksheet} sheet
 * @param {number} step
 * @returns {Marks}
 */
function markNumbers(sheet, step) {
  let [wrong, blank] = [0, 0];
  const incompleteRows = new Set();
  for (const { input, answer, row } of sheet.fields.filter((field) => field.step <= step)) {
    const isBlank = input.value.trim() === "";
    if (isBlank && row !== undefined) {
      // To mark the cell itself would show where the preference belongs.
      if (answer !== "0") incompleteRows.add(sheet.rowHeadings[row]);
    } else if (!markInput(input, answer)) {
      if (isBlank) blank++;
      else wrong++;
    }
  }
  incompleteRows.forEach((heading) => heading.classList.add("faulty"));

  const faults = [];
  if (wrong > 0) faults.push(countOf(wrong, "wrong number"));
  if (blank > 0) faults.push(countOf(blank, "empty field"));
  if (incompleteRows.size > 0) faults.push(`${countOf(incompleteRows.size, "customer")} with a preference missing`);
  if (faults.length > 0) return { isRight: false, words: `Look again at what is marked: ${listOf(faults)}.` };
  return { isRight: true, words: "Every number so far is right." };
}
