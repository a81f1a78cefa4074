//! Writes an instance file, one campaign or customer to a line.

use std::io::{self, Write};

use super::{INLINE, INSTANCE_FORMAT, ONE_PER_LINE, VERSION, write_separated, write_string};
use crate::mcap::{Campaign, Customer, Decimal, Instance, Response};

impl Instance {
    /// Writes the instance as an `mcap-instance` file. Give it a buffered writer.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        let out = &mut out;
        write!(out, "{{\n  \"format\": \"{INSTANCE_FORMAT}\", \"version\": {VERSION},\n  \"campaigns\": [")?;
        write_separated(out, ONE_PER_LINE, self.campaigns(), |out, campaign| self.write_campaign(out, campaign))?;
        out.write_all(b"\n  ],\n")?;
        let named = || self.responses.iter().filter_map(|(name, response)| Some((name.as_ref()?, response)));
        if named().next().is_some() {
            out.write_all(b"  \"responses\": {")?;
            write_separated(out, ONE_PER_LINE, named(), |out, (name, response)| {
                write_string(out, name)?;
                out.write_all(b": ")?;
                write_response(out, response)
            })?;
            out.write_all(b"\n  },\n")?;
        }
        out.write_all(b"  \"customers\": [")?;
        write_separated(out, ONE_PER_LINE, self.customers(), |out, customer| self.write_customer(out, customer))?;
        out.write_all(b"\n  ]")?;
        if let Some(target) = self.target() {
            out.write_all(b",\n  \"target\": ")?;
            write_number(out, target)?;
        }
        out.write_all(b"\n}\n")
    }

    fn write_campaign(&self, out: &mut impl Write, campaign: Campaign) -> io::Result<()> {
        out.write_all(b"{\"name\": ")?;
        write_string(out, self.campaign_name(campaign))?;
        let (min, max) = (self.min(campaign).into(), self.max(campaign).into());
        for (field, number) in [("weight", self.weight(campaign)), ("min", &min), ("max", &max)] {
            write!(out, ", \"{field}\": ")?;
            write_number(out, number)?;
        }
        out.write_all(b"}")
    }

    fn write_customer(&self, out: &mut impl Write, customer: Customer) -> io::Result<()> {
        out.write_all(b"{\"name\": ")?;
        write_string(out, self.customer_name(customer))?;
        out.write_all(b", \"preferences\": {")?;
        write_separated(out, INLINE, self.nonzero_preferences(customer), |out, (campaign, value)| {
            write_string(out, self.campaign_name(campaign))?;
            out.write_all(b": ")?;
            write_number(out, value)
        })?;
        out.write_all(b"}, \"response\": ")?;
        match &self.responses[self.response_id(customer).index()] {
            (Some(name), _) => write_string(out, name)?,
            (None, response) => write_response(out, response)?,
        }
        out.write_all(b"}")
    }
}

fn write_response(out: &mut impl Write, response: &Response) -> io::Result<()> {
    let (listed, otherwise) = (response.listed(), response.otherwise());
    if otherwise.is_zero() && listed.last().is_none_or(|&(size, _)| size == listed.len() as u64) {
        out.write_all(b"[")?;
        write_separated(out, INLINE, listed, |out, (_, rate)| write_number(out, rate))?;
        return out.write_all(b"]");
    }
    let entries = listed.iter().map(|(size, rate)| (size.to_string(), rate));
    let last = (!otherwise.is_zero()).then(|| ("else".to_owned(), otherwise));
    out.write_all(b"{")?;
    write_separated(out, INLINE, entries.chain(last), |out, (key, rate)| {
        write!(out, "\"{key}\": ")?;
        write_number(out, rate)
    })?;
    out.write_all(b"}")
}

/// Quotes what a reader with floating-point numbers would round.
fn write_number(out: &mut impl Write, number: &Decimal) -> io::Result<()> {
    match number.to_count() {
        _ if !number.survives_a_double() => write!(out, "\"{}\"", number.compact()),
        Some(whole) => out.write_all(itoa::Buffer::new().format(whole).as_bytes()),
        None => write!(out, "{number}"),
    }
}
