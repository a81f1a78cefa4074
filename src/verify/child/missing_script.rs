//! Tells a script that is not there from one that ran and complained.

use std::path::Path;

/// How the usual interpreters say that their script is not there.
const NOT_THERE: [&str; 10] = [
    "no such file",
    "no module named",
    "not found",
    "can't open",
    "can't cd",
    "cannot open",
    "cannot find",
    "could not open",
    "could not find",
    "unable to access",
];

/// The line in which an interpreter says that a word of the command is not there, as for `python3 missing.py`.
pub(crate) fn missing_script<'a>(command: &str, stderr: &'a str) -> Option<&'a str> {
    let words = shlex::split(command)?;
    // What follows a script that exists is that script's own business.
    let arguments = words.iter().skip(1).take_while(|word| !Path::new(word).is_file());
    let absent = arguments.filter(|word| word.contains(char::is_alphabetic) && !Path::new(word).exists());
    let absent: Vec<_> = absent.map(|word| word.trim_start_matches("./").to_lowercase()).collect();
    // A script that did run puts its own name before its complaint, as in `a.sh: line 3: b: not found`.
    let blames_a_line = |line: &str| line.contains(": line ") || line.contains(", line ");
    let misses_a_word = |line: &str| absent.iter().any(|word| misses(&line.to_lowercase(), word));
    stderr.lines().find(|line| !blames_a_line(line) && misses_a_word(line))
}

/// A bare word such as `decode` may also stand before a complaint about something else.
fn misses(line: &str, word: &str) -> bool {
    let Some(complaint) = NOT_THERE.iter().filter_map(|phrase| line.find(phrase)).min() else { return false };
    let is_part_of_name = |character: char| character.is_alphanumeric() || "._-".contains(character);
    line.match_indices(word).any(|(start, _)| {
        let (before, after) = (&line[..start], &line[start + word.len()..]);
        let is_whole = !before.ends_with(is_part_of_name) && !after.starts_with(is_part_of_name);
        is_whole && (word.contains(['.', '/']) || complaint < start || after.starts_with(": no such file or directory"))
    })
}

#[cfg(test)]
mod tests {
    use super::missing_script;

    #[test]
    fn a_missing_script_is_told_from_a_script_that_fails() {
        for (command, stderr) in [
            ("python3 gone.py", "python3: can't open file '/a/gone.py': [Errno 2] No such file or directory"),
            ("node ./gone.js", "  throw err;\nError: Cannot find module '/a/gone.js'\n    at Module._load"),
            ("java Gone", "Error: Could not find or load main class Gone"),
            ("cd gone && ./a", "sh: 1: cd: can't cd to gone"),
        ] {
            assert!(missing_script(command, stderr).is_some(), "{command}");
        }
        for (command, stderr) in [
            ("cd a && python3 r.py", "  File \"/a/r.py\", line 1\nFileNotFoundError: No such file or directory: 'x'"),
            ("python3 r.py decode", "ModuleNotFoundError: No module named 'decoder'"),
            ("./reduction decode", "decode: campaign x1 not found"),
            ("sh Cargo.toml decode", "cannot find campaign x1 to decode"),
            ("cd a && bash r.sh", "r.sh: line 2: table: No such file or directory"),
        ] {
            assert_eq!(missing_script(command, stderr), None, "{command}");
        }
    }
}
