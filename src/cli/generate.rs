//! `sat2mcap generate`.

use clap::value_parser;

use super::exit::{CliError, Exit};
use super::output::{FileKind, Output};
use crate::cnf::Formula;
use crate::cnf::generate::{SizeError, pigeonhole_formula, planted_formula, random_formula};
use crate::mcap::generate::marketing_instance;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// A uniform random 3-CNF formula
    Random(Sizes),
    /// A random 3-CNF formula that a hidden valuation satisfies
    Planted(Sizes),
    /// An unsatisfiable formula: one more pigeon than holes
    Pigeonhole {
        /// How many holes
        #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u32).range(1..=400))]
        holes: u32,
        #[command(flatten)]
        common: Common,
    },
    /// An MCAP instance that looks like marketing data
    Marketing {
        /// How many customers
        #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
        customers: u32,
        /// How many campaigns
        #[arg(long, value_name = "K", default_value_t = 10, value_parser = value_parser!(u32).range(1..=100_000))]
        campaigns: u32,
        /// How many response functions
        #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u32).range(1..=100_000))]
        categories: u32,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(clap::Args)]
struct Sizes {
    /// How many variables
    #[arg(long, value_name = "L", default_value_t = 20, value_parser = value_parser!(u32).range(3..=10_000_000))]
    variables: u32,
    /// How many clauses [default: 4.26 for each variable, where formulas are hardest]
    #[arg(long, value_name = "M", value_parser = value_parser!(u32).range(..=50_000_000))]
    clauses: Option<u32>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// The same seed gives the same output
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    output: Output,
}

impl Sizes {
    fn write(&self, generate: fn(usize, usize, u64) -> Result<Formula, SizeError>) -> Result<(), CliError> {
        let variables = self.variables as usize;
        let clauses = self.clauses.map_or(variables * 426 / 100, |clauses| clauses as usize);
        let formula = generate(variables, clauses, self.common.seed).map_err(CliError::usage)?;
        self.common.write_formula(&formula)
    }
}

impl Common {
    fn write_formula(&self, formula: &Formula) -> Result<(), CliError> {
        self.output.check_name(FileKind::Dimacs, &[FileKind::Dimacs]);
        self.output.write(|out| formula.write_dimacs(out))
    }
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    match &args.kind {
        Kind::Random(sizes) => sizes.write(random_formula)?,
        Kind::Planted(sizes) => sizes.write(planted_formula)?,
        Kind::Pigeonhole { holes, common } => {
            let formula = pigeonhole_formula(*holes as usize).map_err(CliError::usage)?;
            common.write_formula(&formula)?;
        }
        Kind::Marketing { customers, campaigns, categories, common } => {
            let [customers, campaigns, categories] = [customers, campaigns, categories].map(|&size| size as usize);
            let instance =
                marketing_instance(customers, campaigns, categories, common.seed).map_err(CliError::usage)?;
            common.output.check_name(FileKind::Json, &[FileKind::Json]);
            common.output.write(|out| instance.write_json(out))?;
        }
    }
    Ok(Exit::Done)
}
