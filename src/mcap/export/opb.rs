//! The programme in the restricted OPB format of the Pseudo-Boolean Competition.

use std::io::{self, Write};

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Program;

/// The first line of an OPB file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OpbHeader {
    /// With `#equal=` and `intsize=`, as the Pseudo-Boolean Competition asks.
    #[default]
    Full,
    /// Only `#variable=` and `#constraint=`, for older readers such as clasp's.
    Short,
}

impl Program<'_> {
    /// Coefficients must be whole, so the objective and the target count units of `10^unit`.
    pub(crate) fn write_opb(&self, header: OpbHeader, mut out: impl Write) -> io::Result<()> {
        let (customers, campaigns) = (self.instance.customer_count(), self.instance.campaign_count());
        let least = self.target.map(|target| target.in_units(self.unit));
        let widest = self.objective_sum().in_units(self.unit) + least.as_ref().unwrap_or(&UBig::ZERO);
        let intsize = widest.max(UBig::from(3 * campaigns.max(customers) + 1)).bit_len();
        let (variables, rows) = (self.bit_count.max(1), self.row_count + usize::from(least.is_some()));
        write!(out, "* #variable= {variables} #constraint= {rows}")?;
        match header {
            OpbHeader::Full => writeln!(out, " #equal= 0 intsize= {intsize}")?,
            OpbHeader::Short => writeln!(out)?,
        }
        writeln!(out, "* MCAP with {customers} customers and {campaigns} campaigns, from sat2mcap.")?;
        writeln!(out, "* Customer i gets campaign j, both from 1, if variable (i - 1) * {campaigns} + j is 1.")?;
        writeln!(out, "* Fitness is counted in units of 1e{}.", self.unit)?;
        if least.is_none() {
            out.write_all(b"min: ")?;
            self.write_fitness(&mut out, '-')?;
            out.write_all(b";\n")?;
        }
        let mut digits = itoa::Buffer::new();
        self.for_each_row(|terms, least| {
            for &(coefficient, bit) in if terms.is_empty() { &[(0, Self::PLACEHOLDER)] } else { terms } {
                out.write_all(if coefficient < 0 { b"" } else { b"+" })?;
                out.write_all(digits.format(coefficient).as_bytes())?;
                out.write_all(b" x")?;
                out.write_all(digits.format(bit.0).as_bytes())?;
                out.write_all(b" ")?;
            }
            writeln!(out, ">= {least} ;")
        })?;
        if let Some(least) = least {
            self.write_fitness(&mut out, '+')?;
            writeln!(out, ">= {least} ;")?;
        }
        Ok(())
    }

    fn write_fitness(&self, out: &mut impl Write, sign: char) -> io::Result<()> {
        if self.objective().next().is_none() {
            write!(out, "+0 x{} ", Self::PLACEHOLDER.0)?;
        }
        self.objective().try_for_each(|(value, bit)| write!(out, "{sign}{} x{} ", value.in_units(self.unit), bit.0))
    }
}
