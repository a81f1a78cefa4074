//! `sat2mcap classify`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::exit::{CliError, Exit};
use super::input::Source;
use super::output::Output;
use super::terminal::{Palette, Tone};
use crate::curve::{Curve, Side, Survey};
use crate::mcap::{Decimal, Instance};
use crate::text::{count, printable};

const WIDTH: usize = 80;
/// With more functions than this, each gets its sentence but no plot.
const MAX_PLOTS: usize = 12;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An instance file, whose response functions to classify [default: standard input]
    instance: Option<PathBuf>,
    /// Classify this curve, such as '1, 0.882, 0.607' or '1, 0.5, else 0.5' or 'gaussian 2'
    #[arg(long, value_name = "TEXT", conflicts_with = "instance", allow_hyphen_values = true)]
    response: Option<String>,
    /// Print one line of JSON for each function
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: Output,
}

pub(super) fn run(args: &Args) -> Result<Exit, CliError> {
    args.output.check(&args.instance)?;
    args.output.check_report_name(args.json);
    let palette = Palette::for_output(args.output.path());
    if let Some(text) = &args.response {
        let curve: Curve = text.parse().map_err(|error| CliError::in_typed("--response", text, error))?;
        args.output.write(|out| {
            if args.json {
                return writeln!(out, "{}", describe(&curve, curve.caveat()));
            }
            write_curve(&curve.to_string(), &curve, true, palette, out)?;
            curve.caveat().map_or(Ok(()), |caveat| writeln!(out, "\n{}", textwrap::fill(caveat, WIDTH)))
        })?;
    } else if args.instance.is_none() && io::stdin().is_terminal() {
        return Err(CliError::usage("no input").with_help("name an instance file, or try --response 'gaussian 2'"));
    } else {
        let survey = Survey::of(&Source(args.instance.as_deref()).read(|input| Instance::read_json(input))?);
        args.output
            .write(|out| if args.json { write_json(&survey, out) } else { write_text(&survey, palette, out) })?;
    }
    Ok(Exit::Done)
}

fn write_curve(title: &str, curve: &Curve, with_plot: bool, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let tone = match curve.side() {
        Side::Easy => Tone::Good,
        Side::Hard => Tone::Bad,
        Side::Rises => Tone::Doubtful,
    };
    writeln!(out, "{title}: {}\n{}", palette.paint(tone, curve.side()), textwrap::fill(&curve.reason(), WIDTH))?;
    if with_plot { writeln!(out, "\n{}", curve.plot()) } else { Ok(()) }
}

fn write_text(survey: &Survey, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    for function in &survey.functions {
        let title = format!("{} ({})", printable(&function.name), count(function.customers, "customer"));
        write_curve(&title, &function.curve, survey.functions.len() <= MAX_PLOTS, palette, out)?;
        writeln!(out)?;
    }
    survey.conclusions().iter().try_for_each(|sentence| writeln!(out, "{}", textwrap::fill(sentence, WIDTH)))
}

fn write_json(survey: &Survey, out: &mut dyn Write) -> io::Result<()> {
    let conclusions = survey.conclusions();
    survey.functions.iter().try_for_each(|function| {
        let mut line = describe(&function.curve, conclusions.iter().map(String::as_str));
        line["name"] = json!(function.name);
        line["customers"] = json!(function.customers);
        line["lower_bounds"] = json!(survey.lower_bounds);
        writeln!(out, "{line}")
    })
}

fn describe<'a>(curve: &Curve, notes: impl IntoIterator<Item = &'a str>) -> Value {
    // As in an instance file, a number that a double would round is a string.
    let number = |d: &Decimal| if d.survives_a_double() { json!(d.to_count()) } else { json!(d) };
    json!({
        "response": curve.to_string(),
        "side": curve.side(),
        "c": curve.c(),
        "d": curve.d().map(number),
        "reason": curve.reason(),
        "notes": notes.into_iter().collect::<Value>(),
    })
}
