//! `sat2mcap learn`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use itertools::Itertools;

use super::exit::{CliError, Exit};
use super::input::{self, Source};
use super::output::{self, Output};
use super::terminal;
use crate::ReadError;
use crate::learn::{self, CategoryReport, DataBuilder, Report, Sheet};
use crate::text::{count, grouped, printable};

#[derive(clap::Args)]
#[command(
    after_help = "The instance goes to standard output and the report to standard error. With --output, the report goes to standard output."
)]
pub(super) struct Args {
    /// CSV with the columns customer, campaign and rating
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
    /// The code page of files that are not Unicode, such as windows-1250 or koi8-r
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The seed of the samples and the clustering
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label(label.as_bytes()).ok_or("expected an encoding such as windows-1252, koi8-r or shift_jis")
}

impl Args {
    fn read<T>(
        &self,
        path: &Path,
        columns: &[&str],
        take: impl FnOnce(&Sheet) -> Result<T, ReadError>,
    ) -> Result<T, CliError> {
        let source = Source(Some(path));
        source.read(|input| {
            let sheet = Sheet::read(input, columns, self.encoding)?;
            input::warn_about(&source.label(), &sheet.warnings);
            take(&sheet)
        })
    }
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check([&args.ratings, &args.history, &args.campaigns].into_iter().chain(&args.customers))?;
    let mut builder = args.read(&args.campaigns, &DataBuilder::CAMPAIGNS, DataBuilder::from_campaigns)?;
    args.read(&args.ratings, &DataBuilder::RATINGS, |sheet| builder.add_ratings(sheet))?;
    args.read(&args.history, &DataBuilder::HISTORY, |sheet| builder.add_history(sheet))?;
    if let Some(path) = &args.customers {
        args.read(path, &DataBuilder::CUSTOMERS, |sheet| builder.add_customers(sheet))?;
    }
    let data = builder.finish();
    data.warnings.iter().for_each(|warning| terminal::warn(warning));
    let (instance, report) =
        learn::learn(&data, args.categories.map(usize::from), args.seed).map_err(CliError::usage)?;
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
    let origin = if report.clustered { "clustered by profile and preferences" } else { "as given" };
    writeln!(out, "\nCategories: {origin}; {} went to the nearest.", count(report.placed, "customer"))?;
    report.categories.iter().try_for_each(|category| write_category(category, out))
}

fn write_category(CategoryReport { name, customers, fit }: &CategoryReport, out: &mut dyn Write) -> io::Result<()> {
    let sizes = [(*customers, "customer"), (fit.recommendations, "recommendation"), (fit.responses, "response")];
    writeln!(out, "\n{}: {}", printable(name), sizes.map(|(number, noun)| count(number, noun)).join(", "))?;
    if fit.response.is_empty() {
        return writeln!(out, "  Too thin: there is no history, so r = 1.");
    }
    let rates = fit.response.iter().map(|rate| format!("{rate:.3}")).join(" ");
    writeln!(out, "  r = {rates}, and 0 beyond h = {}, where there is no data", fit.response.len())?;
    if fit.pairs > 0 {
        let [fitted, flat] =
            [fit.satisfied, fit.satisfied_without_suppression].map(|pairs| 100.0 * pairs as f64 / fit.pairs as f64);
        writeln!(
            out,
            "  It satisfies {fitted:.1}% of {}; r = 1 satisfies {flat:.1}%.",
            count(fit.pairs, "pair condition")
        )?;
    }
    if fit.thin {
        writeln!(out, "  Too thin: there are too few responders or non-responders to trust this function.")?;
    }
    if !fit.thin_sizes.is_empty() {
        writeln!(
            out,
            "  Too thin at h = {}: too few recommendations for a rate to be trusted.",
            fit.thin_sizes.iter().join(", ")
        )?;
    }
    Ok(())
}
