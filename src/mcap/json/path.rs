//! Names a place in a JSON text by the way to it. A program's output is often one line, or is never seen at all.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use super::cursor::{Cursor, Mark};
use crate::text::{ReadError, quoted};

/// Our formats nest no deeper.
const MAX_STEPS: usize = 4;

enum Step<'a> {
    Field(Cow<'a, str>),
    /// Its position in the list, and where it starts.
    Item(usize, Mark),
}

/// Adds the way to the place of an error in this part of the text.
pub(super) fn added_to(mut error: ReadError, text: &str, part: Range<usize>) -> ReadError {
    if let Some(path) = error.place.and_then(|place| describe(Cursor::new(text, part), Mark(place.offset_in(text)))) {
        error.cause = format!("{}, in {path}", error.cause);
    }
    error
}

/// Such as "`campaigns[2].max` of campaign `x3`". The whole file, at which `root` stands, has no path.
fn describe(mut root: Cursor, wanted: Mark) -> Option<String> {
    let mut steps = Vec::new();
    descend(&mut root, wanted, &mut steps).err()?;
    let (mut path, mut name) = (String::new(), None);
    for step in &steps {
        let _ = match step {
            Step::Field(key) => write!(path, "{}{key}", if path.is_empty() { "" } else { "." }),
            Step::Item(position, start) => {
                name = name.or_else(|| name_of(root.at(*start)));
                write!(path, "[{position}]")
            }
        };
    }
    let owner = match (steps.first()?, name) {
        (Step::Field(list), Some(name)) if list == "campaigns" => format!(" of campaign {}", quoted(&name)),
        (Step::Field(list), Some(name)) if list == "customers" => format!(" of customer {}", quoted(&name)),
        (Step::Field(header), _) if header == "format" || header == "version" => return None,
        _ => String::new(),
    };
    Some(format!("{}{owner}", quoted(&path)))
}

/// Passes over a value. It stops with an error at `wanted` or at broken syntax, and leaves the way there in `steps`.
fn descend<'a>(cursor: &mut Cursor<'a>, wanted: Mark, steps: &mut Vec<Step<'a>>) -> Result<(), ReadError> {
    let stop_at = |mark: Mark| if mark >= wanted { Err(ReadError::new("arrived")) } else { Ok(()) };
    stop_at(cursor.mark())?;
    let is_deepest = steps.len() == MAX_STEPS;
    let mut enter = |cursor: &mut Cursor<'a>, step| {
        steps.push(step);
        descend(cursor, wanted, steps)?;
        steps.pop();
        Ok(())
    };
    match cursor.peek() {
        Some(b'{') if !is_deepest => cursor.object(|cursor, key, mark| {
            stop_at(mark)?;
            enter(cursor, Step::Field(key))
        }),
        Some(b'[') if !is_deepest => {
            let mut count = 0;
            cursor.list(|cursor| {
                count += 1;
                let start = cursor.mark();
                enter(cursor, Step::Item(count - 1, start))
            })
        }
        _ => cursor.skip().map(drop),
    }
}

fn name_of(mut object: Cursor<'_>) -> Option<Cow<'_, str>> {
    let mut name = None;
    // The object may be broken after its name.
    let _ = object.object(|cursor, key, _| {
        if key == "name" { cursor.string().map(|text| name = Some(text)) } else { cursor.skip().map(drop) }
    });
    name
}
