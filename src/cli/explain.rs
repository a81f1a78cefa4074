//! `sat2mcap explain`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use super::exit::{CliError, Exit};
use super::input::{FormulaOptions, Source, two_sources};
use super::options;
use super::output::{self, FileKind, Output};
use super::terminal::{self, Palette};
use super::witness::spelled_valuation;
use crate::explain::{CurveExplanation, Explanation, Format, InstanceView, Options, Screen};
use crate::mcap::Assignment;
use crate::reduction::{AnyVariant, Blueprint, HardCurve};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A DIMACS file [default: standard input]
    #[arg(value_name = "FORMULA")]
    path: Option<PathBuf>,
    #[command(flatten)]
    formula: FormulaOptions,
    /// Draw this instance file instead of a formula, as text, html, svg, latex or dot
    #[arg(long, value_name = "FILE", conflicts_with_all = ["path", "example", "typed", "exercise", "timeout"])]
    instance: Option<PathBuf>,
    /// Mark this assignment file on the instance
    #[arg(long, value_name = "FILE", requires = "instance", conflicts_with_all = ["path", "example", "typed"])]
    assignment: Option<PathBuf>,
    /// What to write [default: by the extension of --output, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Leave the answers blank
    #[arg(long, conflicts_with = "response")]
    exercise: bool,
    /// Print only this step, from 0 to 7, with the formula and the table so far
    #[arg(long, value_name = "N", conflicts_with = "instance", value_parser = clap::value_parser!(u8).range(..=7))]
    step: Option<u8>,
    /// Show the assignment that this valuation gives, such as 011 or 'a=1 b=0'
    #[arg(long, value_name = "TEXT", conflicts_with_all = ["instance", "exercise"])]
    valuation: Option<String>,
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
    args.output.check(args.path.iter().chain(&args.instance).chain(&args.assignment))?;
    let format = format(args)?;
    check_name(&args.output, format);
    if args.step.is_some() && format != Format::Text {
        return Err(CliError::usage("--step works only with text").with_help("a page opens at step 5 as lesson.html#5"));
    }
    match args.formula.blueprint() {
        _ if args.instance.is_some() => draw_instance(args, format),
        Blueprint::Variant { variant, .. } => explain_variant(args, variant, format),
        Blueprint::Curve(curve) => explain_curve(args, &curve, format),
    }
}

fn format(args: &Args) -> Result<Format, CliError> {
    match (args.format, output::extension(args.output.path()).as_deref()) {
        (Some(format), _) => Ok(format),
        (None, Some(extension @ ("pdf" | "png" | "jpg" | "jpeg"))) => {
            let has_curve = args.formula.blueprint().variant().is_none();
            let sources = if has_curve { ".svg" } else { ".tex, .svg or .dot" };
            Err(CliError::usage(format!("explain writes no .{extension} files"))
                .with_help(format!("write {sources}, and convert that")))
        }
        (None, extension) => {
            Ok(extension.and_then(|extension| Format::from_str(extension, true).ok()).unwrap_or(Format::Text))
        }
    }
}

fn check_name(output: &Output, format: Format) {
    use FileKind::{Dot, Html, Latex, Markdown, Svg, Text};
    let written = match format {
        Format::Text => Text,
        Format::Html => Html,
        Format::Svg => Svg,
        Format::Latex => Latex,
        Format::Markdown => Markdown,
        Format::Dot => Dot,
    };
    output.check_name(written, &[Text, Html, Svg, Latex, Markdown, Dot]);
}

fn explain_variant(args: &Args, variant: AnyVariant, format: Format) -> Result<Exit, CliError> {
    let loaded = args.formula.load(Source(args.path.as_deref()))?;
    let title = file_name(args.path.as_deref()).unwrap_or(loaded.label);
    let skip_normalising = args.formula.blueprint().skips_normalising();
    let (variant, numbers) = (variant.named(), variant.own_numbers());
    let options = Options { variant, numbers, exercise: args.exercise, timeout: args.timeout, skip_normalising };
    let valuation = args.valuation.as_ref().map(|text| spelled_valuation(text, &loaded.formula)).transpose()?;
    let explanation = Explanation::following(&title, &loaded.formula, valuation.as_ref(), &options);
    if explanation.is_summary() {
        note_summary(args, format, "formula");
    }
    let screen = screen(args);
    let document = if format == Format::Text { explanation.to_screen(screen) } else { explanation.render(format) };
    args.output.write(|out| out.write_all(document.as_bytes()))?;
    let has_scrolled = screen.height.is_some_and(|height| document.lines().count() > height);
    if format == Format::Text && has_scrolled && args.step.is_none() {
        terminal::note("--step 0 to --step 7 show this one screen at a time, with the formula and the table");
    }
    Ok(if explanation.is_undecided() { Exit::Undecided } else { Exit::Done })
}

fn explain_curve(args: &Args, curve: &HardCurve, format: Format) -> Result<Exit, CliError> {
    if !matches!(format, Format::Text | Format::Html | Format::Svg) {
        return Err(CliError::usage("--response draws only the formats text, html and svg"));
    }
    let draw = drawing_format(format)?;
    let loaded = args.formula.load(Source(args.path.as_deref()))?;
    let title = file_name(args.path.as_deref()).unwrap_or(loaded.label);
    let options = Options { timeout: args.timeout, ..Options::default() };
    let valuation = args.valuation.as_ref().map(|text| spelled_valuation(text, &loaded.formula)).transpose()?;
    let explanation = CurveExplanation::following(&title, &loaded.formula, valuation.as_ref(), curve, &options);
    if explanation.view().is_summary() {
        note_summary(args, format, "ring");
    }
    let document = match (format, args.step) {
        (Format::Html, _) => explanation.to_html(),
        (_, Some(step)) => explanation.step_to_text(step.into(), screen(args).width),
        (_, None) => draw(explanation.view(), screen(args).width),
    };
    args.output.write(|out| out.write_all(document.as_bytes()))?;
    Ok(if explanation.is_undecided() { Exit::Undecided } else { Exit::Done })
}

fn draw_instance(args: &Args, format: Format) -> Result<Exit, CliError> {
    let draw = drawing_format(format)?;
    if args.assignment.is_some() {
        two_sources(false, [&args.instance, &args.assignment], "--instance and --assignment")?;
    }
    let source = Source(args.instance.as_deref());
    let instance = args.formula.instance(source)?;
    let read_assignment = |path| Source(Some(path)).read(|input| Assignment::read(&instance, input));
    let assignment = args.assignment.as_deref().map(read_assignment).transpose()?;
    let title = file_name(args.instance.as_deref()).unwrap_or_else(|| source.label());
    let view = InstanceView::new(&title, &instance, assignment.as_ref());
    if view.is_summary() {
        note_summary(args, format, "instance");
    }
    args.output.write(|out| out.write_all(draw(&view, screen(args).width).as_bytes()))?;
    Ok(Exit::Done)
}

/// How to write the drawing of an instance at a width.
fn drawing_format(format: Format) -> Result<fn(&InstanceView, usize) -> String, CliError> {
    match format {
        Format::Text => Ok(InstanceView::to_text),
        Format::Html => Ok(|view, _| view.to_html()),
        Format::Svg => Ok(|view, _| view.to_svg()),
        Format::Latex => Ok(|view, _| view.to_latex()),
        Format::Dot => Ok(|view, _| view.to_dot()),
        Format::Markdown => Err(CliError::usage("--instance draws only the formats text, html, svg, latex and dot")),
    }
}

/// A handout should not show the lecturer's folders.
fn file_name(path: Option<&Path>) -> Option<String> {
    Some(path.filter(|path| path.as_os_str() != "-")?.file_name()?.to_string_lossy().into_owned())
}

/// Text in the terminal says so itself.
fn note_summary(args: &Args, format: Format, subject: &str) {
    if format != Format::Text || args.output.path().is_some() {
        terminal::note(&format!("the {subject} is too big to show, so this is only a summary"));
    }
}

fn screen(args: &Args) -> Screen {
    let measured = terminal_size::terminal_size_of(std::io::stdout()).filter(|_| args.output.path().is_none());
    let declared = || std::env::var("COLUMNS").ok()?.parse().ok();
    let width = args.width.or(measured.map(|(width, _)| width.0)).or_else(declared);
    Screen {
        width: width.map_or(Explanation::DEFAULT_WIDTH, |width| usize::from(width).max(30)),
        height: measured.map(|(_, height)| height.0.into()),
        palette: Palette::for_output(args.output.path()),
        step: args.step.map(Into::into),
    }
}
