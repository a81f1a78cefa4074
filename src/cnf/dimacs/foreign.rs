//! Names the relatives of DIMACS CNF, and the other files that get passed by mistake.

use crate::text::{Place, ReadError, quoted};

pub(super) const COMMENT_HELP: &str = "a comment starts with `c`";
pub(super) const HEADER_HELP: &str = "the header reads `p cnf VARIABLES CLAUSES`, on one line";
const INSTANCE_HELP: &str = "a formula belongs here; an instance goes to `solve`, `check` or `explain --instance`";
const XOR: (&str, &str) = ("XOR clauses are not plain CNF", "encode them as ordinary clauses first");
const WEIGHTED: (&str, &str) =
    ("this is weighted CNF (MaxSAT), not plain CNF", "remove the weights and use a `p cnf` header");

/// The error for a header whose format is not `cnf`.
pub(super) fn other_format(place: Place, format: &str) -> ReadError {
    let (cause, help) = match format.to_ascii_lowercase().as_str() {
        "wcnf" => WEIGHTED,
        "xcnf" | "xnf" => XOR,
        _ => {
            return ReadError::at(place, format!("the header's format is {}, not `cnf`", quoted(format)))
                .with_help(HEADER_HELP);
        }
    };
    ReadError::at(place, cause).with_help(help)
}

/// Whether text has an operator of a typed formula. What follows a lone `c` is a comment.
pub(super) fn has_operator(text: &str) -> bool {
    let is_operator = |word: &str| {
        word.contains(['|', '&', '∨', '∧', '¬', '!', '~', '(', '\\'])
            || ["or", "and", "not", "v", "+", "*", "^"].iter().any(|operator| word.eq_ignore_ascii_case(operator))
    };
    text.split_whitespace().take_while(|&word| word != "c").any(is_operator)
}

/// The error for a word that is no literal, comment or header. `rest` follows it on its line.
pub(super) fn bad_word(place: Place, word: &str, rest: &str) -> ReadError {
    let lower = word.to_lowercase();
    let is_xor = lower.strip_prefix('x').is_some_and(|rest| rest.is_empty() || rest.parse::<i64>().is_ok());
    let is_remark = word.starts_with(['#', ';', '*', '/']);
    let is_binary = word.contains(char::is_control);
    let is_set_of_sets = word.starts_with("{{") || word.starts_with("[[");
    let is_json = word.starts_with(['{', '[']) && !is_set_of_sets;
    let is_typed = is_set_of_sets || (lower != "v" && has_operator(word)) || has_operator(rest);
    let (cause, help) = match lower.as_str() {
        _ if is_json => ("this looks like JSON", INSTANCE_HELP),
        _ if is_remark => ("this is no DIMACS comment", COMMENT_HELP),
        _ if is_binary => ("this is binary data", "pass a DIMACS CNF text file"),
        _ if is_typed => ("this looks like a typed formula", "pass its text with --formula"),
        _ if is_xor => XOR,
        "h" | "w" => WEIGHTED,
        "a" | "e" => ("quantifiers make this QDIMACS, not plain CNF", "remove the `a` and `e` lines"),
        "s" | "v" | "sat" | "unsat" => ("this looks like a SAT solver's output", "pass the formula instead"),
        _ if word.contains([',', ';']) => ("expected a literal", "separate literals with blanks only"),
        _ => ("expected a literal", "a literal is a whole number such as 3 or -3, and 0 ends a clause"),
    };
    ReadError::at(place, format!("found {}: {cause}", quoted(word))).with_help(help)
}
