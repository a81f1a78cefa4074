//! Curves to and from the text that `--response` takes.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use super::Curve;
use crate::mcap::{Decimal, Response};
use crate::text::{Place, ReadError, quoted};

/// Each place of a rate lengthens every number of the reduction.
const MAX_PLACES: i32 = 100;
/// A Gaussian has about 4σ rates that are not 0.
const MAX_SIGMA: u64 = 1000;
const FORMS: &str = "write rates such as `1, 0.8, 0.3` or `1, 0.8, else 0.5`, or `gaussian 2`";

impl FromStr for Curve {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let words = words(text)?;
        let (listed, otherwise) = match &words[..] {
            [name, sigma] if name.is("gaussian") => return gaussian(sigma),
            [name, ..] if name.is("gaussian") => return Err(name.error("takes one number, its σ").with_help(FORMS)),
            [listed @ .., keyword, floor] if keyword.is("else") => (listed, Some(floor)),
            listed => (listed, None),
        };
        let listed: Vec<_> = listed.iter().map(Word::rate).try_collect()?;
        let otherwise = otherwise.map_or(Ok(Decimal::ZERO), Word::rate)?;
        Ok(Response::new((1..).zip(listed), otherwise).expect("no rate is above 1").into())
    }
}

fn gaussian(word: &Word) -> Result<Curve, ReadError> {
    let sigma = word.number()?;
    if sigma.is_zero() || sigma > MAX_SIGMA.into() {
        return Err(word.error(&format!("is out of range: σ must be above 0 and at most {MAX_SIGMA}")));
    }
    let curve = Curve::from(Response::gaussian(sigma.to_f64(), usize::MAX));
    Ok(Curve { sigma: Some(sigma), ..curve })
}

struct Word<'a> {
    text: &'a str,
    /// All that was typed, and where in it the word starts.
    source: &'a str,
    offset: usize,
}

/// Commas or spaces separate the words. There is at least one.
fn words(source: &str) -> Result<Vec<Word<'_>>, ReadError> {
    let offset = |part: &str| part.as_ptr().addr() - source.as_ptr().addr();
    // A list that was copied from an instance file has brackets.
    let list = source.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(source);
    if let Some(gap) = list.split(',').find(|part| part.trim().is_empty()) {
        return Err(ReadError::at(Place::of_offset(source, offset(gap)), "a rate is missing").with_help(FORMS));
    }
    let texts = list.split(',').flat_map(str::split_whitespace);
    Ok(texts.map(|text| Word { text, source, offset: offset(text) }).collect())
}

impl Word<'_> {
    fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    fn error(&self, fault: &str) -> ReadError {
        ReadError::at(Place::of_offset(self.source, self.offset), format!("{} {fault}", quoted(self.text)))
    }

    fn number(&self) -> Result<Decimal, ReadError> {
        let number: Decimal = self.text.parse().map_err(|error| self.error(&format!("{error}")).with_help(FORMS))?;
        if number.exponent() < -MAX_PLACES {
            return Err(self.error(&format!("has more than {MAX_PLACES} decimal places")));
        }
        Ok(number)
    }

    fn rate(&self) -> Result<Decimal, ReadError> {
        if self.is("else") {
            return Err(self.error("takes one rate, and ends the list").with_help(FORMS));
        }
        let rate = self.number()?;
        if rate > Decimal::ONE { Err(self.error("is above 1, and no rate may be")) } else { Ok(rate) }
    }
}

/// The text that reads as this curve. Only a function that skips a size has none: it shows as `r(3) = 1, else 0.5`.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(sigma) = &self.sigma {
            return write!(f, "gaussian {}", sigma.compact());
        }
        let (listed, otherwise) = (self.response.listed(), self.response.otherwise());
        let rates = listed.iter().zip(1..).map(|((size, rate), position)| {
            if *size == position { rate.compact() } else { format!("r({size}) = {}", rate.compact()) }
        });
        let floor = (listed.is_empty() || !otherwise.is_zero()).then(|| format!("else {}", otherwise.compact()));
        write!(f, "{}", rates.chain(floor).format(", "))
    }
}
