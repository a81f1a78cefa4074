//! Reads the four tables, and joins them by the names of customers and campaigns.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cells::{id, is_missing, is_placeholder, yes_or_no};
use super::data::{CampaignData, CustomerData, Data};
use super::numbers::Numbers;
use super::report::{ProfileColumn, Table, Warning};
use super::{profile, survey};
use crate::ReadError;
use crate::text::sheet::{Record, Sheet};
use crate::text::{grouped, quoted};

const MAX_CELLS: usize = 100_000_000;

#[derive(Default)]
pub(super) struct Join {
    campaigns: Vec<CampaignData>,
    /// By name in lower case.
    campaign_index: FxHashMap<String, usize>,
    customers: FxHashMap<String, CustomerData>,
    profile: Option<Vec<ProfileColumn>>,
    pub(super) warnings: Vec<Warning>,
}

/// A table with a value for a customer and a campaign: in a row for each, or as a matrix.
struct Values {
    sheet: Sheet,
    customer: usize,
    /// The columns that hold values, and where each finds its campaign.
    columns: Vec<(usize, CampaignOf)>,
}

#[derive(Clone, Copy)]
enum CampaignOf {
    /// Each row names it in this column.
    Row(usize),
    /// The column's title names this campaign.
    Title(usize),
}

fn name<'a>(record: &'a Record, column: usize, what: &str) -> Result<&'a str, ReadError> {
    Some(record.cell(column))
        .filter(|name| !name.is_empty())
        .ok_or_else(|| record.error(column, format!("the {what} is missing")))
}

impl Join {
    /// The campaigns must come first.
    pub(super) fn add(&mut self, table: Table, text: &str) -> Result<(), ReadError> {
        match table {
            Table::Campaigns => self.add_campaigns(text),
            Table::Ratings => self.add_ratings(text),
            Table::History => self.add_history(text),
            Table::Customers => self.add_customers(text),
        }
    }

    pub(super) fn finish(self) -> Data {
        let by_name = |a: &CustomerData, b: &CustomerData| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name));
        let customers = self.customers.into_values().sorted_unstable_by(by_name).collect();
        Data { campaigns: self.campaigns, customers, profile: self.profile, warnings: self.warnings }
    }

    fn add_campaigns(&mut self, text: &str) -> Result<(), ReadError> {
        const COLUMNS: [&str; 4] = ["campaign", "weight", "min", "max"];
        let sheet = Sheet::parse(text, &COLUMNS)?;
        self.warn_of_decorations(Table::Campaigns, &sheet);
        let [campaign, weight, min, max] = sheet.columns(COLUMNS);
        let numbers = Numbers::of(&sheet, &[weight, min, max]);
        for record in &sheet.records {
            let data = CampaignData {
                name: name(record, campaign, "campaign")?.to_owned(),
                weight: numbers.decimal(record, weight, "weight")?,
                min: numbers.count(record, min, "min")?,
                max: numbers.count(record, max, "max")?,
            };
            // A count saturates, so two huge ones would pass for equal.
            if numbers.decimal(record, min, "min")? > numbers.decimal(record, max, "max")? {
                return Err(record.error(min, format!("campaign {} has min above max", quoted(&data.name))));
            } else if self.campaign_index.insert(data.name.to_lowercase(), self.campaigns.len()).is_some() {
                return Err(record.error(campaign, format!("campaign {} is listed twice", quoted(&data.name))));
            }
            self.campaigns.push(data);
        }
        // `2.0` is the ID 2, unless other names show it to be a version, or 2 is taken.
        let are_ids = self.campaigns.iter().all(|campaign| id(&campaign.name).parse::<i64>().is_ok());
        for (index, campaign) in self.campaigns.iter_mut().enumerate() {
            let whole = id(&campaign.name).into_owned();
            if *self.campaign_index.entry(whole.to_lowercase()).or_insert(index) == index && are_ids {
                campaign.name = whole;
            }
        }
        if self.campaigns.is_empty() {
            return Err(ReadError::new("there is no campaign under the header"));
        }
        Ok(())
    }

    /// A blank rating is no opinion.
    fn add_ratings(&mut self, text: &str) -> Result<(), ReadError> {
        let Values { sheet, customer, columns } = self.values(Table::Ratings, text, "rating")?;
        self.warn_of_decorations(Table::Ratings, &sheet);
        let numbers = Numbers::of(&sheet, &columns.iter().map(|&(column, _)| column).collect_vec());
        let (mut placeholders, mut given) = (Vec::new(), Vec::new());
        for (record, &(column, campaign)) in sheet.records.iter().cartesian_product(&columns) {
            let campaign = self.campaign(record, campaign)?;
            let ratings = &mut self.customer(record, customer)?.ratings;
            if is_missing(record.cell(column)) {
                continue;
            }
            if is_placeholder(record.cell(column)) {
                placeholders.push((record, column));
                continue;
            }
            let value = numbers.decimal(record, column, "rating")?;
            given.push((value.approximate(0), record, column));
            match ratings.binary_search_by_key(&campaign, |&(rated, _)| rated) {
                Err(position) => ratings.insert(position, (campaign, value)),
                Ok(position) if ratings[position].1 == value => {}
                Ok(position) => {
                    let earlier = ratings[position].1.abbreviated();
                    let cause = format!("an earlier row rates this customer and campaign {earlier}");
                    return Err(record.error(column, cause).with_help("keep one of the two rows"));
                }
            }
        }
        if let Some(&(record, column)) = placeholders.first() {
            let (cell, more) = (quoted(record.cell(column)), profile::likewise(placeholders.len(), "more cell"));
            let message = format!("{cell} is no number, so it counts as missing{more}");
            self.warnings.push(Warning::at(Table::Ratings, record.place(column), message));
        }
        self.warn_of_codes(&given);
        if given.is_empty() {
            return Err(ReadError::new("there is no rating under the header"));
        }
        Ok(())
    }

    /// `given` has each rating and its cell.
    fn warn_of_codes(&mut self, given: &[(f64, &Record, usize)]) {
        let Some(top) = survey::top_of_scale(given.iter().map(|&(rating, ..)| rating).collect()) else { return };
        let far = given.iter().filter(|(rating, ..)| *rating > top).collect_vec();
        let highest = given.iter().find(|(rating, ..)| rating.total_cmp(&top).is_eq());
        let (Some(&&(_, record, column)), Some(&(_, other, other_column))) = (far.first(), highest) else { return };
        let message = format!(
            "the rating {}{} lies far outside the rest, which reach {}; if it is a code for no answer, leave it blank",
            quoted(record.cell(column)),
            profile::likewise(far.len(), "more cell"),
            quoted(other.cell(other_column)),
        );
        self.warnings.push(Warning::at(Table::Ratings, record.place(column), message));
    }

    /// A blank cell of a matrix was not sent.
    fn add_history(&mut self, text: &str) -> Result<(), ReadError> {
        let Values { sheet, customer, columns } = self.values(Table::History, text, "responded")?;
        self.warn_of_decorations(Table::History, &sheet);
        for (record, &(column, campaign)) in sheet.records.iter().cartesian_product(&columns) {
            if matches!(campaign, CampaignOf::Title(_)) && is_missing(record.cell(column)) {
                continue;
            }
            let cell = name(record, column, "response")?;
            let responded = yes_or_no(cell).ok_or_else(|| {
                let cause = format!("{} is neither yes nor no", quoted(cell));
                record.error(column, cause).with_help("write yes or no, true or false, or 1 or 0")
            })?;
            let campaign = self.campaign(record, campaign)?;
            self.customer(record, customer)?.history.push((campaign, responded));
        }
        Ok(())
    }

    fn add_customers(&mut self, text: &str) -> Result<(), ReadError> {
        let sheet = Sheet::parse(text, &["customer"])?;
        self.warn_of_decorations(Table::Customers, &sheet);
        let ([customer], category) = (sheet.columns(["customer"]), sheet.header.column("category"));
        survey::refuse_further_titles(&sheet, customer)?;
        let titled = sheet.header.cells().positions(|title| !title.is_empty());
        let (traits, reports): (Vec<_>, Vec<_>) = titled
            .filter(|&column| column != customer && Some(column) != category)
            .sorted_by_key(|&column| sheet.header.cell(column).to_lowercase())
            .map(|column| profile::read(&sheet, column, &mut self.warnings))
            .unzip();
        self.profile = Some(reports);
        for (row, record) in sheet.records.iter().enumerate() {
            let profile = traits.iter().map(|column| column[row].clone()).collect_vec();
            let category = category.map(|column| id(record.cell(column)).into_owned()).filter(|name| !name.is_empty());
            let data = self.customer(record, customer)?;
            if data.listed && (&data.profile, &data.category) != (&profile, &category) {
                let cause = format!("an earlier row describes customer {} differently", quoted(&data.name));
                return Err(record.error(customer, cause));
            }
            (data.profile, data.category, data.listed) = (profile, category, true);
        }
        Ok(())
    }

    /// Names the first row of each kind.
    fn warn_of_decorations(&mut self, table: Table, sheet: &Sheet) {
        let counts = sheet.decorations.iter().counts_by(|(kind, _)| kind);
        for (kind, record) in sheet.decorations.iter().unique_by(|(kind, _)| kind) {
            let text = record.cells().filter(|cell| !cell.is_empty()).join(&char::from(sheet.delimiter).to_string());
            let more = profile::likewise(counts[kind], "more row");
            let message = format!("{} is {}, so the row is skipped{more}", quoted(&text), kind.noun());
            self.warnings.push(Warning::at(table, record.place(0), message));
        }
    }

    fn values(&mut self, table: Table, text: &str, value: &str) -> Result<Values, ReadError> {
        let columns = ["customer", "campaign", value];
        let error = match Sheet::parse(text, &columns) {
            Ok(sheet) => {
                let [customer, campaign, value] = sheet.columns(columns);
                return Ok(Values { sheet, customer, columns: vec![(value, CampaignOf::Row(campaign))] });
            }
            Err(error) => error,
        };
        let customer = |header: &Record| {
            let titled = header.column("customer");
            let names_a_campaign = |column| self.find_campaign(header.cell(column)).is_some();
            // pandas and R leave the title of the row names blank, and then `user` may be a campaign.
            if header.cell(0).is_empty() && titled.is_none_or(names_a_campaign) { Some(0) } else { titled }
        };
        let is_header = |header: &Record| {
            customer(header).is_some() && header.cells().any(|title| self.find_campaign(title).is_some())
        };
        let matrix = (!Sheet::names_any(text, &[value])).then(|| Sheet::parse_if(text, is_header)).flatten();
        let sheet = matrix.ok_or(error)??;
        self.matrix(table, customer(&sheet.header).unwrap_or_default(), sheet)
    }

    fn matrix(&mut self, table: Table, customer: usize, sheet: Sheet) -> Result<Values, ReadError> {
        let (mut columns, mut seen) = (Vec::new(), vec![false; self.campaigns.len()]);
        for (column, title) in
            sheet.header.cells().enumerate().filter(|&(column, title)| column != customer && !title.is_empty())
        {
            match self.find_campaign(title) {
                Some(campaign) if std::mem::replace(&mut seen[campaign], true) => {
                    return Err(sheet
                        .header
                        .error(column, format!("a second column is for campaign {}", quoted(title))));
                }
                Some(campaign) => columns.push((column, CampaignOf::Title(campaign))),
                None => {
                    let message = format!("{} is not in the campaigns' file, so its column is left out", quoted(title));
                    self.warnings.push(Warning::at(table, sheet.header.place(column), message));
                }
            }
        }
        let cells =
            || sheet.records.iter().cartesian_product(&columns).map(|(record, &(column, _))| record.cell(column));
        if !cells().any(is_missing) && cells().any(|cell| id(cell) == "0") {
            let meaning = if table == Table::Ratings { "a rating" } else { "a recommendation that got no response" };
            let message = format!(
                "the matrix has no blank cell, and each 0 counts as {meaning}; if it means none, leave it blank"
            );
            self.warnings.push(Warning { table: Some(table), message });
        }
        Ok(Values { sheet, customer, columns })
    }

    fn customer(&mut self, record: &Record, column: usize) -> Result<&mut CustomerData, ReadError> {
        if self.customers.len() * self.campaigns.len() > MAX_CELLS {
            let cause = format!("customers times campaigns is over the limit of {}", grouped(MAX_CELLS));
            return Err(record.error(column, cause));
        }
        let name = id(name(record, column, "customer")?).into_owned();
        let new = |name: &String| CustomerData { name: name.clone(), ..CustomerData::default() };
        Ok(self.customers.entry(name).or_insert_with_key(new))
    }

    fn find_campaign(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        self.campaign_index.get(&name).or_else(|| self.campaign_index.get(&*id(&name))).copied()
    }

    fn campaign(&self, record: &Record, of: CampaignOf) -> Result<usize, ReadError> {
        match of {
            CampaignOf::Title(campaign) => Ok(campaign),
            CampaignOf::Row(column) => {
                let name = name(record, column, "campaign")?;
                self.find_campaign(name).ok_or_else(|| {
                    let cause = format!("unknown campaign {}", quoted(name));
                    record.error(column, cause).with_help("list it in the campaigns' file")
                })
            }
        }
    }
}
