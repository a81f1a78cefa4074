//! An assignment as a table for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assignment, Campaign, Customer, Decimal, Instance};
use crate::text::sheet::{self, Record, Sheet};
use crate::text::{ReadError, quoted};

const COLUMNS: [&str; 2] = ["customer", "campaign"];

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
    pub fn write_csv(&self, instance: &Instance, mut out: impl Write) -> io::Result<()> {
        let customers = instance.customers().map(|customer| instance.customer_name(customer));
        let campaigns = instance.campaigns().map(|campaign| instance.campaign_name(campaign));
        if !customers.chain(campaigns).all(str::is_ascii) {
            // Without a byte-order mark, Excel reads the file in a legacy code page.
            out.write_all("\u{feff}".as_bytes())?;
        }
        let mut table = csv::Writer::from_writer(out);
        table.write_record(COLUMNS)?;
        for (customer, row) in self.rows() {
            for &campaign in row {
                let names = [instance.customer_name(customer), instance.campaign_name(campaign)].map(as_text);
                table.write_record(names.iter().map(|name| name.as_bytes()))?;
            }
        }
        table.flush()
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
            None => Err(ReadError {
                help: self.hint(name),
                ..record.error(column, format!("unknown {noun} {}", quoted(name)))
            }),
        }
    }

    /// What may have happened to a name that is unknown.
    fn hint(&self, name: &str) -> Option<String> {
        const REMEDY: &str = "import the plan's columns as text, or use the assignment's JSON file";
        let known = |is_alike: &dyn Fn(&str) -> bool| self.0.keys().filter(|known| is_alike(known)).min();
        let number = |name: &str| name.replace(',', ".").parse::<Decimal>().ok();
        if let Some(value) = number(name)
            && let Some(known) = known(&|known| number(known).as_ref() == Some(&value))
        {
            let known = quoted(known);
            Some(format!(
                "the instance has {known}, and a spreadsheet drops leading zeros and rewrites numbers; {REMEDY}"
            ))
        } else if let Some(known) = known(&|known| known.to_lowercase() == name.to_lowercase()) {
            Some(format!("the instance has {}, and letter case counts", quoted(known)))
        } else {
            let is_rewritten = name.starts_with(|first: char| first.is_ascii_digit());
            is_rewritten.then(|| format!("a spreadsheet rounds long IDs, and turns others into dates; {REMEDY}"))
        }
    }
}

/// The plan, if it is just as [`Assignment::write_csv`] leaves one. Then even names that differ only in their
/// blanks stay apart.
pub(super) fn read_as_written(instance: &Instance, bytes: &[u8]) -> Option<Assignment> {
    let mut table = csv::Reader::from_reader(bytes);
    table.headers().ok().filter(|header| header.iter().eq(COLUMNS))?;
    let customers = Spellings::new(instance.customers(), |customer| [as_text(instance.customer_name(customer)).into()]);
    let campaigns = Spellings::new(instance.campaigns(), |campaign| [as_text(instance.campaign_name(campaign)).into()]);
    let cell = |row: csv::StringRecord| Some(((*customers.0.get(&row[0])?)?, (*campaigns.0.get(&row[1])?)?));
    let cells: Vec<_> = table.into_records().map(|row| cell(row.ok()?)).collect::<Option<_>>()?;
    let rows = cells.len();
    Some(Assignment::new(cells)).filter(|assignment| assignment.cell_count() == rows)
}

/// A plan that went through a spreadsheet, which may have dropped the apostrophes. `None` if the text is no plan.
pub(super) fn read_as_saved(instance: &Instance, text: &str) -> Option<Result<Assignment, ReadError>> {
    Sheet::names_any(text, &COLUMNS).then(|| read_sheet(instance, &Sheet::parse(text, &COLUMNS)?))
}

fn read_sheet(instance: &Instance, sheet: &Sheet) -> Result<Assignment, ReadError> {
    let spell = |name: &str| [name, &as_text(name)].map(|name| sheet::bare(&sheet::normalised(name)).to_owned());
    let customers = Spellings::new(instance.customers(), |customer| spell(instance.customer_name(customer)));
    let campaigns = Spellings::new(instance.campaigns(), |campaign| spell(instance.campaign_name(campaign)));
    let [customer, campaign] = sheet.columns(COLUMNS);
    let mut cells: FxHashSet<(Customer, Campaign)> = FxHashSet::default();
    // An instance's names may look like anything.
    let misjudged = sheet
        .decorations
        .iter()
        .map(|(_, record)| record)
        .filter(|record| customers.0.contains_key(record.cell(customer)));
    for record in sheet.records.iter().chain(misjudged) {
        let cell = (customers.find(record, customer, "customer")?, campaigns.find(record, campaign, "campaign")?);
        if !cells.insert(cell) {
            return Err(record.error(customer, "an earlier row has the same customer and campaign"));
        }
    }
    Ok(Assignment::new(cells))
}
