//! The JSON files for instances and assignments.

mod assignment;
mod cursor;
mod fence;
mod path;
mod read_instance;
mod record;
mod write_instance;

use std::io::{self, Write};

use unicode_normalization::UnicodeNormalization;

#[cfg(feature = "cli")]
pub(crate) use assignment::Summary;
pub(super) use fence::starts_an_object;

const INSTANCE_FORMAT: &str = "mcap-instance";
const ASSIGNMENT_FORMAT: &str = "mcap-assignment";
const VERSION: u64 = 1;

/// Looks a name up as it is, or else with its accents composed or decomposed, as another system may have saved them.
#[inline]
fn find_name<T>(name: &str, mut find: impl FnMut(&str) -> Option<T>) -> Option<T> {
    find(name).or_else(|| find(&name.nfc().collect::<String>())).or_else(|| find(&name.nfd().collect::<String>()))
}

fn write_string(out: &mut impl Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

/// Writes each item with `write`, after `first` for the first and `between` for the others.
fn write_separated<W: Write, T>(
    out: &mut W,
    [first, between]: [&str; 2],
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut W, T) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        out.write_all(if index == 0 { first } else { between }.as_bytes())?;
        write(out, item)?;
    }
    Ok(())
}

const INLINE: [&str; 2] = ["", ", "];
const ONE_PER_LINE: [&str; 2] = ["\n    ", ",\n    "];
