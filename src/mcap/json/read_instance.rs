//! Reads an instance file, in one pass if the customers come after what they refer to.

use std::borrow::Cow;
use std::io::Read;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Mark};
use super::record::{self, Others, read_fields, required};
use super::{INSTANCE_FORMAT, find_name};
use crate::mcap::builder::check_exponent;
use crate::mcap::names::NameIndex;
use crate::mcap::{Campaign, Decimal, Instance, InstanceBuilder, InstanceError, Response, ResponseId};
use crate::text::{self, ReadError, quoted};

#[derive(Clone, Copy, PartialEq, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
enum Section {
    Format,
    Version,
    Campaigns,
    Responses,
    Customers,
    Target,
}

#[derive(Clone, Copy, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
enum CampaignField {
    Name,
    Weight,
    Min,
    Max,
}

#[derive(Clone, Copy, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
enum CustomerField {
    Name,
    Preferences,
    Response,
}

impl Instance {
    /// Reads an `mcap-instance` file, which may be compressed.
    ///
    /// # Errors
    /// If the input cannot be read, or is not a valid instance.
    pub fn read_json(source: impl Read) -> Result<Self, ReadError> {
        let text = text::read_to_string(source)?;
        record::read_file(&text, INSTANCE_FORMAT, |cursor| {
            Reader { root: cursor.mark(), ..Reader::default() }.read(cursor)
        })
    }
}

#[derive(Default)]
struct Reader<'a> {
    root: Mark,
    sections_read: Vec<Section>,
    builder: InstanceBuilder,
    campaigns: NameIndex,
    named_responses: FxHashMap<Cow<'a, str>, ResponseId>,
    /// By their text, so that a million customers with `[1]` share one function.
    inline_responses: FxHashMap<&'a str, ResponseId>,
    /// The number with the most extreme exponent. Its limit is known only once the campaigns are counted.
    extreme: (Decimal, Mark),
}

impl<'a> Reader<'a> {
    fn read(mut self, cursor: &mut Cursor<'a>) -> Result<Instance, ReadError> {
        read_fields(cursor, Others::Refuse, |cursor, section| self.section(cursor, section))?;
        for (name, section) in [("campaigns", Section::Campaigns), ("customers", Section::Customers)] {
            required(cursor, self.root, name, self.sections_read.iter().find(|&&read| read == section))?;
        }
        let (instance, (number, mark)) = (self.builder.finish_unchecked(), self.extreme);
        check_exponent(&number, instance.campaign_count()).map_err(|error| cursor.error(mark, error))?;
        Ok(instance)
    }

    fn section(&mut self, cursor: &mut Cursor<'a>, section: Section) -> Result<(), ReadError> {
        if self.sections_read.contains(&section) {
            return cursor.skip().map(drop);
        }
        self.sections_read.push(section);
        match section {
            Section::Format => record::check_format(cursor, INSTANCE_FORMAT),
            Section::Version => record::check_version(cursor),
            Section::Campaigns => self.read_campaigns(cursor),
            Section::Responses | Section::Target if cursor.take_null() => Ok(()),
            Section::Responses => self.read_responses(cursor),
            Section::Customers => self.read_customers(cursor),
            Section::Target => self.number(cursor).map(|target| self.builder.instance.set_target(Some(target))),
        }
    }

    /// Reads a section out of turn, because a customer refers to it. Says whether the file has it.
    fn look_ahead(&mut self, cursor: &Cursor<'a>, wanted: Section) -> Result<bool, ReadError> {
        if !self.sections_read.contains(&wanted) {
            read_fields(&mut cursor.at(self.root), Others::Refuse, |cursor, section| {
                if section == wanted { self.section(cursor, section) } else { cursor.skip().map(drop) }
            })?;
        }
        Ok(self.sections_read.contains(&wanted))
    }

    #[inline]
    fn number(&mut self, cursor: &mut Cursor) -> Result<Decimal, ReadError> {
        let (mark, number) = (cursor.mark(), cursor.number()?);
        if number.exponent().abs() > self.extreme.0.exponent().abs() {
            self.extreme = (number.clone(), mark);
        }
        Ok(number)
    }

    fn read_campaigns(&mut self, cursor: &mut Cursor<'a>) -> Result<(), ReadError> {
        let mut marks = Vec::new();
        cursor.list(|cursor| self.read_campaign(cursor).map(|mark| marks.push(mark)))?;
        let names = &self.builder.instance.campaign_names;
        let repeated = |index| cursor.error(marks[index], InstanceError::RepeatedCampaign(names.get(index).into()));
        self.campaigns = names.index().map_err(repeated)?;
        Ok(())
    }

    fn read_campaign(&mut self, cursor: &mut Cursor<'a>) -> Result<Mark, ReadError> {
        let object = cursor.mark();
        let (mut name, mut weight, mut min, mut max) = (None, None, None, None);
        read_fields(cursor, Others::Refuse, |cursor, field| {
            match field {
                CampaignField::Name => name = Some(cursor.string()?),
                CampaignField::Weight => weight = Some(self.number(cursor)?),
                CampaignField::Min => min = Some((cursor.mark(), self.number(cursor)?)),
                CampaignField::Max => max = Some((cursor.mark(), self.number(cursor)?)),
            }
            Ok(())
        })?;
        let (name, weight) = (required(cursor, object, "name", name)?, required(cursor, object, "weight", weight)?);
        let (min, max) = (required(cursor, object, "min", min)?, required(cursor, object, "max", max)?);
        // Counts saturate, so the builder could not tell two huge bounds apart.
        if min.1 > max.1 {
            return Err(cursor.error(min.0, InstanceError::MinAboveMax(name.into())));
        }
        let whole = |(mark, bound): (Mark, Decimal)| {
            bound.to_count().ok_or_else(|| cursor.error(mark, "a bound counts customers, so it is a whole number"))
        };
        let added = self.builder.add_campaign(&name, weight, whole(min)?, whole(max)?);
        added.map(|_| object).map_err(|error| cursor.error(object, error))
    }

    fn read_customers(&mut self, cursor: &mut Cursor<'a>) -> Result<(), ReadError> {
        let has_campaigns = self.look_ahead(cursor, Section::Campaigns)?;
        required(cursor, self.root, "campaigns", has_campaigns.then_some(()))?;
        let (mut marks, mut cells) = (Vec::new(), Vec::new());
        cursor.list(|cursor| self.read_customer(cursor, &mut cells).map(|mark| marks.push(mark)))?;
        let names = &self.builder.instance.customer_names;
        let repeated = |index| cursor.error(marks[index], InstanceError::RepeatedCustomer(names.get(index).into()));
        names.index().map(drop).map_err(repeated)
    }

    fn read_customer(
        &mut self,
        cursor: &mut Cursor<'a>,
        cells: &mut Vec<(Campaign, Decimal)>,
    ) -> Result<Mark, ReadError> {
        let object = cursor.mark();
        let (mut name, mut response) = (None, None);
        read_fields(cursor, Others::Refuse, |cursor, field| match field {
            CustomerField::Name => cursor.string().map(|text| name = Some(text)),
            CustomerField::Response => self.response_id(cursor).map(|id| response = Some(id)),
            CustomerField::Preferences if cursor.take_null() => Ok(()),
            CustomerField::Preferences => cursor.object(|cursor, key, mark| {
                let names = &self.builder.instance.campaign_names;
                let campaign = find_name(&key, |key| self.campaigns.find(names, key)).ok_or_else(|| {
                    cursor
                        .error(mark, format!("unknown campaign {}", quoted(&key)))
                        .with_help("list it under `campaigns`")
                })?;
                cells.push((Campaign::from_index(campaign), self.number(cursor)?));
                Ok(())
            }),
        })?;
        let name = required(cursor, object, "name", name)?;
        let added = self.builder.add_customer(&name, cells.drain(..), required(cursor, object, "response", response)?);
        added.map(|_| object).map_err(|error| cursor.error(object, error))
    }

    fn read_responses(&mut self, cursor: &mut Cursor<'a>) -> Result<(), ReadError> {
        cursor.object(|cursor, name, mark| {
            let response = self.response(cursor)?;
            match self.named_responses.insert(name.clone(), self.builder.add_response(Some(&name), response)) {
                Some(_) => Err(cursor.error(mark, InstanceError::RepeatedResponse(name.into()))),
                None => Ok(()),
            }
        })
    }

    fn response_id(&mut self, cursor: &mut Cursor<'a>) -> Result<ResponseId, ReadError> {
        let mark = cursor.mark();
        if cursor.peek() == Some(b'"') {
            let name = cursor.string()?;
            self.look_ahead(cursor, Section::Responses)?;
            return find_name(&name, |name| self.named_responses.get(name).copied()).ok_or_else(|| {
                cursor
                    .error(mark, format!("unknown response {}", quoted(&name)))
                    .with_help("define it under `responses`")
            });
        }
        let text = cursor.skip()?;
        if let Some(&id) = self.inline_responses.get(text) {
            return Ok(id);
        }
        let response = self.response(&mut cursor.at(mark))?;
        Ok(*self.inline_responses.entry(text).or_insert(self.builder.add_response(None, response)))
    }

    fn rate(&mut self, cursor: &mut Cursor) -> Result<Decimal, ReadError> {
        let (mark, rate) = (cursor.mark(), self.number(cursor)?);
        if rate > Decimal::ONE { Err(cursor.error(mark, InstanceError::RateAboveOne(rate))) } else { Ok(rate) }
    }

    fn response(&mut self, cursor: &mut Cursor) -> Result<Response, ReadError> {
        let start = cursor.mark();
        let (mut listed, mut otherwise) = (Vec::new(), None);
        match cursor.peek() {
            Some(b'[') => {
                cursor.list(|cursor| self.rate(cursor).map(|rate| listed.push((listed.len() as u64 + 1, rate))))?;
            }
            Some(b'{') => cursor.object(|cursor, key, mark| {
                let rate = self.rate(cursor)?;
                match key.parse::<u64>() {
                    Ok(0) if rate.is_zero() => {}
                    Ok(size) => listed.push((size, rate)),
                    Err(_) if key != "else" => {
                        let cause =
                            format!("the key {} is neither a number of recommendations nor `else`", quoted(&key));
                        return Err(cursor.error(mark, cause));
                    }
                    Err(_) if otherwise.is_some() => return Err(cursor.error(mark, "`else` is repeated")),
                    Err(_) => otherwise = Some(rate),
                }
                Ok(())
            })?,
            _ => {
                return Err(cursor
                    .expected("a response function")
                    .with_help(r#"write a list such as [1, 0.4], or an object such as {"2": 1, "else": 0.5}"#));
            }
        }
        Response::new(listed, otherwise.unwrap_or_default()).map_err(|error| cursor.error(start, error))
    }
}
