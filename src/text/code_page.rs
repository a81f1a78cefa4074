//! Text that is not Unicode: which code page it is in, and how it reads.

use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use rustc_hash::FxHashSet;

use super::{Place, ReadError};

/// The detector is slow, and has made up its mind long before this.
const MAX_SAMPLED_CELLS: usize = 5000;
const MAX_CELL_BYTES: usize = 200;

/// The code page of those `files` that are not UTF-8. One guess serves them all, so that their names match.
///
/// A few names are little to go by. So a common code page overrules the detector if more cells then read as they
/// do in the other files, or as one of the `known` names.
pub(crate) fn detect<'a>(files: &[&'a [u8]], known: impl IntoIterator<Item = &'a str>) -> &'static Encoding {
    let (unicode, legacy): (Vec<&[u8]>, Vec<&[u8]>) = files.iter().partition(|file| str::from_utf8(file).is_ok());
    if legacy.is_empty() {
        return WINDOWS_1252;
    }
    let sample: BTreeSet<_> = legacy.into_iter().flat_map(foreign_cells).collect();
    let sample = || sample.iter().filter(|cell| cell.len() <= MAX_CELL_BYTES).take(MAX_SAMPLED_CELLS);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for cell in sample() {
        detector.feed(cell, false);
        detector.feed(b" ", false);
    }
    detector.feed(b"", true);
    let known: FxHashSet<_> =
        unicode.into_iter().chain(known.into_iter().map(str::as_bytes)).flat_map(foreign_cells).collect();
    let matches = |encoding: &&'static Encoding| {
        sample().filter(|cell| known.contains(encoding.decode_without_bom_handling(cell).0.as_bytes())).count()
    };
    // The last of equals wins.
    let candidates = [MACINTOSH, WINDOWS_1251, WINDOWS_1250, WINDOWS_1252, detector.guess(None, Utf8Detection::Deny)];
    candidates.into_iter().max_by_key(matches).unwrap_or(WINDOWS_1252)
}

/// The cells that are not ASCII. No code page uses these separators inside a character.
fn foreign_cells(file: &[u8]) -> impl Iterator<Item = &[u8]> {
    file.split(|byte| b",;\t\r\n\"".contains(byte)).filter(|cell| !cell.is_ascii()).map(<[u8]>::trim_ascii)
}

/// Where a file first departs from UTF-8.
pub(crate) fn first_legacy_byte(bytes: &[u8]) -> Option<Place> {
    Some(place_of(bytes, str::from_utf8(bytes).err()?.valid_up_to()))
}

fn place_of(bytes: &[u8], offset: usize) -> Place {
    let before = String::from_utf8_lossy(&bytes[..offset]);
    Place::of_offset(&before, before.len())
}

/// Reads UTF-8, or else the code page that the user has `given`, or else the `detected` one.
pub(crate) fn decode(
    bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    detected: &'static Encoding,
) -> Result<String, ReadError> {
    if let Some(offset) = bytes.iter().take(1024).position(|&byte| byte == 0) {
        return Err(ReadError::at(place_of(&bytes, offset), "found a zero byte, so this is not a text file")
            .with_help("if it is a spreadsheet, save it as CSV"));
    }
    let Some(place) = first_legacy_byte(&bytes) else { return super::into_utf8(bytes) };
    if given.is_none() && is_mostly_utf8(&bytes) {
        return Err(ReadError::at(place, "the file is UTF-8 but for some bytes, the first of them here")
            .with_help("mend this line, or save the file again as UTF-8"));
    }
    let encoding = given.unwrap_or(detected);
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
    text.map(Into::into)
        .ok_or_else(|| ReadError::at(place, format!("the file is neither UTF-8 nor {}", encoding.name())))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let unicode = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    unicode.count() >= bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}
