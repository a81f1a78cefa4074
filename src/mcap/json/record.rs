//! Objects with named fields, and the header that every file may have.

use itertools::Itertools;
use strum::{VariantArray, VariantNames};

use super::cursor::{Cursor, Mark};
use super::{VERSION, fence, path};
use crate::text::{ReadError, quoted};

/// What to do with a field that an object does not know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Others {
    Refuse,
    Ignore,
}

/// Reads an object whose fields are the variants of `F`. It calls `read` at each value, which that must take.
#[inline]
pub(super) fn read_fields<'a, F: Copy + VariantArray + VariantNames>(
    cursor: &mut Cursor<'a>,
    others: Others,
    mut read: impl FnMut(&mut Cursor<'a>, F) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (fields, names) = (<F as VariantArray>::VARIANTS, <F as VariantNames>::VARIANTS);
    let mut seen = 0_u32;
    cursor.object(|cursor, key, mark| match names.iter().position(|name| *name == key) {
        Some(position) if seen & 1 << position == 0 => {
            seen |= 1 << position;
            read(cursor, fields[position])
        }
        Some(_) => Err(cursor.error(mark, format!("duplicate field {}", quoted(&key)))),
        None if others == Others::Ignore => cursor.skip().map(drop),
        None => {
            let known = names.iter().map(|name| quoted(name)).join(", ");
            Err(cursor.error(mark, format!("unknown field {}, expected one of {known}", quoted(&key))))
        }
    })
}

/// The value of a field that the object at `object` must have.
pub(super) fn required<T>(cursor: &Cursor, object: Mark, name: &str, value: Option<T>) -> Result<T, ReadError> {
    value.ok_or_else(|| cursor.error(object, format!("missing field `{name}`")))
}

/// Reads a whole file that should be of `format`.
pub(super) fn read_file<'a, T>(
    text: &'a str,
    format: &str,
    read: impl FnOnce(&mut Cursor<'a>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    if text.trim().is_empty() {
        return Err(ReadError::new("the file is empty").with_help(format!("expected {format} JSON")));
    } else if let Some(error) = other_kind_of_file(text, format) {
        return Err(error);
    }
    let json = fence::inside(text)?;
    let mut cursor = Cursor::new(text, json.clone());
    read(&mut cursor).and_then(|read| cursor.end().map(|()| read)).map_err(|error| {
        // Broken syntax, or another kind or version of file, says more than the first strange field does.
        let header = Cursor::new(text, json.clone()).object(|cursor, key, _| match &*key {
            "format" => check_format(cursor, format),
            "version" => check_version(cursor),
            _ => cursor.skip().map(drop),
        });
        path::added_to(header.err().unwrap_or(error), text, json)
    })
}

/// The error for the files that get passed by mistake.
fn other_kind_of_file(text: &str, format: &str) -> Option<ReadError> {
    let openings = || {
        text.lines().map(|line| {
            let mut words = line.split_whitespace();
            [words.next(), words.next()].map(Option::unwrap_or_default)
        })
    };
    // The last two start the solution files of GLPK and HiGHS.
    let is_answer = |opening: [&str; 2]| {
        matches!(opening, ["SAT" | "UNSAT" | "SATISFIABLE" | "UNSATISFIABLE" | "sat" | "unsat", ""])
            || matches!(opening, ["s" | "v" | "Problem:", _] | ["Model", "status"])
    };
    let is_formula = |[first, second]: [&str; 2]| (first, second) == ("p", "cnf") || first.parse::<i32>().is_ok();
    let (kind, help) = if text.trim_start().starts_with(['{', '[']) || fence::starts_an_object(text.as_bytes()) {
        return None;
    } else if openings().any(|opening| opening == ["s", "mip"]) {
        ("GLPK's raw solution", "it has no names; write the solution with `glpsol -o`")
    } else if matches!(openings().next(), Some(["answer", _])) {
        ("the report of `solve`", "`solve --json` prints the assignment, and `solve -o plan.json` saves it")
    } else if matches!(openings().next(), Some(["*", "#variable="] | ["\\", "MCAP"])) {
        ("an export", "an export is for another solver, whose answer `check` and `decode` read")
    } else if openings().any(is_answer) {
        ("a solver's output", "`sat2mcap encode` turns a SAT solver's model into an assignment")
    } else if text.trim_start().starts_with(['c', 'p']) && openings().any(is_formula) {
        ("a DIMACS formula", "`sat2mcap reduce` turns a formula into an instance")
    } else {
        return None;
    };
    Some(ReadError::new(format!("this looks like {kind}, not {format} JSON")).with_help(help))
}

pub(super) fn check_format(cursor: &mut Cursor, expected: &str) -> Result<(), ReadError> {
    let mark = cursor.mark();
    let name = if cursor.take_null() { expected.into() } else { cursor.string()? };
    if name != expected {
        return Err(cursor.error(mark, format!("the format is {}, not `{expected}`", quoted(&name))));
    }
    Ok(())
}

pub(super) fn check_version(cursor: &mut Cursor) -> Result<(), ReadError> {
    let mark = cursor.mark();
    if cursor.take_null() || cursor.number()? == VERSION.into() {
        return Ok(());
    }
    Err(cursor
        .error(mark, format!("version {} is not supported", quoted(cursor.at(mark).skip()?)))
        .with_help(format!("this sat2mcap reads version {VERSION}")))
}
