//! An assignment as a table for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Assignment, Instance};

/// Writes one row for each recommendation.
pub(crate) fn write(instance: &Instance, assignment: &Assignment, mut out: impl Write) -> io::Result<()> {
    let customers = instance.customers().map(|customer| instance.customer_name(customer));
    let campaigns = instance.campaigns().map(|campaign| instance.campaign_name(campaign));
    if !customers.chain(campaigns).all(str::is_ascii) {
        // Without a byte-order mark, Excel reads the file in a legacy code page.
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["customer", "campaign"])?;
    for (customer, row) in assignment.rows() {
        for &campaign in row {
            let names = [instance.customer_name(customer), instance.campaign_name(campaign)].map(as_text);
            table.write_record(names.iter().map(|name| name.as_bytes()))?;
        }
    }
    table.flush()
}

/// Puts an apostrophe before whatever a spreadsheet could run as a formula, even where it splits at
/// semicolons or tabs.
fn as_text(name: &str) -> Cow<'_, str> {
    let is_formula =
        |cell: &str| cell.trim_start_matches([' ', '\t', '\r', '\n', '"']).starts_with(['=', '+', '-', '@']);
    let cells = || name.split_inclusive([';', '\t', '\r', '\n']);
    if !cells().any(is_formula) {
        return name.into();
    }
    cells().flat_map(|cell| [if is_formula(cell) { "'" } else { "" }, cell]).collect::<String>().into()
}
