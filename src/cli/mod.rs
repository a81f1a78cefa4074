//! The command line: arguments, input and output. It holds no logic of its own.
//!
//! Each command is one module with its `Args` and its `run`, and a folder if it needs more than one file.

mod certificate;
mod check;
mod checksum;
mod classify;
mod decode;
mod encode;
mod exit;
mod explain;
mod generate;
mod hunt;
mod input;
mod learn;
mod options;
mod output;
mod reduce;
mod solve;
mod terminal;
mod variant;
mod verify;
mod witness;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use exit::{CliError, Exit};

const EXAMPLES: &str = "\
In MCAP, a shop decides which customers get which campaigns, and each campaign has a limited number of places. What an \
offer earns depends on how much the customer likes it, and on how many offers that customer gets in all. An instance \
asks whether some assignment of campaigns to customers earns a total, its fitness, of at least the target t.

Examples:
  sat2mcap verify --example               check the reduction on the paper's Figure 1
  sat2mcap verify formulas/               check it on every .cnf file in a folder
  sat2mcap hunt --variant two-slack       catch a broken reduction
  sat2mcap explain --formula '(a | !b | c) & (b | c)'

Exit codes: 0 done, 1 a check failed, 2 bad usage or input, 3 undecided at a limit.";

/// Check, fuzz and teach Kim and Yoon's reduction from 3-SAT to the multicampaign assignment problem (MCAP)
#[derive(Parser)]
#[command(name = "sat2mcap", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check the reduction on formulas: is each MCAP instance a YES exactly if its formula is satisfiable?
    Verify(verify::Args),
    /// Write a formula's MCAP instance
    Reduce(reduce::Args),
    /// Decide whether an instance's target can be reached, or find its best assignment
    Solve(solve::Args),
    /// Check an assignment against an instance's bounds and target
    Check(check::Args),
    /// Turn a formula's valuation into an assignment of its instance
    Encode(encode::Args),
    /// Turn an assignment of a formula's instance into a valuation
    Decode(decode::Args),
    /// Try a reduction on many formulas, and show a smallest one on which it goes wrong
    Hunt(hunt::Args),
    /// Show the reduction of a formula: in the terminal, on slides, or as a page to play with
    Explain(explain::Args),
    /// Say whether the way customers tire of offers, their response function, makes MCAP easy or hard
    Classify(classify::Args),
    /// Write a formula or a marketing instance to experiment with
    Generate(generate::Args),
    /// Build an instance from ratings and response history
    Learn(learn::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the licences of the code in this program
    #[cfg(embedded_notices)]
    Notices,
}

/// Runs the `sat2mcap` command. This is the binary's entry point, and no part of the library's API.
pub fn run_command_line() -> ExitCode {
    if let Some(exit) = crate::verify::serve_or_offer_kissat() {
        return exit;
    }
    // The shells of Windows leave wildcards to the program.
    #[cfg(windows)]
    let command = Cli::parse_from(wild::args_os()).command;
    #[cfg(not(windows))]
    let command = Cli::parse().command;
    crate::interrupt::handle_signals();
    let result = match command {
        Command::Verify(args) => verify::run(&args),
        Command::Reduce(args) => reduce::run(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Encode(args) => encode::run(&args),
        Command::Decode(args) => decode::run(&args),
        Command::Hunt(args) => hunt::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Classify(args) => classify::run(&args),
        Command::Generate(args) => generate::run(&args),
        Command::Learn(args) => learn::run(&args),
        Command::Completions { shell } => completions(shell),
        #[cfg(embedded_notices)]
        Command::Notices => {
            output::write(None, |out| out.write_all(include_bytes!(env!("SAT2MCAP_NOTICES")))).map(|()| Exit::Done)
        }
    };
    result.unwrap_or_else(|error| error.report()).into()
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, CliError> {
    // The generator panics on a closed pipe, so it writes to memory first.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "sat2mcap", &mut script);
    output::write(None, |out| out.write_all(&script)).map(|()| Exit::Done)
}
