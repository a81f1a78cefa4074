//! Names that are legal, but probably mean something else.

use std::fmt;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::tokens::{BARS, is_short};
use crate::text::quoted;

/// A longer name is a word, and not variables that ran together.
const MAX_JOINED_BYTES: usize = 64;

/// A doubt about a name in a typed formula. The name is still a variable of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypedWarning {
    /// Two names differ only in case, or in how an index is written.
    LookAlike {
        /// The earlier name.
        first: String,
        /// The later name.
        second: String,
    },
    /// A letter with a macron, such as `ā`, stands beside the plain one.
    Macron {
        /// The name with the macron.
        name: String,
        /// The name without it.
        plain: String,
    },
    /// A name such as `PvQ` or `ab` seems made of others.
    Joined {
        /// The name.
        name: String,
        /// The names that it is made of.
        parts: Vec<String>,
    },
}

impl fmt::Display for TypedWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LookAlike { first, second } => {
                write!(
                    f,
                    "{} and {} are two variables; if they are one, spell them alike",
                    quoted(first),
                    quoted(second)
                )
            }
            Self::Macron { name, plain } => {
                let negation = quoted(&format!("!{plain}"));
                write!(
                    f,
                    "{} is a variable of its own; for the negation of {}, write {negation}",
                    quoted(name),
                    quoted(plain)
                )
            }
            Self::Joined { name, parts } => {
                let parts = parts.iter().map(|part| quoted(part)).join(" and ");
                write!(
                    f,
                    "{} is one variable; if it means {parts}, put blanks and an operator between them",
                    quoted(name)
                )
            }
        }
    }
}

pub(super) fn doubts(names: &[&str]) -> Vec<TypedWarning> {
    let known: FxHashSet<&str> = names.iter().copied().collect();
    let mut by_skeleton = FxHashMap::default();
    for &name in names {
        by_skeleton.entry(skeleton(name)).or_insert(name);
    }
    let doubt = |&name: &&str| {
        let first = by_skeleton[&skeleton(name)];
        let unbarred: String = name.nfd().filter(|character| !BARS.contains(character)).collect();
        let plain = by_skeleton.get(&skeleton(&unbarred)).filter(|&&plain| plain != first);
        if first != name {
            Some(TypedWarning::LookAlike { first: first.into(), second: name.into() })
        } else if let Some(&plain) = plain {
            Some(TypedWarning::Macron { name: name.into(), plain: plain.into() })
        } else {
            let parts = parts(name, &known)?.into_iter().map(Into::into).collect();
            Some(TypedWarning::Joined { name: name.into(), parts })
        }
    };
    names.iter().filter_map(doubt).collect()
}

/// What `X1`, `x_1`, `x_{01}` and `x₁` have in common.
fn skeleton(name: &str) -> String {
    let plain: String =
        name.nfkc().flat_map(char::to_lowercase).filter(|character| !"{}".contains(*character)).collect();
    let (stem, index) =
        plain.split_at(plain.find(|next: char| next == '_' || next.is_numeric()).unwrap_or(plain.len()));
    format!("{stem}{}", index.trim_start_matches('_').trim_start_matches('0'))
}

/// The names that `name` is made of, with a `v` between them or side by side.
fn parts<'a>(name: &'a str, known: &FxHashSet<&str>) -> Option<Vec<&'a str>> {
    if name.len() > MAX_JOINED_BYTES {
        return None;
    }
    let is_known = |part: &&str| known.contains(part);
    // A letter with an index, or a capital: `v` between two of those makes no word.
    let is_symbol = |part: &&str| is_short(part) && (part.starts_with(char::is_uppercase) || part.chars().count() > 1);
    let around_or = ['v', 'V'].into_iter().map(|or| name.split(or).collect_vec()).find(|parts| {
        let could_be_names = parts.len() > 1 && parts.iter().all(|part| is_known(part) || is_short(part));
        could_be_names && (parts.iter().any(is_known) || parts.iter().all(is_symbol))
    });
    let halves =
        name.char_indices().skip(1).filter(|(_, next)| next.is_alphabetic()).map(|(cut, _)| name.split_at(cut));
    around_or.or_else(|| halves.map(|(left, right)| vec![left, right]).find(|parts| parts.iter().all(is_known)))
}
