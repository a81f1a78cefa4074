//! Where in a user's command the paths of our files go.
//!
//! A placeholder such as `{formula}` says where. Without one they follow the last command, but not the filters that end
//! a pipeline: `tee` would overwrite them, and `grep` would read them in place of the pipe.

use std::ops::Range;
use std::path::Path;

const FILTERS: [&str; 14] =
    ["tee", "cat", "grep", "egrep", "sed", "awk", "head", "tail", "tr", "cut", "sort", "uniq", "jq", "findstr"];
/// The placeholders that only one kind of command has.
const WITNESSES: [&str; 2] = ["{assignment}", "{model}"];

/// The command with each file written into it as `spell` gives it. `names` are the files' placeholders.
pub(super) fn place(command: &str, names: &[&str], spell: impl Fn(usize) -> String) -> String {
    let mut placed = command.trim_end().to_owned();
    let found = placeholders(command, names);
    if found.is_empty() {
        let paths: String = (0..names.len()).flat_map(|file| [" ".into(), spell(file)]).collect();
        placed.insert_str(recipient(&placed).end, &paths);
    }
    for (range, file) in found.into_iter().rev() {
        placed.replace_range(range, &spell(file));
    }
    placed
}

pub(in crate::verify) fn has_placeholder(command: &str, names: &[&str]) -> bool {
    !placeholders(command, names).is_empty()
}

/// What to try if the command fails, where the files may have gone to the wrong part of it.
pub(in crate::verify) fn hint(command: &str, names: &[&str]) -> Option<String> {
    if let Some(stray) = WITNESSES.iter().find(|&name| !names.contains(name) && has_placeholder(command, &[name])) {
        return Some(format!("there is no {stray} for this command"));
    }
    let Range { start, end } = recipient(command);
    let is_piped = command[..start].ends_with('|') && !command[..start].ends_with("||");
    let is_doubtful = is_piped || (start > 0 && is_filter(&command[start..end]));
    (is_doubtful && !names.is_empty() && !has_placeholder(command, names)).then(|| {
        let recipient = crate::text::quoted(command[start..end].trim());
        format!("its files went to {recipient}; write {} where they belong", names.join(" and "))
    })
}

/// Within longer quotes, or after `$`, braces are somebody else's.
fn placeholders(command: &str, names: &[&str]) -> Vec<(Range<usize>, usize)> {
    let at = |start: usize| {
        let spellings = names
            .iter()
            .enumerate()
            .flat_map(|(file, name)| ["", "\"", "'"].map(|quote| (format!("{quote}{name}{quote}"), file)));
        let mut matching = spellings.filter(|(spelling, _)| command[start..].starts_with(spelling));
        matching.next().map(|(spelling, file)| (start..start + spelling.len(), file))
    };
    unquoted(command).into_iter().filter(|&start| !command[..start].ends_with('$')).filter_map(at).collect()
}

/// The part of a list or pipeline that gets the files if no placeholder says otherwise.
fn recipient(command: &str) -> Range<usize> {
    let is_separator = |&at: &usize| match command.as_bytes()[at] {
        b'&' => !command[..at].ends_with(['>', '<']),
        byte => b"|;\n".contains(&byte),
    };
    let mut end = command.len();
    for separator in unquoted(command).into_iter().filter(is_separator).rev() {
        let is_pipe = command[separator..].starts_with('|') && !command[..separator].ends_with('|');
        if !(is_pipe && is_filter(&command[separator + 1..end])) {
            return separator + 1..end;
        }
        end = separator;
    }
    0..end
}

fn is_filter(part: &str) -> bool {
    let program = part.split_whitespace().next().and_then(|word| Path::new(word).file_stem()?.to_str());
    // A bracket would mean that the pipe is inside a substitution or a group.
    let is_nested = unquoted(part).into_iter().any(|at| part[at..].starts_with([')', '}', '`']));
    program.is_some_and(|program| FILTERS.contains(&program)) && !is_nested
}

/// The offsets of the characters that are neither quoted nor escaped. An opening quote is one.
pub(super) fn unquoted(command: &str) -> Vec<usize> {
    let (mut offsets, mut open_quote) = (Vec::new(), None);
    let mut characters = command.char_indices();
    while let Some((offset, character)) = characters.next() {
        match (open_quote, character) {
            (None | Some('"'), '\\') if !cfg!(windows) => drop(characters.next()),
            (Some(quote), _) => open_quote = open_quote.filter(|_| character != quote),
            (None, _) => {
                offsets.push(offset);
                open_quote = Some(character).filter(|character| "'\"".contains(*character));
            }
        }
    }
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: [&str; 2] = ["{formula}", "{model}"];

    #[test]
    fn files_go_to_their_placeholders_or_to_the_last_program() {
        for (command, expected) in [
            ("a -x\n", "a -x F M"),
            ("cd b && a", "cd b && a F M"),
            ("a 2>&1| tee log | /bin/grep -v '^c|)'", "a 2>&1 F M| tee log | /bin/grep -v '^c|)'"),
            ("cat | a", "cat | a F M"),
            ("a || cat b", "a || cat b F M"),
            ("a $(b | head -1)", "a $(b | head -1) F M"),
            ("a --in={model} \"{formula}\" | b", "a --in=M F | b"),
            ("a 'f\"{model} \"' ${formula}", "a 'f\"{model} \"' ${formula} F M"),
        ] {
            assert_eq!(place(command, &NAMES, |file| ["F", "M"][file].into()), expected);
        }
    }

    #[test]
    fn only_a_doubtful_recipient_gets_a_hint() {
        for command in ["a | b", "a > out; cat out", "a {formula} {assignment}"] {
            assert!(hint(command, &NAMES).is_some(), "{command}");
        }
        for command in ["a", "cd b && a", "a | tee log", "a {formula} | b", "awk -f a"] {
            assert_eq!(hint(command, &NAMES), None, "{command}");
        }
    }
}
