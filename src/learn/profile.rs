//! Reads a profile column as numbers or as labels, and says which.

use itertools::Itertools;

use super::cells::{is_date, is_missing, is_placeholder, label};
use super::numbers::{Measurement, Numbers};
use super::report::{ProfileColumn, ReadAs, Table, Warning};
use super::serial_dates::SerialDates;
use crate::text::sheet::{Record, Sheet};
use crate::text::{count, quoted};

/// A column of numbers may have one cell of text, or one in this many.
const CELLS_PER_STRAY: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Trait {
    Missing,
    Number(f64),
    Label(String),
}

/// The column's value in each record, and how it was read.
pub(super) fn read(sheet: &Sheet, column: usize, warnings: &mut Vec<Warning>) -> (Vec<Trait>, ProfileColumn) {
    let title = quoted(sheet.header.cell(column));
    let numbers = Numbers::of(sheet, &[column]);
    let measured = sheet.records.iter().map(|record| numbers.measurement(record.cell(column))).collect_vec();
    let cells = || sheet.records.iter().zip(&measured).filter(|(record, _)| !is_missing(record.cell(column)));
    let strays = cells().filter(|(_, number)| number.is_none()).map(|(record, _)| record).collect_vec();
    let texts = strays.iter().filter(|record| !is_placeholder(record.cell(column))).collect_vec();
    let number_count = measured.iter().flatten().count();
    let plain_numbers: Option<Vec<_>> =
        measured.iter().flatten().map(|number| number.currency.is_none().then_some(number.value)).collect();
    let serial_dates = plain_numbers.and_then(|numbers| SerialDates::of(sheet.header.cell(column), &numbers));
    let is_numeric = serial_dates != Some(SerialDates::Likely)
        && number_count > texts.len()
        && texts.len() <= ((number_count + texts.len()) / CELLS_PER_STRAY).max(1);

    let mut warn = |record: &Record, what: String| {
        warnings.push(Warning::at(
            Table::Customers,
            record.place(column),
            format!("{} {what}", quoted(record.cell(column))),
        ));
    };
    if serial_dates.is_some()
        && let Some((first, _)) = cells().find(|(_, number)| number.is_some())
    {
        let reading = if is_numeric { "numbers" } else { "labels, as dates are; rename it if it holds amounts" };
        warn(
            first,
            format!("looks like a spreadsheet's serial number for a date; the column {title} is read as {reading}"),
        );
    }
    if is_numeric {
        if let Some(first) = strays.first() {
            warn(
                first,
                format!(
                    "in the column {title} is no number, so it counts as missing{}",
                    likewise(strays.len(), "more cell")
                ),
            );
        }
        let find =
            |is_odd: &dyn Fn(&Measurement) -> bool| cells().find(|(_, number)| number.as_ref().is_some_and(is_odd));
        if let Some((record, _)) = find(&|number| number.is_guess) {
            warn(record, format!("in the column {title} could have decimals or thousands, and is read as thousands"));
        }
        let currency = measured.iter().flatten().find_map(|number| number.currency);
        if let Some((record, _)) = find(&|number| number.currency.is_some() && number.currency != currency) {
            warn(record, format!("is in another currency than the column {title} starts with, and is not converted"));
        }
    } else if let Some(first) = texts.first().filter(|_| texts.iter().all(|record| is_date(record.cell(column)))) {
        warn(first, format!("is a date, but the column {title} is read as labels; write a year or a number of days"));
    } else if let Some(first) = texts.first().filter(|_| number_count > texts.len() && serial_dates.is_none()) {
        warn(
            first,
            format!(
                "and {} are no numbers, so the column {title} is read as labels",
                count(texts.len() - 1, "other cell")
            ),
        );
    }

    let traits = sheet.records.iter().zip(&measured).map(|(record, number)| match record.cell(column) {
        _ if is_numeric => number.as_ref().map_or(Trait::Missing, |number| Trait::Number(number.value)),
        cell if is_missing(cell) => Trait::Missing,
        cell => Trait::Label(label(cell)),
    });
    let traits = traits.collect_vec();
    let report = describe(sheet.header.cell(column), &traits);
    (traits, report)
}

/// The end of a warning about the first of `alike` cells or rows.
pub(super) fn likewise(alike: usize, noun: &str) -> String {
    if alike > 1 { format!(", with {} like it", count(alike - 1, noun)) } else { String::new() }
}

fn describe(name: &str, traits: &[Trait]) -> ProfileColumn {
    let numbers =
        traits.iter().filter_map(|value| if let Trait::Number(number) = value { Some(*number) } else { None });
    let labels =
        traits.iter().filter_map(|value| if let Trait::Label(label) = value { Some(label) } else { None }).counts();
    let read_as = match numbers.minmax().into_option() {
        Some((least, most)) => ReadAs::Numbers { least, most },
        _ if labels.values().any(|&uses| uses > 1 && uses < traits.len()) => ReadAs::Labels { distinct: labels.len() },
        _ => ReadAs::Unused,
    };
    ProfileColumn {
        name: name.into(),
        read_as,
        missing: traits.iter().filter(|value| **value == Trait::Missing).count(),
    }
}
