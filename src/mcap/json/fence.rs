//! JSON as it is copied from a chat or a wiki: inside the fence of a Markdown block.

use std::ops::Range;

use crate::text::{Place, ReadError};

const FENCE: &str = "```";

/// Whether the text starts with a JSON object, bare or in a fence.
pub(in crate::mcap) fn starts_an_object(text: &[u8]) -> bool {
    text[opening_length(text).unwrap_or(0)..].trim_ascii_start().starts_with(b"{")
}

/// The length of the fence with which the text starts, and of the name of its language.
fn opening_length(text: &[u8]) -> Option<usize> {
    let rest = text.trim_ascii_start().strip_prefix(FENCE.as_bytes())?;
    let language = rest.iter().take_while(|&&byte| byte == b'`' || byte.is_ascii_alphanumeric()).count();
    Some(text.len() - rest.len() + language)
}

/// The part of the text that should be JSON: all of it, or what a fence around it holds.
pub(super) fn inside(text: &str) -> Result<Range<usize>, ReadError> {
    if let Some(start) = opening_length(text.as_bytes()) {
        let inside = text[start..].trim_end().trim_end_matches('`');
        return match inside.find(&format!("\n{FENCE}")) {
            Some(closing) => Err(stray_text(text, start + closing + 1, "text follows this Markdown fence")),
            None => Ok(start..start + inside.len()),
        };
    } else if !text.trim_start().starts_with('{')
        && let Some(opening) = text.find(FENCE)
    {
        return Err(stray_text(text, opening, "text stands before this Markdown fence"));
    }
    Ok(0..text.len())
}

fn stray_text(text: &str, fence: usize, cause: &str) -> ReadError {
    ReadError::at(Place::of_offset(text, fence), cause).with_help("keep only the JSON inside the fence")
}
