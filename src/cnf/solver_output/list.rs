//! Finds a model that a script has printed as a list, such as `[-1, 2]`.

use crate::text::{Place, is_dash};

/// What may stand before a model. After any other word, as in `Threads (1)` or `core: [1, 2]`, a list is something else.
const LABELS: [&str; 10] =
    ["", "v", "model", "solution", "assignment", "valuation", "result", "sat", "satisfiable", "true"];

pub(super) struct List {
    pub(super) place: Place,
    pub(super) numbers: Vec<i64>,
}

/// The lists of numbers that have their lines to themselves, but for a label such as `model:`. Blanks replace them.
pub(super) fn take_lists(text: &mut [u8]) -> Vec<List> {
    let mut lists = Vec::new();
    let (mut start, mut line) = (0, 1);
    while start < text.len() {
        let length = text[start..].iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(text.len() - start);
        if let Some(opening) = opening(&text[start..start + length])
            && let Some((numbers, length)) = parse(&text[start + opening..])
        {
            let list = &mut text[start + opening..][..length];
            list.iter_mut().filter(|byte| !b"\r\n".contains(byte)).for_each(|byte| *byte = b' ');
            lists.push(List { place: Place { line, column: opening as u64 + 1 }, numbers });
        }
        start += length + if text[start + length..].starts_with(b"\r\n") { 2 } else { 1 };
        line += 1;
    }
    lists
}

/// The position of the line's first bracket, if no more than a label stands before it.
fn opening(line: &[u8]) -> Option<usize> {
    let position = line.iter().position(|byte| b"[({".contains(byte))?;
    let before = line[..position].trim_ascii();
    let label = before.strip_suffix(b":").or(before.strip_suffix(b"=")).unwrap_or(before).trim_ascii();
    LABELS.iter().any(|known| label.eq_ignore_ascii_case(known.as_bytes())).then_some(position)
}

/// The numbers and the length of the list with which `text` starts.
fn parse(text: &[u8]) -> Option<(Vec<i64>, usize)> {
    let closing = 1 + text[1..].iter().position(|byte| b"[](){}".contains(byte) || byte.is_ascii_alphabetic())?;
    let mut rest_of_line = text[closing + 1..].iter().take_while(|byte| !b"\r\n".contains(byte));
    if !b"])}".contains(&text[closing]) || !rest_of_line.all(u8::is_ascii_whitespace) {
        return None;
    }
    let inside = str::from_utf8(&text[1..closing]).ok()?.replace(is_dash, "-");
    let words = inside.split(|next: char| next == ',' || next.is_whitespace()).filter(|word| !word.is_empty());
    Some((words.map(|word| word.parse().ok()).collect::<Option<_>>()?, closing + 1))
}
