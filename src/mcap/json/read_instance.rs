//! Reads an instance file.

use std::borrow::Cow;
use std::io::Read;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use smallvec::SmallVec;

use super::INSTANCE_FORMAT;
use super::document::{Document, Entries, Text, Value};
use crate::mcap::builder::check_exponent;
use crate::mcap::{Campaign, Decimal, Instance, InstanceBuilder, InstanceError, Response, ResponseId};
use crate::text::{self, ReadError, quoted};

const BATCH: usize = 8192;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct InstanceFields<'a> {
    format: Option<Value<'a>>,
    version: Option<Value<'a>>,
    campaigns: Vec<Value<'a>>,
    #[serde(default)]
    responses: Entries<'a>,
    customers: Vec<Value<'a>>,
    target: Option<Value<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct CampaignFields<'a> {
    name: Value<'a>,
    weight: Value<'a>,
    min: Value<'a>,
    max: Value<'a>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 'a"))]
struct CustomerFields<'a> {
    name: Value<'a>,
    #[serde(default)]
    preferences: Entries<'a>,
    response: Value<'a>,
}

impl Instance {
    /// Reads an `mcap-instance` file, which may be compressed.
    ///
    /// # Errors
    /// If the input cannot be read, or is not a valid instance.
    pub fn read_json(source: impl Read) -> Result<Self, ReadError> {
        let text = text::read_to_string(source)?;
        let (document, fields): (_, InstanceFields) = Document::open(&text, INSTANCE_FORMAT)?;
        document.check_header(INSTANCE_FORMAT, fields.format, fields.version)?;
        let mut reader = Reader {
            document,
            builder: InstanceBuilder::new(),
            campaign_count: fields.campaigns.len(),
            campaigns: FxHashMap::default(),
            named_responses: FxHashMap::default(),
            inline_responses: FxHashMap::default(),
        };
        reader.campaigns.reserve(fields.campaigns.len());
        reader.read_all(&fields.campaigns, Reader::parse_campaign, Reader::add_campaign)?;
        for (Text(name), value) in fields.responses.0 {
            let id = reader.builder.add_response(Some(&name), reader.response(value)?);
            if reader.named_responses.insert(name.clone(), id).is_some() {
                return Err(document.error(value, InstanceError::RepeatedResponse(name.into())));
            }
        }
        reader.read_all(&fields.customers, Reader::parse_customer, Reader::add_customer)?;
        let target = fields.target.map(|target| reader.number(target)).transpose()?;

        let mut instance = reader.builder.finish_unchecked();
        if let Err(repeated) = instance.customer_names.positions() {
            let name = instance.customer_names.get(repeated).into();
            return Err(document.error(fields.customers[repeated], InstanceError::RepeatedCustomer(name)));
        }
        instance.set_target(target);
        Ok(instance)
    }
}

/// The name, weight, min and max.
type ParsedCampaign<'a> = (Cow<'a, str>, Decimal, u64, u64);
/// The name, preferences and response.
type ParsedCustomer<'a> = (Cow<'a, str>, SmallVec<[(Campaign, Decimal); 2]>, Value<'a>);

struct Reader<'a> {
    document: Document<'a>,
    builder: InstanceBuilder,
    campaign_count: usize,
    campaigns: FxHashMap<Cow<'a, str>, Campaign>,
    named_responses: FxHashMap<Cow<'a, str>, ResponseId>,
    /// By their text, so that a million customers with `[1]` share one function.
    inline_responses: FxHashMap<&'a str, ResponseId>,
}

impl<'a> Reader<'a> {
    fn number(&self, value: Value<'a>) -> Result<Decimal, ReadError> {
        let number = self.document.number(value)?;
        check_exponent(&number, self.campaign_count).map_err(|error| self.document.error(value, error))?;
        Ok(number)
    }

    /// Parses a long list on all cores, and adds its items in order, so that the first error is the one reported.
    fn read_all<T: Send>(
        &mut self,
        values: &[Value<'a>],
        parse: impl Fn(&Self, Value<'a>) -> Result<T, ReadError> + Sync,
        add: impl Fn(&mut Self, Value<'a>, T) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        for batch in values.chunks(BATCH) {
            // Locating an error takes a pass over the file, so only the first is kept, by parsing it again.
            let parsed: Option<Vec<T>> = (batch.len() == BATCH)
                .then(|| batch.par_iter().map(|value| parse(self, value).ok()).collect())
                .flatten();
            match parsed {
                Some(items) => batch.iter().zip(items).try_for_each(|(value, item)| add(self, value, item))?,
                None => batch.iter().try_for_each(|value| add(self, value, parse(self, value)?))?,
            }
        }
        Ok(())
    }

    fn parse_campaign(&self, value: Value<'a>) -> Result<ParsedCampaign<'a>, ReadError> {
        let document = self.document;
        let fields: CampaignFields = document.object(value)?;
        let name = document.string(fields.name)?;
        let (min, max) = (self.number(fields.min)?, self.number(fields.max)?);
        if min > max {
            return Err(document.error(fields.min, InstanceError::MinAboveMax(name.into())));
        }
        let whole = |bound: Decimal, value| {
            bound.to_count().ok_or_else(|| document.error(value, "a bound counts customers, so it is a whole number"))
        };
        Ok((name, self.number(fields.weight)?, whole(min, fields.min)?, whole(max, fields.max)?))
    }

    fn add_campaign(
        &mut self,
        value: Value<'a>,
        (name, weight, min, max): ParsedCampaign<'a>,
    ) -> Result<(), ReadError> {
        let refuse = |error| self.document.error(value, error);
        let campaign = self.builder.add_campaign(&name, weight, min, max).map_err(refuse)?;
        match self.campaigns.insert(name.clone(), campaign) {
            Some(_) => Err(refuse(InstanceError::RepeatedCampaign(name.into()))),
            None => Ok(()),
        }
    }

    fn parse_customer(&self, value: Value<'a>) -> Result<ParsedCustomer<'a>, ReadError> {
        let document = self.document;
        let fields: CustomerFields = document.object(value)?;
        let cells = fields.preferences.0.into_iter().map(|(Text(name), preference)| match self.campaigns.get(&name) {
            Some(&campaign) => Ok((campaign, self.number(preference)?)),
            None => Err(document
                .error(preference, format!("unknown campaign {}", quoted(&name)))
                .with_help("list it under `campaigns`")),
        });
        Ok((document.string(fields.name)?, cells.collect::<Result<_, _>>()?, fields.response))
    }

    fn add_customer(&mut self, value: Value<'a>, (name, cells, response): ParsedCustomer<'a>) -> Result<(), ReadError> {
        let response = self.response_id(response)?;
        self.builder.add_customer(&name, cells, response).map(drop).map_err(|error| self.document.error(value, error))
    }

    fn response_id(&mut self, value: Value<'a>) -> Result<ResponseId, ReadError> {
        if value.get().starts_with('"') {
            let name = self.document.string(value)?;
            return self.named_responses.get(&name).copied().ok_or_else(|| {
                self.document
                    .error(value, format!("unknown response {}", quoted(&name)))
                    .with_help("define it under `responses`")
            });
        } else if let Some(&id) = self.inline_responses.get(value.get()) {
            return Ok(id);
        }
        let id = self.builder.add_response(None, self.response(value)?);
        self.inline_responses.insert(value.get(), id);
        Ok(id)
    }

    fn rate(&self, value: Value<'a>) -> Result<Decimal, ReadError> {
        let rate = self.number(value)?;
        if rate > Decimal::ONE { Err(self.document.error(value, InstanceError::RateAboveOne(rate))) } else { Ok(rate) }
    }

    fn response(&self, value: Value<'a>) -> Result<Response, ReadError> {
        let document = self.document;
        let (mut listed, mut otherwise) = (Vec::new(), None);
        if value.get().starts_with('[') {
            for (size, rate) in (1..).zip(document.list(value)?) {
                listed.push((size, self.rate(rate)?));
            }
        } else if value.get().starts_with('{') {
            for (Text(key), entry) in document.object::<Entries>(value)?.0 {
                let rate = self.rate(entry)?;
                match key.parse::<u64>() {
                    Ok(0) if rate.is_zero() => {}
                    Ok(size) => listed.push((size, rate)),
                    Err(_) if key != "else" => {
                        let cause =
                            format!("the key {} is neither a number of recommendations nor `else`", quoted(&key));
                        return Err(document.error(entry, cause));
                    }
                    Err(_) if otherwise.is_some() => {
                        return Err(document.error(entry, "`else` is repeated"));
                    }
                    Err(_) => otherwise = Some(rate),
                }
            }
        } else {
            return Err(document
                .error(value, "expected a response function")
                .with_help(r#"write a list such as [1, 0.4], or an object such as {"2": 1, "else": 0.5}"#));
        }
        Response::new(listed, otherwise.unwrap_or_default()).map_err(|error| document.error(value, error))
    }
}
