//! The four files, joined by the names of customers and campaigns.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::numbers::Numbers;
use super::sheet::{Record, Sheet};
use crate::ReadError;
use crate::mcap::Decimal;
use crate::text::{count, grouped, quoted};

const MAX_CELLS: usize = 100_000_000;
/// How spreadsheets and statistics packages write "no value".
const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-"];

pub(crate) struct Data {
    pub(super) campaigns: Vec<CampaignData>,
    /// In the order of their names, so that the order of rows does not change the result.
    pub(super) customers: Vec<CustomerData>,
    pub(crate) warnings: Vec<String>,
}

pub(super) struct CampaignData {
    pub(super) name: String,
    pub(super) weight: Decimal,
    pub(super) min: u64,
    pub(super) max: u64,
}

#[derive(Default)]
pub(super) struct CustomerData {
    pub(super) name: String,
    /// Ascending by campaign.
    pub(super) ratings: Vec<(usize, Decimal)>,
    /// Each recommendation's campaign, and whether the customer responded.
    pub(super) history: Vec<(usize, bool)>,
    pub(super) category: Option<String>,
    /// By column. It is empty if the customers' file lacks this customer.
    pub(super) profile: Vec<Trait>,
    listed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Trait {
    Missing,
    Number(f64),
    Label(String),
}

pub(crate) struct DataBuilder {
    campaigns: Vec<CampaignData>,
    /// By name in lower case.
    campaign_index: FxHashMap<String, usize>,
    customers: FxHashMap<String, CustomerData>,
    has_customers_file: bool,
}

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|missing| cell.eq_ignore_ascii_case(missing))
}

fn name<'a>(record: &'a Record, column: usize, what: &str) -> Result<&'a str, ReadError> {
    Some(record.cell(column))
        .filter(|name| !name.is_empty())
        .ok_or_else(|| record.error(column, format!("the {what} is missing")))
}

/// The positions of columns that [`Sheet::read`] has found to be there.
fn columns<const N: usize>(sheet: &Sheet, names: [&str; N]) -> [usize; N] {
    names.map(|name| sheet.column(name).unwrap_or_default())
}

impl DataBuilder {
    pub(crate) const CAMPAIGNS: [&str; 4] = ["campaign", "weight", "min", "max"];
    pub(crate) const RATINGS: [&str; 3] = ["customer", "campaign", "rating"];
    pub(crate) const HISTORY: [&str; 3] = ["customer", "campaign", "responded"];
    pub(crate) const CUSTOMERS: [&str; 1] = ["customer"];

    pub(crate) fn from_campaigns(sheet: &Sheet) -> Result<Self, ReadError> {
        let [campaign, weight, min, max] = columns(sheet, Self::CAMPAIGNS);
        let numbers = Numbers::of(sheet, &[weight, min, max]);
        let (mut campaigns, mut campaign_index) = (Vec::new(), FxHashMap::default());
        for record in &sheet.records {
            let data = CampaignData {
                name: name(record, campaign, "campaign")?.to_owned(),
                weight: numbers.decimal(record, weight, "weight")?,
                min: numbers.count(record, min, "min")?,
                max: numbers.count(record, max, "max")?,
            };
            if data.min > data.max {
                return Err(record.error(min, format!("campaign {} has min above max", quoted(&data.name))));
            } else if campaign_index.insert(data.name.to_lowercase(), campaigns.len()).is_some() {
                return Err(record.error(campaign, format!("campaign {} is listed twice", quoted(&data.name))));
            }
            campaigns.push(data);
        }
        if campaigns.is_empty() {
            return Err(ReadError::new("there is no campaign under the header"));
        }
        Ok(Self { campaigns, campaign_index, customers: FxHashMap::default(), has_customers_file: false })
    }

    fn customer(&mut self, record: &Record, column: usize) -> Result<&mut CustomerData, ReadError> {
        if self.customers.len() * self.campaigns.len() > MAX_CELLS {
            return Err(
                record.error(column, format!("customers times campaigns is over the limit of {}", grouped(MAX_CELLS)))
            );
        }
        let name = name(record, column, "customer")?;
        Ok(self
            .customers
            .entry(name.to_owned())
            .or_insert_with(|| CustomerData { name: name.to_owned(), ..CustomerData::default() }))
    }

    fn campaign(&self, record: &Record, column: usize) -> Result<usize, ReadError> {
        let name = name(record, column, "campaign")?;
        let unknown = || {
            record
                .error(column, format!("unknown campaign {}", quoted(name)))
                .with_help("list it in the campaigns' file")
        };
        self.campaign_index.get(&name.to_lowercase()).copied().ok_or_else(unknown)
    }

    /// A blank rating is no opinion.
    pub(crate) fn add_ratings(&mut self, sheet: &Sheet) -> Result<(), ReadError> {
        let [customer, campaign, rating] = columns(sheet, Self::RATINGS);
        let numbers = Numbers::of(sheet, &[rating]);
        for record in &sheet.records {
            let campaign = self.campaign(record, campaign)?;
            let ratings = &mut self.customer(record, customer)?.ratings;
            if is_missing(record.cell(rating)) {
                continue;
            }
            let value = numbers.decimal(record, rating, "rating")?;
            match ratings.binary_search_by_key(&campaign, |&(rated, _)| rated) {
                Err(position) => ratings.insert(position, (campaign, value)),
                Ok(position) if ratings[position].1 == value => {}
                Ok(position) => {
                    let cause = format!(
                        "an earlier row rates this customer and campaign {}",
                        ratings[position].1.abbreviated()
                    );
                    return Err(record.error(rating, cause).with_help("keep one of the two rows"));
                }
            }
        }
        if self.customers.values().all(|customer| customer.ratings.is_empty()) {
            return Err(ReadError::new("there is no rating under the header"));
        }
        Ok(())
    }

    pub(crate) fn add_history(&mut self, sheet: &Sheet) -> Result<(), ReadError> {
        let [customer, campaign, responded] = columns(sheet, Self::HISTORY);
        for record in &sheet.records {
            let answer = match name(record, responded, "response")?.to_lowercase().as_str() {
                "yes" | "y" | "true" | "t" | "1" | "1.0" | "1,0" | "wahr" | "vrai" | "verdadero" | "ja" | "oui" => true,
                "no" | "n" | "false" | "f" | "0" | "0.0" | "0,0" | "falsch" | "faux" | "falso" | "nein" | "non" => {
                    false
                }
                _ => {
                    let cause = format!("{} is neither yes nor no", quoted(record.cell(responded)));
                    return Err(record.error(responded, cause).with_help("write yes or no, true or false, or 1 or 0"));
                }
            };
            let campaign = self.campaign(record, campaign)?;
            self.customer(record, customer)?.history.push((campaign, answer));
        }
        Ok(())
    }

    /// A column whose every value is a number is a measurement, and any other holds labels.
    pub(crate) fn add_customers(&mut self, sheet: &Sheet) -> Result<(), ReadError> {
        self.has_customers_file = true;
        let ([customer], category) = (columns(sheet, Self::CUSTOMERS), sheet.column("category"));
        let others = (0..sheet.titles.len())
            .filter(|&column| column != customer && Some(column) != category && !sheet.titles[column].is_empty());
        let profile = others.sorted_by_key(|&column| sheet.titles[column].to_lowercase()).map(|column| {
            let numbers = Numbers::of(sheet, &[column]);
            let cells = sheet.records.iter().map(|record| record.cell(column));
            let is_numeric = cells.filter(|cell| !is_missing(cell)).all(|cell| numbers.measurement(cell).is_some());
            (column, is_numeric.then_some(numbers))
        });
        let profile = profile.collect_vec();
        for record in &sheet.records {
            let data = self.customer(record, customer)?;
            let traits = profile.iter().map(|(column, numbers)| match (record.cell(*column), numbers) {
                (cell, _) if is_missing(cell) => Trait::Missing,
                (cell, Some(numbers)) => numbers.measurement(cell).map_or(Trait::Missing, Trait::Number),
                (cell, None) => Trait::Label(cell.to_lowercase()),
            });
            let given = (
                traits.collect_vec(),
                category.map(|column| record.cell(column).to_owned()).filter(|category| !category.is_empty()),
            );
            if data.listed && (&data.profile, &data.category) != (&given.0, &given.1) {
                return Err(record
                    .error(customer, format!("an earlier row describes customer {} differently", quoted(&data.name))));
            }
            (data.profile, data.category, data.listed) = (given.0, given.1, true);
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> Data {
        let customers = self
            .customers
            .into_values()
            .sorted_unstable_by(|a, b| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name)))
            .collect_vec();
        let mut warnings = Vec::new();
        let mut warn = |affected: Vec<&str>, noun: &str, what: &str| {
            warnings.extend(
                affected
                    .first()
                    .map(|first| format!("{}, such as {}: {what}", count(affected.len(), noun), quoted(first))),
            );
        };
        let names = |affected: &dyn Fn(&CustomerData) -> bool| {
            customers.iter().filter(|customer| affected(customer)).map(|customer| customer.name.as_str()).collect_vec()
        };
        let look_alike = |name: &&str| {
            let plain: String = name.nfkc().flat_map(char::to_lowercase).collect();
            plain.trim_matches(|character: char| !character.is_alphanumeric()).trim_start_matches('0').to_owned()
        };
        warn(
            names(&|_| true).into_iter().duplicates_by(look_alike).collect(),
            "name",
            "differs from another only in case, punctuation or leading zeros, and counts as another customer",
        );
        let categories = customers.iter().filter_map(|customer| customer.category.as_deref()).unique();
        warn(
            categories.duplicates_by(look_alike).collect(),
            "category name",
            "differs from another only in case, punctuation or leading zeros, and counts as another category",
        );
        warn(names(&|customer| self.has_customers_file && !customer.listed), "customer", "not in the customers' file");
        warn(
            names(&|customer| !customer.history.iter().map(|&(campaign, _)| campaign).all_unique()),
            "customer",
            "sent the same campaign more than once, and each row counts",
        );
        warn(names(&|customer| customer.ratings.is_empty()), "customer", "no rating, so the campaigns' means stand in");
        let mut rated = vec![false; self.campaigns.len()];
        customers.iter().flat_map(|customer| &customer.ratings).for_each(|&(campaign, _)| rated[campaign] = true);
        let campaigns = || self.campaigns.iter().zip(&rated);
        warn(
            campaigns().filter(|(_, rated)| !**rated).map(|(campaign, _)| campaign.name.as_str()).collect(),
            "campaign",
            "no rating, so the mean of all ratings stands in",
        );
        let unreachable = campaigns().filter(|(campaign, _)| campaign.min > customers.len() as u64);
        warn(
            unreachable.map(|(campaign, _)| campaign.name.as_str()).collect(),
            "campaign",
            "min is above the number of customers, so the instance is infeasible",
        );
        Data { campaigns: self.campaigns, customers, warnings }
    }
}
