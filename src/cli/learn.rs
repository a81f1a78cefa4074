//! `sat2mcap learn`.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use itertools::Itertools;

use super::exit::{CliError, Exit};
use super::input::Source;
use super::output::{self, FileKind, Output};
use super::terminal;
use crate::learn::{self, Category, CodePage, Fit, LearnError, Learned, PairCounts, ReadAs, Report, Table, Tables};
use crate::text::{count, grouped, printable};

#[derive(clap::Args)]
#[command(
    after_help = "The instance goes to standard output and the report to standard error. With --output, the report goes to standard output."
)]
pub(super) struct Args {
    /// CSV with the columns customer, campaign and rating, or a customer-by-campaign matrix
    #[arg(long, value_name = "FILE")]
    ratings: PathBuf,
    /// CSV with the columns customer, campaign and responded: a row for each recommendation sent
    #[arg(long, value_name = "FILE")]
    history: PathBuf,
    /// CSV with the columns campaign, weight, min and max
    #[arg(long, value_name = "FILE")]
    campaigns: PathBuf,
    /// CSV with the column customer, and then a category column or profile columns
    #[arg(long, value_name = "FILE")]
    customers: Option<PathBuf>,
    /// How many categories to find if none are given [default: chosen from the data]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    categories: Option<u8>,
    /// Allow only response functions that never rise with the number of recommendations
    #[arg(long)]
    falling: bool,
    /// The code page of files that are not Unicode, such as windows-1250 or koi8-r [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<CodePage>,
    /// The seed of the samples, the clustering and the folds
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

impl Args {
    fn source(&self, table: Table) -> Source<'_> {
        Source(match table {
            Table::Campaigns => Some(&self.campaigns),
            Table::Ratings => Some(&self.ratings),
            Table::History => Some(&self.history),
            Table::Customers => self.customers.as_deref(),
        })
    }

    fn learn(&self) -> Result<Learned, CliError> {
        let open = |table| self.source(table).open();
        let mut tables = Tables::new(open(Table::Campaigns)?, open(Table::Ratings)?, open(Table::History)?);
        if self.customers.is_some() {
            tables = tables.with_customers(open(Table::Customers)?);
        }
        let categories = self.categories.and_then(|number| NonZeroUsize::new(number.into()));
        let options = learn::Options { categories, falling: self.falling, code_page: self.encoding, seed: self.seed };
        learn::learn(tables, &options).map_err(|error| match error {
            LearnError::Read { table, error } => CliError::reading(&self.source(table).label(), error),
            LearnError::Instance(error) => CliError::usage(error),
        })
    }
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check([&args.ratings, &args.history, &args.campaigns].into_iter().chain(&args.customers))?;
    args.output.check_name(FileKind::Json, &[FileKind::Json]);
    let Learned { instance, report } = args.learn()?;
    for warning in &report.warnings {
        let file = warning.table.map_or(String::new(), |table| format!("{}: ", args.source(table).label()));
        terminal::warn(&format!("{file}{}", warning.message));
    }
    if args.categories.is_some() && !report.clustered {
        terminal::warn("the customers' file gives the categories, so --categories has no effect");
    }
    args.output.write(|out| instance.write_json(out))?;
    let write_report = |out: &mut dyn Write| {
        if args.json {
            serde_json::to_writer(&mut *out, &report).map_err(Into::into).and_then(|()| writeln!(out))
        } else {
            write_text(&report, out)
        }
    };
    match args.output.path() {
        Some(_) => output::write(None, write_report)?,
        // A closed standard error only means that nobody wants the report.
        None => drop(write_report(&mut io::stderr())),
    }
    Ok(Exit::Done)
}

fn write_text(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let [customers, campaigns] =
        [(report.customers, "customer"), (report.campaigns, "campaign")].map(|(number, noun)| count(number, noun));
    writeln!(out, "Learned an instance of {customers} and {campaigns}.\n")?;
    writeln!(
        out,
        "Preferences: {} rated, {} predicted from neighbours.",
        grouped(report.ratings),
        grouped(report.predicted)
    )?;
    match &report.held_out {
        Some(held_out) => writeln!(
            out,
            "  Held-out error (RMSE on {}): {:.3} by neighbours, {:.3} by the campaign-mean baseline.",
            count(held_out.ratings, "rating"),
            held_out.neighbours_error,
            held_out.campaign_mean_error
        )?,
        None => writeln!(out, "  The data is too thin to hold out any ratings.")?,
    }
    write_profile(report, out)?;
    let origin = if report.clustered { "clustered by profile and preferences" } else { "as given" };
    writeln!(out, "\nCategories: {origin}; {} went to the nearest.", count(report.placed, "customer"))?;
    report.categories.iter().try_for_each(|category| write_category(category, out))
}

fn write_profile(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    if !report.profile.is_empty() {
        writeln!(out, "\nProfile columns:")?;
    }
    let rows = report.profile.iter().map(|column| {
        let reading = match column.read_as {
            ReadAs::Numbers { least, most } => format!("numbers from {least} to {most}"),
            ReadAs::Labels { distinct } => format!("text, as {}", count(distinct, "label")),
            ReadAs::Unused => "not used, since its text is the same in all rows or in none".into(),
        };
        vec![format!("  {}", printable(&column.name)), format!("{reading}; {} missing", grouped(column.missing))]
    });
    terminal::write_table(out, &rows.collect_vec(), |_, cell| cell)
}

fn write_category(category: &Category, out: &mut dyn Write) -> io::Result<()> {
    let Category { name, customers, fit, side, reason, .. } = category;
    let sizes = [(*customers, "customer"), (fit.recommendations, "recommendation"), (fit.responses, "response")];
    writeln!(out, "\n{}: {}", printable(name), sizes.map(|(number, noun)| count(number, noun)).join(", "))?;
    if fit.response.is_empty() {
        return writeln!(out, "  Too thin: there is no history, so r = 1. Side: {side}.");
    }
    let rates = fit.response.iter().map(|rate| format!("{rate:.3}")).join(" ");
    writeln!(out, "  r = {rates}, and 0 beyond h = {}, where there is no data", fit.response.len())?;
    write_judgement(fit, out)?;
    writeln!(out, "  Side: {side}. {reason}")?;
    if !fit.thin_sizes.is_empty() {
        writeln!(
            out,
            "  Too thin at h = {}: too few recommendations for a rate to be trusted.",
            fit.thin_sizes.iter().join(", ")
        )?;
    }
    Ok(())
}

/// Says whether the function is a curve or r = 1, and why.
fn write_judgement(fit: &Fit, out: &mut dyn Write) -> io::Result<()> {
    let Some(held_out) = fit.held_out.filter(|held_out| held_out.counts.pairs > 0) else {
        return writeln!(
            out,
            "  Too thin: there are too few responders or non-responders to judge a curve, so r = 1 is kept."
        );
    };
    let PairCounts { pairs, satisfied, satisfied_without_suppression } = held_out.counts;
    let [fitted, flat] = [satisfied, satisfied_without_suppression].map(|part| 100.0 * part as f64 / pairs as f64);
    let verdict = if fit.curve_used {
        "The fitted curve is used: it is clearly better than r = 1"
    } else {
        "Kept r = 1: a fitted curve is not clearly better"
    };
    writeln!(out, "  {verdict} on held-out customers.")?;
    writeln!(
        out,
        "  The curve satisfies {fitted:.1}% of {} there, and r = 1 {flat:.1}%: {:+.1} standard errors.",
        count(pairs, "pair condition"),
        held_out.lead
    )
}
