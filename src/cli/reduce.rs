//! `sat2mcap reduce`, and the export that `solve --export` shares.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source};
use super::output::{self, Output};
use super::terminal;
use crate::mcap::Instance;
use crate::mcap::export::Program;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A DIMACS file, which may be compressed [default: standard input]
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// The instance's format [default: by the extension of --output, or else json]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// The instance file that `solve` and `check` read
    Json,
    /// A 0/1 programme for pseudo-Boolean solvers, exact
    Opb,
    /// A 0/1 programme for MIP solvers, which round long numbers
    Lp,
}

impl Format {
    pub(super) fn of(path: Option<&Path>) -> Option<Self> {
        Self::from_str(&output::extension(path)?, true).ok()
    }
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(&args.path)?;
    let (_, reduction) = args.formula.reduce(Source(args.path.as_deref()))?;
    let format = args.format.or(Format::of(args.output.path()).filter(|_| !args.json)).unwrap_or(Format::Json);
    export(reduction.instance(), format, args.output.path())
}

pub(super) fn export(instance: &Instance, format: Format, path: Option<&Path>) -> Result<Exit, CliError> {
    let program = || Program::new(instance, instance.target(), Program::MAX_EXPORT_BYTES).map_err(CliError::limit);
    match format {
        Format::Json => output::write(path, |out| instance.write_json(out))?,
        Format::Opb => program().and_then(|program| output::write(path, |out| program.write_opb(out)))?,
        Format::Lp => {
            let program = program()?;
            if !program.fits_doubles() {
                terminal::warn(
                    "these numbers do not fit a double, so an LP solver may round them and answer wrongly; OPB is exact",
                );
            }
            output::write(path, |out| program.write_lp(out))?;
        }
    }
    Ok(Exit::Done)
}
