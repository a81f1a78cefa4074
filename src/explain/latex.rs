//! A handout that compiles with pdflatex and the base packages alone.

use std::fmt::Write;

use itertools::Itertools;

use super::narrative::{self, Exhibit, Step};
use super::view::{SUPERSCRIPTS, View};

const PREAMBLE: &str = include_str!("preamble.tex");
const GREEK: [&str; 25] = [
    "\\alpha",
    "\\beta",
    "\\gamma",
    "\\delta",
    "\\epsilon",
    "\\zeta",
    "\\eta",
    "\\theta",
    "\\iota",
    "\\kappa",
    "\\lambda",
    "\\mu",
    "\\nu",
    "\\xi",
    "o",
    "\\pi",
    "\\rho",
    "\\varsigma",
    "\\sigma",
    "\\tau",
    "\\upsilon",
    "\\varphi",
    "\\chi",
    "\\psi",
    "\\omega",
];

pub(super) fn render(view: &View, steps: &[Step]) -> String {
    let mut blocks = Vec::new();
    for step in steps {
        blocks.push(format!("\\subsection*{{{}}}", narrative::heading(view, step)));
        blocks.extend(step.paragraphs.iter().map(|paragraph| escape(paragraph)));
        match step.exhibit {
            Some(Exhibit::Formula) if !view.clauses.is_empty() => blocks.push(formula(view)),
            Some(Exhibit::Table) => {
                blocks.push(matrix(view));
                blocks.push(if view.exercise {
                    "$t = \\rule{5cm}{0.4pt}$".into()
                } else if (0..view.columns.len()).any(|column| view.is_faulty(column)) {
                    "Boxed cells are the assignment of the next step. An underlined count is that of a campaign that stays short or overflows.".into()
                } else {
                    "Boxed cells are the assignment of the next step.".into()
                });
            }
            Some(Exhibit::Sum) => blocks.push(sum(view).unwrap_or_else(|| "\\vspace{2cm}".into())),
            Some(Exhibit::Shortages) => blocks.push(shortages(view)),
            _ => {}
        }
    }
    document(&format!("3-SAT to MCAP: {}", view.title), &blocks)
}

pub(super) fn document(title: &str, blocks: &[String]) -> String {
    let (title, body) = (escape(title), blocks.join("\n\n"));
    format!("{PREAMBLE}\\begin{{document}}\n\\section*{{{title}}}\n\n{body}\n\n\\end{{document}}\n")
}

fn formula(view: &View) -> String {
    let clauses = view.clauses.iter().map(|clause| {
        let mut literals = clause.literals.iter().map(|literal| {
            format!(
                "{}{}",
                if literal.positive { "" } else { "\\neg " },
                symbol(&view.variables[literal.variable].name)
            )
        });
        format!("\\underbrace{{({})}}_{{{}}}", literals.join(" \\lor "), symbol(&view.columns[clause.column].name))
    });
    format!("\\begin{{flushleft}}\n$\\varphi = {}$\n\\end{{flushleft}}", clauses.format(" \\land\n"))
}

pub(super) fn fitted_table(columns: &str, lines: impl IntoIterator<Item = String>) -> String {
    format!("\\fitted{{\\begin{{tabular}}{{{columns}}}\n{}\n\\end{{tabular}}}}", lines.into_iter().format("\n"))
}

pub(super) fn line(cells: impl IntoIterator<Item = String>) -> String {
    format!("{} \\\\", cells.into_iter().format(" & "))
}

fn matrix(view: &View) -> String {
    let rule = || "\\hline".to_owned();
    let mut lines = vec![
        line(
            [String::new(), view.response_heading.into()]
                .into_iter()
                .chain(view.columns.iter().map(|column| format!("${}$", symbol(&column.name)))),
        ),
        rule(),
    ];
    for (index, row) in view.rows.iter().enumerate() {
        let cells =
            (0..view.columns.len()).map(|column| match escape(&view.cell(index, column, view.needs_powers())) {
                cell if view.is_chosen(index, column) => format!("\\chosen{{{cell}}}"),
                cell if cell == "0" => "\\zero".into(),
                cell => cell,
            });
        lines.push(line([format!("${}$", symbol(&row.name)), view.response(index)].into_iter().chain(cells)));
        lines.extend(
            (view.exercise || index + 1 == 2 * view.variables.len() || index + 1 == view.rows.len()).then(rule),
        );
    }
    for (label, mut numbers) in view.footer() {
        for column in (0..numbers.len()).filter(|&column| label == "count" && view.is_faulty(column)) {
            numbers[column] = format!("\\faulty{{{}}}", numbers[column]);
        }
        lines.push(line([label.into(), String::new()].into_iter().chain(numbers)));
        lines.extend(view.exercise.then(rule));
    }
    let columns = if view.exercise {
        "p{9mm}|".repeat(view.columns.len())
    } else {
        (0..view.columns.len()).map(|column| if column > 0 && view.starts_group(column) { "|r" } else { "r" }).collect()
    };
    fitted_table(&format!("l|l|{columns}"), lines)
}

fn shortages(view: &View) -> String {
    let rows = view.shortages();
    let mut lines = rows.iter().map(|row| line(row.iter().map(|cell| escape(cell)))).collect_vec();
    lines.insert(rows.len() - 1, "\\hline".into());
    fitted_table(&format!("l|{}", "c".repeat(rows[0].len() - 1)), lines)
}

fn sum(view: &View) -> Option<String> {
    let totals = [("$F$", &view.answer.as_ref()?.attempt.fitness), ("$t$", &view.target)];
    let summands = narrative::sum(view).summands.into_iter();
    let lines = summands.map(|summand| {
        line([format!("${}$", symbol(&summand.name)), escape(&summand.cells), escape(&summand.product), summand.value])
    });
    let totals = totals.map(|(label, value)| line([label.into(), String::new(), String::new(), value.clone()]));
    Some(fitted_table("lllr", lines.chain(["\\hline".into()]).chain(totals)))
}

/// A name in mathematics: `u_{1}'` for one of ours, and text for any other.
fn symbol(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    match stem.split_at_checked(1) {
        Some((letter, digits))
            if letter.starts_with(|first: char| first.is_ascii_alphabetic())
                && digits.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            format!("{letter}_{{{digits}}}{}", &name[stem.len()..])
        }
        _ => format!("\\mbox{{\\itshape {}}}", escape(name)),
    }
}

/// Text that pdflatex prints as it is. A character that its standard fonts lack is shown by its code point.
pub(super) fn escape(text: &str) -> String {
    let mut safe = String::new();
    let mut digits_in_a_row = 0;
    for character in text.chars() {
        digits_in_a_row = if character.is_ascii_digit() { digits_in_a_row + 1 } else { 0 };
        if digits_in_a_row > 40 {
            safe.push_str("\\allowbreak{}");
        }
        let _ = match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => write!(safe, "\\{character}"),
            '\\' | '^' | '~' | '"' | '`' => {
                write!(safe, "\\texttt{{\\symbol{{{}}}}}", u32::from(character))
            }
            '<' | '>' | '|' => write!(safe, "\\ensuremath{{{character}}}"),
            '\'' => write!(safe, "\\textquotesingle{{}}"),
            // In braces, these form no ligature and start no optional argument.
            '-' | '[' | ']' | '*' => write!(safe, "{{{character}}}{{}}"),
            '×' => write!(safe, "\\ensuremath{{\\times}}"),
            '≤' => write!(safe, "\\ensuremath{{\\leq}}"),
            '≥' => write!(safe, "\\ensuremath{{\\geq}}"),
            '·' => write!(safe, "\\ensuremath{{\\cdot}}"),
            '⇒' => write!(safe, "\\ensuremath{{\\Rightarrow}}"),
            'Σ' => write!(safe, "\\ensuremath{{\\sum}}"),
            'ℓ' => write!(safe, "\\ensuremath{{\\ell}}"),
            '¬' => write!(safe, "\\ensuremath{{\\neg}}"),
            'α'..='ω' => {
                write!(safe, "\\ensuremath{{{}}}", GREEK[character as usize - 'α' as usize])
            }
            _ if let Some(digit) = SUPERSCRIPTS.iter().position(|&raised| raised == character) => {
                write!(safe, "\\textsuperscript{{{digit}}}")
            }
            ' '..='~' => write!(safe, "{character}"),
            'À'..='ÿ' if !"ÐÞðþ÷".contains(character) => write!(safe, "{character}"),
            _ => write!(safe, "\\texttt{{<U+{:04X}>}}", u32::from(character)),
        };
    }
    safe
}
