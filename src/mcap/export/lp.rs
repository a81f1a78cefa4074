//! The programme in the CPLEX LP format.

use std::fmt::Display;
use std::io::{self, Write};

use dashu_int::UBig;

use super::{Bit, Program};
use crate::mcap::Sum;

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 8;

impl Program<'_> {
    /// Whether a double holds the target and every possible sum of the objective to its last digit.
    pub(crate) fn fits_doubles(&self) -> bool {
        let total = Sum::of(self.objective().map(|(value, _)| value));
        let unit = self.unit.min(self.target.map_or(0, crate::mcap::Decimal::exponent));
        unit > -300 && self.target.into_iter().chain([&total]).all(|number| number.in_units(unit) <= UBig::ONE << 53)
    }

    pub(crate) fn write_lp(&self, mut out: impl Write) -> io::Result<()> {
        let (customers, campaigns) = (self.instance.customer_count(), self.instance.campaign_count());
        let fitness = || self.objective().map(|(value, bit)| ('+', value.compact(), bit));
        writeln!(out, "\\ MCAP with {customers} customers and {campaigns} campaigns, from sat2mcap.")?;
        writeln!(out, "\\ Customer i gets campaign j, both from 1, if variable (i - 1) * {campaigns} + j is 1.")?;
        out.write_all(b"Maximize\n fitness:")?;
        write_sum(&mut out, fitness())?;
        out.write_all(b"\nSubject To\n")?;
        let mut number = 0;
        self.for_each_row(|terms, least| {
            number += 1;
            write!(out, " r{number}:")?;
            write_sum(
                &mut out,
                terms
                    .iter()
                    .map(|&(coefficient, bit)| (if coefficient < 0 { '-' } else { '+' }, coefficient.abs(), bit)),
            )?;
            writeln!(out, " >= {least}")
        })?;
        if let Some(target) = self.target {
            out.write_all(b" target:")?;
            write_sum(&mut out, fitness())?;
            writeln!(out, " >= {}", target.compact())?;
        }
        out.write_all(b"Binary")?;
        for index in 0..self.bit_count.max(1) {
            write!(out, "{} x{}", if index % TERMS_PER_LINE == 0 { "\n" } else { "" }, index + 1)?;
        }
        out.write_all(b"\nEnd\n")
    }
}

fn write_sum(out: &mut impl Write, terms: impl Iterator<Item = (char, impl Display, Bit)>) -> io::Result<()> {
    let mut terms = terms.peekable();
    if terms.peek().is_none() {
        write!(out, " 0 x{}", Program::PLACEHOLDER.0)?;
    }
    for (index, (sign, magnitude, bit)) in terms.enumerate() {
        let gap = if index > 0 && index % TERMS_PER_LINE == 0 { "\n   " } else { " " };
        write!(out, "{gap}{sign} {magnitude} x{}", bit.0)?;
    }
    Ok(())
}
