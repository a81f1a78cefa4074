//! Removes the escape sequences with which programs colour their output.

const ESCAPE: u8 = 0x1b;

/// Drops each control sequence, `ESC [ ... m` and its like, and the `ESC ( B` that `tput sgr0` adds.
pub(crate) fn without_colours(bytes: Vec<u8>) -> Vec<u8> {
    if !bytes.contains(&ESCAPE) {
        return bytes;
    }
    let mut pieces = bytes.split(|&byte| byte == ESCAPE);
    let mut plain = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        if let Some(rest) = after_sequence(piece) {
            plain.extend(rest);
        } else {
            plain.push(ESCAPE);
            plain.extend(piece);
        }
    }
    plain
}

fn after_sequence(after_escape: &[u8]) -> Option<&[u8]> {
    let [b'[' | b'(', rest @ ..] = after_escape else { return None };
    let parameters = rest.iter().take_while(|byte| (b' '..=b'?').contains(byte)).count();
    let [b'@'..=b'~', rest @ ..] = &rest[parameters..] else { return None };
    Some(rest)
}
