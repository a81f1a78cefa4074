//! The symbols of a typed formula, in their usual spellings.

use crate::cnf::dimacs::lexer::is_dash;
use crate::text::{Place, ReadError, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Or,
    And,
    Not,
    Open,
    Close,
    Name(&'a str),
    End,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&[&str], Token)] = &[
    (&["||", "|", "∨", "⋁", "\\/", "+"], Token::Or),
    (&["&&", "&", "∧", "⋀", "/\\", "*", "·"], Token::And),
    (&["!", "~", "¬", "∼", "￢"], Token::Not),
    (&["(", "["], Token::Open),
    (&[")", "]"], Token::Close),
];
/// What LaTeX adds around a formula without changing it.
const DECORATION: &[&str] =
    &["$", "\\left", "\\right", "\\,", "\\;", "\\!", "\\ ", "\\(", "\\)", "\u{feff}", "\u{200b}"];
const NOT_CNF: &[&str] =
    &["<->", "<=>", "->", "=>", "→", "⇒", "↔", "⇔", "⊕", "\\to", "\\implies", "\\rightarrow", "\\iff", "\\oplus"];

/// Each token and its offset, ending with [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>, ReadError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let (token, length) = first_token(rest)
            .map_err(|(cause, help)| ReadError::at(Place::of_offset(text, offset), cause).with_help(help))?;
        tokens.extend(token.map(|token| (token, offset)));
        rest = rest[length..].trim_start();
    }
    tokens.push((Token::End, text.trim_end().len()));
    Ok(tokens)
}

/// The token that `rest` starts with and its length, or else a cause and a hint.
fn first_token(rest: &str) -> Result<(Option<Token<'_>>, usize), (String, &'static str)> {
    let starting = |spellings: &[&'static str]| spellings.iter().copied().find(|spelling| rest.starts_with(spelling));
    let first = rest.chars().next().unwrap_or_default();
    if let Some(connective) = starting(NOT_CNF) {
        return Err((
            format!("`{connective}` is not a connective of CNF"),
            "rewrite it with or and not: a -> b is (!a | b)",
        ));
    } else if let Some(decoration) = starting(DECORATION) {
        return Ok((None, decoration.len()));
    } else if let Some((symbol, token)) =
        SYMBOLS.iter().find_map(|(spellings, token)| Some((starting(spellings)?, token)))
    {
        return Ok((Some(*token), symbol.len()));
    } else if is_dash(first) {
        return Ok((Some(Token::Not), first.len_utf8()));
    } else if first == '"' {
        return match rest[1..].split_once('"') {
            Some((name, _)) if !name.is_empty() => Ok((Some(Token::Name(name)), name.len() + 2)),
            _ => Err(("this quoted name is empty or never closed".into(), "quote a name like \"it rains\"")),
        };
    }
    let word = word_at(rest);
    let token = match word.to_lowercase().as_str() {
        "or" | "\\lor" | "\\vee" => Token::Or,
        "and" | "\\land" | "\\wedge" => Token::And,
        "not" | "\\lnot" | "\\neg" | "\\sim" => Token::Not,
        "true" | "false" | "0" | "xor" => {
            return Err((
                format!("{} is not part of CNF", quoted(word)),
                "a formula has only variables, not, or and and",
            ));
        }
        _ if word.starts_with('\\') => {
            return Err((format!("unknown command {}", quoted(word)), "use \\lor, \\land and \\neg"));
        }
        "" => {
            return Err((
                format!("unexpected {}", quoted(&first.to_string())),
                "write | for or, & for and, ! for not, and quote a name with other signs in it",
            ));
        }
        _ => Token::Name(word),
    };
    Ok((Some(token), word.len()))
}

/// A LaTeX command, or a name with an optional subscript such as `x_{12}`.
fn word_at(rest: &str) -> &str {
    let end_of = |from: usize, belongs: fn(char) -> bool| {
        rest[from..].find(|next| !belongs(next)).map_or(rest.len(), |length| from + length)
    };
    if rest.starts_with('\\') {
        return &rest[..end_of(1, |next| next.is_ascii_alphabetic())];
    }
    let end = end_of(0, |next| next.is_alphanumeric() || next == '_');
    if rest[..end].ends_with('_') && rest[end..].starts_with('{') {
        let close = end_of(end + 1, |next| next.is_alphanumeric() || next == ',');
        if rest[close..].starts_with('}') {
            return &rest[..=close];
        }
    }
    &rest[..end]
}
