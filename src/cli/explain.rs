//! `sat2mcap explain`.

use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source};
use super::options;
use super::output::{self, Output};
use super::terminal;
use crate::explain::{Format, Request, View};
use crate::solve::Deadline;

const DEFAULT_WIDTH: usize = 80;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A DIMACS file [default: standard input]
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// What to write [default: by the extension of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Leave the answers blank
    #[arg(long)]
    exercise: bool,
    /// The width of text [default: the terminal's, or 80]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(30..))]
    width: Option<u16>,
    /// Give up on solving after this long
    #[arg(long, value_name = "SECONDS", value_parser = options::seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(&args.path)?;
    let format = match (args.format, output::extension(args.output.path()).as_deref()) {
        (Some(format), _) => format,
        (None, Some(extension @ ("pdf" | "png" | "jpg" | "jpeg"))) => {
            return Err(CliError::usage(format!("explain writes no .{extension} files"))
                .with_help("write .tex, .svg or .dot, and convert that"));
        }
        (None, extension) => {
            extension.and_then(|extension| Format::from_str(extension, true).ok()).unwrap_or(Format::Text)
        }
    };
    let loaded = args.formula.load(Source(args.path.as_deref()))?;
    // A handout should not show the lecturer's folders.
    let file_name = args.path.as_ref().filter(|path| path.as_os_str() != "-").and_then(|path| path.file_name());
    let title = file_name.map_or(loaded.label, |name| name.to_string_lossy().into_owned());
    let deadline = Deadline::after(args.timeout);
    let view = View::new(&Request {
        title: &title,
        formula: &loaded.formula,
        variant: args.formula.variant,
        exercise: args.exercise,
        deadline,
    });
    if view.summarised && (format != Format::Text || args.output.path().is_some()) {
        terminal::note("the formula is too big to show, so this is only a summary");
    }
    args.output.write(|out| out.write_all(view.render(format, width(args)).as_bytes()))?;
    Ok(if view.is_undecided() { Exit::Undecided } else { Exit::Done })
}

fn width(args: &Args) -> usize {
    let measured = || {
        terminal_size::terminal_size_of(std::io::stdout())
            .map(|(width, _)| width.0)
            .filter(|_| args.output.path().is_none())
    };
    let declared = || std::env::var("COLUMNS").ok()?.parse().ok();
    args.width.or_else(measured).or_else(declared).map_or(DEFAULT_WIDTH, |width| usize::from(width).max(30))
}
