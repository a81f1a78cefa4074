//! The CSV inputs, from bytes to joined data.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use encoding_rs::Encoding;
use itertools::Itertools;

use super::data::Data;
use super::join::Join;
use super::report::{Table, Warning};
use crate::ReadError;
use crate::text::{self, code_page, sheet};

/// The CSV tables to learn from. Each may be compressed, and in any encoding.
pub struct Tables<'a>(Vec<(Table, Box<dyn Read + 'a>)>);

impl fmt::Debug for Tables<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tables").field(&self.0.iter().map(|(table, _)| table).collect_vec()).finish()
    }
}

/// An encoding for text that is not Unicode. It parses from a name such as `windows-1250` or `koi8-r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePage(&'static Encoding);

/// A name is no [`CodePage`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected an encoding such as windows-1252, koi8-r or shift_jis")]
#[non_exhaustive]
pub struct UnknownCodePage;

impl FromStr for CodePage {
    type Err = UnknownCodePage;

    fn from_str(name: &str) -> Result<Self, UnknownCodePage> {
        Encoding::for_label(name.as_bytes()).map(Self).ok_or(UnknownCodePage)
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

impl<'a> Tables<'a> {
    /// The tables with the columns `campaign, weight, min, max`, `customer, campaign, rating` and
    /// `customer, campaign, responded`. The last two may also be customer-by-campaign matrices.
    pub fn new(campaigns: impl Read + 'a, ratings: impl Read + 'a, history: impl Read + 'a) -> Self {
        Self(vec![
            (Table::Campaigns, Box::new(campaigns)),
            (Table::Ratings, Box::new(ratings)),
            (Table::History, Box::new(history)),
        ])
    }

    /// Sets the table with the column `customer`, and then `category` or any profile columns.
    #[must_use]
    pub fn with_customers(mut self, customers: impl Read + 'a) -> Self {
        self.0.retain(|(table, _)| *table != Table::Customers);
        self.0.push((Table::Customers, Box::new(customers)));
        self
    }

    pub(super) fn read(self, given: Option<CodePage>) -> Result<Data, (Table, ReadError)> {
        let files: Vec<_> = self
            .0
            .into_iter()
            .map(|(table, source)| {
                text::read_bytes(source).map(|bytes| (table, bytes)).map_err(|error| (table, error.into()))
            })
            .try_collect()?;
        let detected = code_page::detect(&files.iter().map(|(_, bytes)| bytes.as_slice()).collect_vec(), []);
        let mut join = Join::default();
        for (table, bytes) in files {
            let guess = code_page::first_legacy_byte(&bytes).filter(|_| given.is_none()).map(|place| {
                let (line, name) = (place.line, detected.name());
                format!(
                    "line {line} is not UTF-8, so the file is read as {name}; pass --encoding if names come out wrong"
                )
            });
            let text =
                code_page::decode(bytes, given.map(|given| given.0), detected).map_err(|error| (table, error))?;
            join.warnings.extend(guess.clone().map(|message| Warning { table: Some(table), message }));
            join.add(table, &sheet::normalised(&text)).map_err(|error| match guess {
                Some(guess) if !error.cause.is_ascii() => (table, error.with_help(guess)),
                _ => (table, error),
            })?;
        }
        Ok(join.finish())
    }
}
