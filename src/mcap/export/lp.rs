//! The programme in the CPLEX LP format.

use std::fmt::Display;
use std::io::{self, Write};

use super::{Bit, Program};
use crate::mcap::Decimal;

/// The format's limit on a line.
const MAX_LINE: usize = 560;
/// GLPK's limit on a token.
const MAX_NUMBER: usize = 255;
/// More than a double holds.
const KEPT_DIGITS: usize = 30;
const TERMS_PER_LINE: usize = 8;
const INDENT: &str = "  ";

impl Program<'_> {
    pub(super) fn write_lp(&self, mut out: impl Write) -> io::Result<()> {
        let (customers, campaigns) = (self.instance.customer_count(), self.instance.campaign_count());
        let fitness = || self.objective().map(|(value, bit)| ('+', number(&value), bit));
        writeln!(out, "\\ MCAP with {customers} customers and {campaigns} campaigns, from sat2mcap.")?;
        writeln!(out, "\\ Customer i gets campaign j, both from 1, if variable (i - 1) * {campaigns} + j is 1.")?;
        out.write_all(b"Maximize\n")?;
        write_row(&mut out, "fitness", fitness(), None)?;
        out.write_all(b"Subject To\n")?;
        let mut rows = 0;
        self.for_each_row(|terms, least| {
            rows += 1;
            let sign = |coefficient: i64| if coefficient < 0 { '-' } else { '+' };
            let terms = terms.iter().map(|&(coefficient, bit)| (sign(coefficient), coefficient.abs(), bit));
            write_row(&mut out, &format!("r{rows}"), terms, Some(least.to_string()))
        })?;
        match self.target {
            Some(target) => write_row(&mut out, "target", fitness(), Some(number(target)))?,
            // GLPK refuses a file without rows.
            None if rows == 0 => writeln!(out, " r1: 0 x{} >= 0", Self::PLACEHOLDER.0)?,
            None => {}
        }
        out.write_all(b"Binary")?;
        for index in 0..self.bit_count.max(1) {
            write!(out, "{} x{}", if index % TERMS_PER_LINE == 0 { "\n" } else { "" }, index + 1)?;
        }
        out.write_all(b"\nEnd\n")
    }
}

/// The exact number, or its first digits if no reader would take them all.
fn number(value: &Decimal) -> String {
    let exact = value.compact();
    if exact.len() <= MAX_NUMBER {
        return exact;
    }
    let digits = value.mantissa().to_string();
    format!("{}e{}", &digits[..KEPT_DIGITS], i64::from(value.exponent()) + (digits.len() - KEPT_DIGITS) as i64)
}

/// Writes `name: terms`, and `>= least` if that is given, on as many lines as it takes.
fn write_row(
    out: &mut impl Write,
    name: &str,
    terms: impl Iterator<Item = (char, impl Display, Bit)>,
    least: Option<String>,
) -> io::Result<()> {
    let mut terms = terms.map(|(sign, magnitude, bit)| format!(" {sign} {magnitude} x{}", bit.0)).peekable();
    let placeholder = terms.peek().is_none().then(|| format!(" 0 x{}", Program::PLACEHOLDER.0));
    let mut line = format!(" {name}:");
    let mut append = |piece: &str, starts_line: bool| {
        if starts_line || line.len() + piece.len() > MAX_LINE {
            writeln!(out, "{line}")?;
            line.replace_range(.., INDENT);
        }
        line.push_str(piece);
        io::Result::Ok(())
    };
    for (index, term) in terms.chain(placeholder).enumerate() {
        append(&term, index > 0 && index % TERMS_PER_LINE == 0)?;
    }
    if let Some(least) = least {
        append(&format!(" >= {least}"), false)?;
    }
    writeln!(out, "{line}")
}
