//! Reads and writes an assignment file.

use std::io::{self, Read, Write};

use super::cursor::Cursor;
use super::record::{self, Others};
use super::{ASSIGNMENT_FORMAT, INLINE, VERSION, find_name, write_separated, write_string};
use crate::mcap::{Assignment, Campaign, Customer, Instance};
use crate::text::{self, ReadError, quoted};

#[derive(Clone, Copy, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
enum Field {
    Format,
    Version,
    Assignment,
}

/// The text fields that stand before the assignment, such as `answer` and `fitness`.
pub(crate) struct Summary(pub(crate) Vec<(&'static str, String)>);

impl Summary {
    /// Writes an `mcap-assignment` file, on one line.
    pub(crate) fn write_json(
        &self,
        instance: &Instance,
        assignment: Option<&Assignment>,
        mut out: impl Write,
    ) -> io::Result<()> {
        let out = &mut out;
        write!(out, "{{\"format\": \"{ASSIGNMENT_FORMAT}\", \"version\": {VERSION}")?;
        for (field, value) in &self.0 {
            write!(out, ", \"{field}\": ")?;
            write_string(out, value)?;
        }
        if let Some(assignment) = assignment {
            out.write_all(b", \"assignment\": {")?;
            write_separated(out, INLINE, assignment.rows(), |out, (customer, row)| {
                write_string(out, instance.customer_name(customer))?;
                out.write_all(b": [")?;
                write_separated(out, INLINE, row, |out, &campaign| {
                    write_string(out, instance.campaign_name(campaign))
                })?;
                out.write_all(b"]")
            })?;
            out.write_all(b"}")?;
        }
        out.write_all(b"}\n")
    }
}

impl Assignment {
    /// Writes the assignment as an `mcap-assignment` file, with the names of `instance`.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_json(&self, instance: &Instance, out: impl Write) -> io::Result<()> {
        Summary(Vec::new()).write_json(instance, Some(self), out)
    }

    /// Reads an `mcap-assignment` file whose names are those of `instance`.
    ///
    /// # Errors
    /// If the input cannot be read, has no `assignment`, or has an unknown or repeated name.
    pub fn read_json(instance: &Instance, source: impl Read) -> Result<Self, ReadError> {
        Self::parse_json(instance, &text::read_to_string(source)?)
    }

    pub(in crate::mcap) fn parse_json(instance: &Instance, text: &str) -> Result<Self, ReadError> {
        record::read_file(text, ASSIGNMENT_FORMAT, |cursor| {
            let mut assignment = None;
            // Other fields are claims about the assignment, and a verifier takes no claim on trust.
            record::read_fields(cursor, Others::Ignore, |cursor, field| match field {
                Field::Format => record::check_format(cursor, ASSIGNMENT_FORMAT),
                Field::Version => record::check_version(cursor),
                Field::Assignment if cursor.take_null() => Ok(()),
                Field::Assignment => read_rows(instance, cursor).map(|rows| assignment = Some(rows)),
            })?;
            assignment.ok_or_else(|| {
                ReadError::new("the file has no `assignment` field")
                    .with_help("an answer of `no` or `infeasible` comes with no assignment")
            })
        })
    }
}

fn read_rows(instance: &Instance, cursor: &mut Cursor) -> Result<Assignment, ReadError> {
    let (customer_names, campaign_names) = (&instance.customer_names, &instance.campaign_names);
    let [mut customers, mut campaigns] =
        [customer_names, campaign_names].map(|names| names.index().unwrap_or_default());
    let mut listed = vec![false; instance.customer_count()];
    let mut last_taker = vec![None; instance.campaign_count()];
    let mut cells = Vec::new();
    cursor.object(|cursor, name, mark| {
        let refuse = |fault| cursor.error(mark, format!("{fault} customer {}", quoted(&name)));
        let customer =
            find_name(&name, |name| customers.find(customer_names, name)).ok_or_else(|| refuse("unknown"))?;
        if std::mem::replace(&mut listed[customer], true) {
            return Err(refuse("repeated"));
        }
        cursor.list(|cursor| {
            let (mark, name) = (cursor.mark(), cursor.string()?);
            let refuse = |fault| cursor.error(mark, format!("{fault} campaign {}", quoted(&name)));
            let campaign =
                find_name(&name, |name| campaigns.find(campaign_names, name)).ok_or_else(|| refuse("unknown"))?;
            if last_taker[campaign].replace(customer) == Some(customer) {
                return Err(refuse("repeated"));
            }
            cells.push((Customer::from_index(customer), Campaign::from_index(campaign)));
            Ok(())
        })
    })?;
    Ok(Assignment::new(cells))
}
