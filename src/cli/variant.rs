//! The value of `--variant`: a name, which help and completions list, or numbers.

use std::ffi::OsStr;

use clap::builder::{EnumValueParser, PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, Command, Error, ValueEnum};

use crate::reduction::{AnyVariant, Variant};

#[derive(Clone)]
pub(super) struct VariantParser;

impl TypedValueParser for VariantParser {
    type Value = AnyVariant;

    fn parse_ref(&self, command: &Command, option: Option<&Arg>, text: &OsStr) -> Result<AnyVariant, Error> {
        if text.to_string_lossy().contains('=') {
            StringValueParser::new().try_map(|text| text.parse::<AnyVariant>()).parse_ref(command, option, text)
        } else {
            EnumValueParser::<Variant>::new().parse_ref(command, option, text).map(Into::into)
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Variant::value_variants().iter().filter_map(Variant::to_possible_value)))
    }
}
