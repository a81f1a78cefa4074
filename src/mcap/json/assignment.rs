//! Reads and writes an assignment file.

use std::io::{self, Read, Write};

use serde::Deserialize;

use super::document::{Document, Entries, Text, Value};
use super::{ASSIGNMENT_FORMAT, INLINE, VERSION, write_separated, write_string};
use crate::mcap::{Assignment, Campaign, Customer, Instance};
use crate::text::{self, ReadError, quoted};

/// Other fields are claims about the assignment, and a verifier takes no claim on trust.
#[derive(Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
struct AssignmentFields<'a> {
    format: Option<Value<'a>>,
    version: Option<Value<'a>>,
    assignment: Option<Entries<'a>>,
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
        let text = text::read_to_string(source)?;
        let (document, fields): (_, AssignmentFields) = Document::open(&text, ASSIGNMENT_FORMAT)?;
        document.check_header(ASSIGNMENT_FORMAT, fields.format, fields.version)?;
        let Some(Entries(rows)) = fields.assignment else {
            return Err(ReadError::new("the file has no `assignment` field")
                .with_help("an answer of `no` or `infeasible` comes with no assignment"));
        };
        let customers = instance.customer_names.positions().unwrap_or_default();
        let campaigns = instance.campaign_names.positions().unwrap_or_default();
        let mut listed = vec![false; instance.customer_count()];
        let mut last_taker = vec![None; instance.campaign_count()];
        let mut cells = Vec::new();
        for (Text(name), row) in rows {
            let refuse = |value, fault: &str, name: &str| document.error(value, format!("{fault} {}", quoted(name)));
            let &customer = customers.get(&*name).ok_or_else(|| refuse(row, "unknown customer", &name))?;
            if std::mem::replace(&mut listed[customer], true) {
                return Err(refuse(row, "repeated customer", &name));
            }
            for value in document.list(row)? {
                let name = document.string(value)?;
                let &campaign = campaigns.get(&*name).ok_or_else(|| refuse(value, "unknown campaign", &name))?;
                if last_taker[campaign].replace(customer) == Some(customer) {
                    return Err(refuse(value, "repeated campaign", &name));
                }
                cells.push((Customer::from_index(customer), Campaign::from_index(campaign)));
            }
        }
        Ok(Self::new(cells))
    }
}
