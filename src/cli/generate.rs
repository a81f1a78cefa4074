//! `sat2mcap generate`.

use clap::value_parser;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::exit::{CliError, Exit};
use super::output::Output;
use crate::text::grouped;
use crate::{cnf, mcap};

const MAX_CELLS: u64 = 100_000_000;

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

impl Common {
    fn rng(&self) -> ChaCha8Rng {
        ChaCha8Rng::seed_from_u64(self.seed)
    }
}

impl Sizes {
    fn write(&self, generate: fn(u32, usize, &mut ChaCha8Rng) -> cnf::Formula) -> Result<(), CliError> {
        let clauses = self.clauses.map_or(self.variables as usize * 426 / 100, |clauses| clauses as usize);
        self.common.output.write(|out| generate(self.variables, clauses, &mut self.common.rng()).write_dimacs(out))
    }
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    match &args.kind {
        Kind::Random(sizes) => sizes.write(cnf::generate::random)?,
        Kind::Planted(sizes) => sizes.write(cnf::generate::planted)?,
        Kind::Pigeonhole { holes, common } => {
            common.output.write(|out| cnf::generate::pigeonhole(*holes as usize).write_dimacs(out))?;
        }
        Kind::Marketing { customers, campaigns, categories, common } => {
            if u64::from(*customers) * u64::from(*campaigns) > MAX_CELLS {
                return Err(CliError::usage(format!(
                    "customers times campaigns is over the limit of {}",
                    grouped(MAX_CELLS)
                )));
            }
            let [customers, campaigns, categories] = [customers, campaigns, categories].map(|&size| size as usize);
            common.output.write(|out| {
                mcap::generate::marketing(customers, campaigns, categories, &mut common.rng()).write_json(out)
            })?;
        }
    }
    Ok(Exit::Done)
}
