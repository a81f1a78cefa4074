//! Where formulas, instances and witnesses come from.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::checksum::Checksummed;
use super::exit::CliError;
use super::variant::VariantParser;
use super::{output, terminal};
use crate::ReadError;
use crate::cnf::{Changes, DimacsOptions, Formula, check_strict, read_dimacs, read_typed};
use crate::mcap::Instance;
use crate::reduction::{AnyVariant, Blueprint, HardCurve, Reduction, Variant};
use crate::text::printable;

/// A file, or standard input for `-` or no path.
#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub(super) Option<&'a Path>);

impl Source<'_> {
    fn file(&self) -> Option<&Path> {
        self.0.filter(|path| path.as_os_str() != "-")
    }

    pub(super) fn name(&self) -> String {
        self.file().map_or("-".into(), |path| path.to_string_lossy().into_owned())
    }

    /// The name for messages.
    pub(super) fn label(&self) -> String {
        self.file().map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
    }

    pub(super) fn open(&self) -> Result<Box<dyn Read>, CliError> {
        output::protect_input(self.file())?;
        let refuse = |error| Err(CliError::reading(&self.label(), error));
        match self.file() {
            Some(path) if path.is_dir() => refuse(ReadError::new("this is a folder").with_help("name a file")),
            Some(path) => match File::open(path) {
                Ok(file) => Ok(Box::new(file)),
                Err(error) => refuse(ReadError::new(format!("cannot open it: {error}"))),
            },
            None if self.0.is_none() && io::stdin().is_terminal() => {
                Err(CliError::usage("no input").with_help("name a file, pipe one in, or try --example"))
            }
            None => Ok(Box::new(io::stdin())),
        }
    }

    pub(super) fn read<T>(&self, parse: impl FnOnce(&mut dyn Read) -> Result<T, ReadError>) -> Result<T, CliError> {
        parse(&mut self.open()?).map_err(|error| CliError::reading(&self.label(), error))
    }
}

/// The sources of a command with two inputs. If the first is given by an option, the one path is the second.
pub(super) fn two_sources<'a>(
    first_is_inline: bool,
    paths: [&'a Option<PathBuf>; 2],
    names: &str,
) -> Result<[Source<'a>; 2], CliError> {
    let [first, second] = paths.map(|path| Source(path.as_deref()));
    match (first_is_inline, second.0) {
        (true, None) => Ok([Source(None), first]),
        (true, Some(_)) => {
            Err(CliError::usage(format!("too many inputs: an option already gives the first of {names}")))
        }
        _ if first.file().is_none() && second.file().is_none() => {
            Err(CliError::usage(format!("only one of {names} can come from standard input")).with_help("name a file"))
        }
        _ => Ok([first, second]),
    }
}

#[derive(clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(super) struct FormulaOptions {
    /// Use the formula of the paper's Figure 1
    #[arg(long)]
    example: bool,
    /// Use a typed formula, such as '(a | !b | c) & (b | c)'
    #[arg(long = "formula", value_name = "TEXT", conflicts_with = "example", allow_hyphen_values = true)]
    typed: Option<String>,
    /// Refuse a formula unless each clause has three different variables and each variable is used
    #[arg(long)]
    strict: bool,
    /// Reduce the formula as it is, instead of first splitting wide clauses and dropping what is needless
    #[arg(long, conflicts_with_all = ["strict", "response"])]
    no_normalise: bool,
    /// Accept fewer clauses than the header declares
    #[arg(long)]
    ignore_header: bool,
    /// The version of the reduction: a name, or numbers of your own such as places=5,slack=4,base=2
    #[arg(long, value_parser = VariantParser, value_name = "NAME", default_value_t)]
    variant: AnyVariant,
    /// Use another reduction, in which all customers respond at these rates, such as '1, 0.5, else 0.5'; see `classify`
    #[arg(long, value_name = "TEXT", conflicts_with = "variant", allow_hyphen_values = true)]
    response: Option<HardCurve>,
}

pub(super) struct LoadedFormula {
    /// For messages and titles.
    pub(super) label: String,
    pub(super) formula: Formula,
    pub(super) warnings: Vec<String>,
    /// Of the file, or of the typed text, if it was asked for.
    pub(super) checksum: Option<String>,
}

impl FormulaOptions {
    /// What to call the formula, if an option gives it.
    pub(super) fn inline_name(&self) -> Option<&'static str> {
        self.typed.as_ref().map(|_| "--formula").or(self.example.then_some("--example"))
    }

    /// The reduction that the options select.
    pub(super) fn blueprint(&self) -> Blueprint {
        Blueprint::new(self.variant, self.response.clone(), self.no_normalise)
    }

    /// Loads the formula, keeping its warnings for the caller to show.
    pub(super) fn load_quietly(&self, source: Source, with_checksum: bool) -> Result<LoadedFormula, CliError> {
        if let (Some(option), Some(_)) = (self.inline_name(), source.0) {
            return Err(CliError::usage(format!("both {option} and {} give a formula", source.label()))
                .with_help("use one of them"));
        }
        let mut checksum = None;
        let (label, formula, warnings) = if let Some(text) = &self.typed {
            checksum = Checksummed::new(text.as_bytes()).finish().ok().filter(|_| with_checksum);
            let parsed = read_typed(text).map_err(|error| CliError::in_typed("--formula", text, error))?;
            ("the typed formula".into(), parsed.formula, parsed.warnings.iter().map(ToString::to_string).collect())
        } else if self.example {
            ("Figure 1".into(), Formula::example(), Vec::new())
        } else {
            let options = DimacsOptions { ignore_header: self.ignore_header };
            let parsed = source.read(|input| {
                if !with_checksum {
                    return read_dimacs(input, options);
                }
                let mut input = Checksummed::new(input);
                let parsed = read_dimacs(&mut input, options)?;
                checksum = Some(input.finish()?);
                Ok(parsed)
            })?;
            (source.label(), parsed.formula, parsed.warnings.iter().map(ToString::to_string).collect())
        };
        if self.strict {
            check_strict(&formula).map_err(|error| CliError::reading(&label, error))?;
        }
        self.blueprint().check_size(&formula).map_err(|error| CliError::limit(format!("{label}: {error}")))?;
        Ok(LoadedFormula { label, formula, warnings, checksum })
    }

    pub(super) fn load(&self, source: Source) -> Result<LoadedFormula, CliError> {
        self.load_quietly(source, false).inspect(|loaded| warn_about(&loaded.label, &loaded.warnings))
    }

    /// Loads and reduces the formula, and says what the normal form changed.
    pub(super) fn reduce(&self, source: Source) -> Result<(Formula, Reduction), CliError> {
        let LoadedFormula { label, formula, .. } = self.load(source)?;
        let reduction = self.blueprint().reduce(&formula);
        let changes = reduction.normal_form().changes();
        if changes != Changes::default() {
            terminal::note(&format!("{label}: {changes}"));
        }
        Ok((formula, reduction))
    }

    /// The instance in a file, or that of a formula that an option gives.
    pub(super) fn instance(&self, source: Source) -> Result<Instance, CliError> {
        if self.inline_name().is_some() {
            return self.reduce(source).map(|(_, reduction)| reduction.instance().clone());
        }
        // If the file is a formula after all, the reader says so.
        let instance = source.read(|input| Instance::read_json(input))?;
        let chooses_a_reduction = self.variant != Variant::Paper || self.response.is_some();
        if chooses_a_reduction || self.strict || self.no_normalise || self.ignore_header {
            return Err(CliError::usage(
                "--variant, --response, --strict, --no-normalise and --ignore-header apply to a formula, not to an instance file",
            )
            .with_help("pass them to `reduce`"));
        }
        Ok(instance)
    }
}

pub(super) fn warn_about(label: &str, warnings: &[String]) {
    for warning in warnings {
        terminal::warn(&format!("{label}: {warning}"));
    }
}

pub(super) struct FormulaFiles {
    /// Each with the error, if the search of a folder failed there.
    pub(super) files: Vec<(PathBuf, Option<CliError>)>,
    /// The folders' other files.
    pub(super) skipped: Vec<PathBuf>,
}

/// The files that `paths` name, with each folder searched for formulas. A folder that yields none is an error.
pub(super) fn formula_files(paths: &[PathBuf]) -> FormulaFiles {
    let (mut files, mut skipped) = (Vec::new(), Vec::new());
    for path in paths {
        if !path.is_dir() {
            files.push((path.clone(), None));
            continue;
        }
        let before = files.len();
        for entry in walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_file() && is_formula_name(entry.path()) => {
                    files.push((entry.into_path(), None));
                }
                Ok(entry) if !entry.file_type().is_dir() => skipped.push(entry.into_path()),
                Err(error) if error.loop_ancestor().is_none() => {
                    files.push((
                        error.path().unwrap_or(path).into(),
                        Some(CliError::usage(printable(&error.to_string()))),
                    ));
                }
                _ => {}
            }
        }
        if files.len() == before {
            let message = format!("{}: no .cnf file or .dimacs file in this folder", Source(Some(path)).label());
            files.push((path.clone(), Some(CliError::usage(message))));
        }
    }
    FormulaFiles { files, skipped }
}

/// The endings of compressed files.
pub(super) const PACKINGS: [&str; 5] = [".gz", ".xz", ".bz2", ".zst", ".lzma"];

fn is_formula_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let unpacked = PACKINGS.iter().find_map(|packing| name.strip_suffix(packing));
    let is_formula = |name: &str| matches!(name.rsplit_once('.'), Some((_, "cnf" | "dimacs")));
    let is_bare_lzma = name.strip_suffix(".lzma").is_some_and(|stem| !stem.contains('.'));
    // macOS leaves `._name` files of metadata in archives.
    !name.starts_with("._") && (is_formula(unpacked.unwrap_or(&name)) || is_bare_lzma)
}
