//! `sat2mcap reduce`, and the export that `solve --export` shares.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source};
use super::output::{self, FileKind, Output};
use super::terminal;
use crate::mcap::Instance;
use crate::mcap::export::{Export, OpbHeader};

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
    export: ExportOptions,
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

/// How to write an export.
#[derive(clap::Args)]
pub(super) struct ExportOptions {
    /// Leave `#equal=` and `intsize=` out of the OPB header, as clasp needs
    #[arg(long)]
    pub(super) short_header: bool,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(&args.path)?;
    let (_, reduction) = args.formula.reduce(Source(args.path.as_deref()))?;
    let format = args.format.or(Format::of(args.output.path()).filter(|_| !args.json)).unwrap_or(Format::Json);
    let written = match format {
        Format::Json => FileKind::Json,
        Format::Opb => FileKind::Opb,
        Format::Lp => FileKind::Lp,
    };
    args.output.check_name(written, &[FileKind::Json, FileKind::Opb, FileKind::Lp]);
    args.export.write(reduction.instance(), format, args.output.path())
}

impl ExportOptions {
    pub(super) fn write(&self, instance: &Instance, format: Format, path: Option<&Path>) -> Result<Exit, CliError> {
        if self.short_header && format != Format::Opb {
            return Err(
                CliError::usage("--short-header applies only to OPB").with_help("write a file that ends in .opb")
            );
        }
        let export = || Export::new(instance).map_err(CliError::limit);
        match format {
            Format::Json => output::write(path, |out| instance.write_json(out))?,
            Format::Opb => {
                let header = if self.short_header { OpbHeader::Short } else { OpbHeader::Full };
                let export = export()?;
                output::write(path, |out| export.write_opb(header, out))?;
                if let Some(warning) = export.opb_warning() {
                    terminal::warn(&format!("{warning}; `sat2mcap check` tests its solution exactly"));
                }
            }
            Format::Lp => {
                let export = export()?;
                output::write(path, |out| export.write_lp(out))?;
                if let Some(warning) = export.lp_warning() {
                    terminal::warn(&format!("{warning}; OPB is exact"));
                }
            }
        }
        Ok(Exit::Done)
    }
}
