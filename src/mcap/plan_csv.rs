//! An assignment as a table for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Read, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assignment, Campaign, Customer, Instance};
use crate::text::sheet::{self, Record, Sheet};
use crate::text::{self, ReadError, code_page, quoted};

const COLUMNS: [&str; 2] = ["customer", "campaign"];

/// Writes one row for each recommendation.
pub(crate) fn write(instance: &Instance, assignment: &Assignment, mut out: impl Write) -> io::Result<()> {
    let customers = instance.customers().map(|customer| instance.customer_name(customer));
    let campaigns = instance.campaigns().map(|campaign| instance.campaign_name(campaign));
    if !customers.chain(campaigns).all(str::is_ascii) {
        // Without a byte-order mark, Excel reads the file in a legacy code page.
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = csv::Writer::from_writer(out);
    table.write_record(COLUMNS)?;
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

impl Assignment {
    /// Writes the assignment as a plan: CSV with a row for each recommendation, safe to open in a spreadsheet.
    ///
    /// # Errors
    /// Passes on the errors of `out`.
    pub fn write_csv(&self, instance: &Instance, out: impl Write) -> io::Result<()> {
        write(instance, self, out)
    }

    /// Reads an `mcap-assignment` file, or a plan: CSV with the columns `customer` and `campaign`.
    ///
    /// # Errors
    /// If the input cannot be read, is neither, or has an unknown or repeated name.
    pub fn read(instance: &Instance, source: impl Read) -> Result<Self, ReadError> {
        let bytes = text::read_bytes(source)?;
        if bytes.trim_ascii_start().starts_with(b"{") {
            return Self::parse_json(instance, &text::into_utf8(bytes)?);
        } else if let Some(assignment) = read_as_written(instance, &bytes) {
            return Ok(assignment);
        }
        let customers = instance.customers().map(|customer| instance.customer_name(customer));
        let names = customers.chain(instance.campaigns().map(|campaign| instance.campaign_name(campaign)));
        let legacy = code_page::detect(&[&bytes], names);
        let text = sheet::normalised(&code_page::decode(bytes, None, legacy)?);
        if !Sheet::names_any(&text, &COLUMNS) {
            return Self::parse_json(instance, &text);
        }
        read_as_saved(instance, &Sheet::parse(&text, &COLUMNS)?)
    }
}

/// What each spelling names, or `None` if it names two things.
struct Spellings<T>(FxHashMap<String, Option<T>>);

impl<T: Copy + PartialEq> Spellings<T> {
    fn new<const N: usize>(things: impl Iterator<Item = T>, spell: impl Fn(T) -> [String; N]) -> Self {
        let mut named = FxHashMap::default();
        for (spelling, thing) in things.flat_map(|thing| spell(thing).map(|spelling| (spelling, thing))) {
            named.entry(spelling).or_insert(Some(thing)).take_if(|earlier| *earlier != thing);
        }
        Self(named)
    }

    fn find(&self, record: &Record, column: usize, noun: &str) -> Result<T, ReadError> {
        let name = record.cell(column);
        match self.0.get(name) {
            Some(Some(thing)) => Ok(*thing),
            Some(None) => Err(record
                .error(column, format!("{} could be more than one {noun}", quoted(name)))
                .with_help("use the assignment's JSON file, which keeps every name exactly")),
            None => Err(record.error(column, format!("unknown {noun} {}", quoted(name)))),
        }
    }
}

/// The plan, if it is just as [`write()`] leaves one. Then even names that differ only in their blanks stay apart.
fn read_as_written(instance: &Instance, bytes: &[u8]) -> Option<Assignment> {
    let mut table = csv::Reader::from_reader(bytes);
    table.headers().ok().filter(|header| header.iter().eq(COLUMNS))?;
    let customers = Spellings::new(instance.customers(), |customer| [as_text(instance.customer_name(customer)).into()]);
    let campaigns = Spellings::new(instance.campaigns(), |campaign| [as_text(instance.campaign_name(campaign)).into()]);
    let cell = |row: csv::StringRecord| Some(((*customers.0.get(&row[0])?)?, (*campaigns.0.get(&row[1])?)?));
    let cells: Vec<_> = table.into_records().map(|row| cell(row.ok()?)).collect::<Option<_>>()?;
    let rows = cells.len();
    Some(Assignment::new(cells)).filter(|assignment| assignment.cell_count() == rows)
}

/// A plan that went through a spreadsheet, which may have dropped the apostrophes.
fn read_as_saved(instance: &Instance, sheet: &Sheet) -> Result<Assignment, ReadError> {
    let spell = |name: &str| [name, &as_text(name)].map(|name| sheet::trimmed(&sheet::normalised(name)).to_owned());
    let customers = Spellings::new(instance.customers(), |customer| spell(instance.customer_name(customer)));
    let campaigns = Spellings::new(instance.campaigns(), |campaign| spell(instance.campaign_name(campaign)));
    let [customer, campaign] = sheet.columns(COLUMNS);
    let mut cells: FxHashSet<(Customer, Campaign)> = FxHashSet::default();
    for record in &sheet.records {
        let cell = (customers.find(record, customer, "customer")?, campaigns.find(record, campaign, "campaign")?);
        if !cells.insert(cell) {
            return Err(record.error(customer, "an earlier row has the same customer and campaign"));
        }
    }
    Ok(Assignment::new(cells))
}
