//! The rows that a database's client prints among the data.

/// A row that holds no data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Decoration {
    /// `------,----`, `-----+-----` or Markdown's `|:--|--:|`.
    Rule,
    /// `(40 rows affected)` or `40 rows in set`.
    RowCount,
    /// `Time: 1.2 ms`.
    Timing,
}

impl Decoration {
    /// What a row is, by those of its cells that are not empty.
    pub(super) fn of<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let first = cells.next()?;
        let is_line = |cell: &str| cell.chars().all(|next| "-=_+:| ".contains(next) || ('─'..='╿').contains(&next));
        if is_line(first) {
            // Single dashes are missing values.
            let mut is_long = first.chars().count() > 1;
            let all_lines = cells.inspect(|cell| is_long |= cell.chars().count() > 1).all(is_line);
            return (all_lines && is_long).then_some(Self::Rule);
        } else if !first.contains([' ', '(']) {
            return None;
        }
        // A comma inside a number may have split the text, but more cells than that are data.
        let text = cells.next().map_or(first.to_owned(), |second| format!("{first},{second}")).to_lowercase();
        if cells.next().is_some() {
            None
        } else if is_row_count(&text) {
            Some(Self::RowCount)
        } else {
            is_timing(&text).then_some(Self::Timing)
        }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Rule => "a rule",
            Self::RowCount => "a row count",
            Self::Timing => "a query's time",
        }
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_row_count(text: &str) -> bool {
    // The brackets give it away in any language: `(40 Zeilen)`, `(строк обработано: 40)`.
    if let Some(inside) = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])) {
        let words = inside.trim_matches(|next| is_digit(next) || ",. ".contains(next));
        let is_counted = inside.starts_with(is_digit) || (inside.ends_with(is_digit) && words.ends_with(':'));
        return is_counted && words.starts_with(char::is_alphabetic) && !words.contains(',');
    }
    let words: Vec<_> = text.trim_end_matches('.').split(' ').collect();
    let [number, "row" | "rows" | "row(s)" | "records" | "record(s)", rest @ ..] = &words[..] else { return false };
    number.starts_with(is_digit)
        && matches!(rest, ["affected" | "selected" | "returned" | "fetched" | "retrieved", ..] | ["in", "set", ..])
}

/// Those of psql, SQL Server and Oracle.
fn is_timing(text: &str) -> bool {
    match text.split_once(": ") {
        Some(("time", time)) => time.starts_with(is_digit) && time.contains(" ms"),
        Some(("completion time" | "elapsed", time)) => time.starts_with(is_digit) && time.contains(':'),
        _ => false,
    }
}
