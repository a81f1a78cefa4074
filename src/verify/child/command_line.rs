//! Turns a user's command into a process. Only shell syntax needs `sh`, which Windows lacks.

use std::process::Command;

/// The command as a program and its arguments, unless it has shell syntax beyond quotes.
pub(super) fn direct(command: &str) -> Option<Command> {
    let words = plain_words(command, cfg!(windows))?;
    let (program, arguments) = words.split_first()?;
    let mut process = Command::new(program);
    process.args(arguments);
    Some(process)
}

/// With `takes_arguments`, the shell passes the process's further arguments on to the command.
pub(super) fn through_shell(command: &str, takes_arguments: bool) -> Command {
    let script = if takes_arguments { format!("{} \"$@\"", command.trim_end()) } else { command.to_owned() };
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, "sh"]);
    shell
}

/// On Windows a backslash and a tilde are parts of paths, and elsewhere they are shell syntax.
fn plain_words(command: &str, windows: bool) -> Option<Vec<String>> {
    let mut open_quote = None;
    let mut escaped = String::new();
    for character in command.trim().chars() {
        match (open_quote, character) {
            (Some('\''), '\\') | (None, '~') if windows => {}
            (_, '\\') if windows => escaped.push('\\'),
            (None, '\'' | '"') => open_quote = Some(character),
            (Some(quote), _) if quote == character => open_quote = None,
            (_, '\\') | (Some('"'), '$' | '`') => return None,
            (None, _) if "|&;<>()$`*?[]{}#~!\n".contains(character) => return None,
            _ => {}
        }
        escaped.push(character);
    }
    let sets_variable = |words: &Vec<String>| words.first().is_some_and(|first| first.contains('='));
    shlex::split(&escaped).filter(|words| !sets_variable(words))
}

#[cfg(test)]
mod tests {
    use super::plain_words;

    #[test]
    fn quotes_alone_need_no_shell() {
        let words = plain_words(r#"python3 "my file.py" --mode=2 -c 'print($x)'"#, false).unwrap();
        assert_eq!(words, ["python3", "my file.py", "--mode=2", "-c", "print($x)"]);
    }

    #[test]
    fn other_syntax_goes_to_the_shell() {
        for command in ["a | b", "a > b", "A=1 b", "a \"$B\"", "~/a", "a *.py", "a\nb", r"a\ b", "a 'b", "a # b"] {
            assert_eq!(plain_words(command, false), None, "{command}");
        }
    }

    #[test]
    fn windows_paths_keep_their_backslashes() {
        let words = plain_words(r#"C:\PROGRA~1\py.exe "\\share\my work\a.py" 'b\c'"#, true).unwrap();
        assert_eq!(words, [r"C:\PROGRA~1\py.exe", r"\\share\my work\a.py", r"b\c"]);
    }
}
