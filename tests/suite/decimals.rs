//! A `Decimal` is printed and serialised exactly, or rounded only as asked.

use crate::support::seeded;
use proptest::prelude::*;
use sat2mcap::mcap::Decimal;
use serde::{Deserialize, Serialize};

const AWKWARD: [&str; 8] =
    ["0", "7", "0.1", "1.5e-30", "0.99999999999999999999", "1e-400", "1e900", "12345678901234567890123.5"];

fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

#[test]
fn a_precision_rounds_and_a_width_pads() {
    let price = number("1234.567");
    assert_eq!(format!("{price:.2} {price:.0} {price:.5}"), "1234.57 1235 1234.56700");
    assert_eq!(format!("{price:012}|{price:10}|{price:<10}|{price:+}"), "00001234.567|  1234.567|1234.567  |+1234.567");
    assert_eq!(format!("{price:9.1?}"), " 1234.567");
    for (text, printed) in [
        ("0", "0.00"),
        ("9.995", "10.00"),
        ("0.005", "0.00"),
        ("0.00500000000000000000000001", "0.01"),
        ("1e-400000000", "0.00"),
        ("1e21", "1000000000000000000000.00"),
    ] {
        assert_eq!(format!("{:.2}", number(text)), printed);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn what_a_double_holds_exactly_prints_as_that_double(top in 0..100_000_u32, halvings in 0..12, places in 0..14_usize) {
        let double = f64::from(top) / 2_f64.powi(halvings);
        let decimal = number(&format!("{double:.12}"));
        prop_assert_eq!(format!("{decimal:09.places$} {decimal:9}"), format!("{double:09.places$} {double:9}"));
    }
}

#[test]
fn json_is_exact_for_strings_and_numbers() {
    let numbers = AWKWARD.map(number);
    let strings = serde_json::to_string(&numbers).unwrap();
    assert!(strings.starts_with(r#"["0","7","0.1","#));
    for text in [strings, format!("[{}]", AWKWARD.join(" , "))] {
        assert_eq!(serde_json::from_str::<[Decimal; 8]>(&text).unwrap(), numbers);
        assert_eq!(serde_json::from_reader::<_, [Decimal; 8]>(text.as_bytes()).unwrap(), numbers);
    }
    for refused in ["-1", "\"x\"", "null", "[1]", "1e9999999999"] {
        assert!(serde_json::from_str::<Decimal>(refused).is_err(), "{refused}");
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Offer {
    price: Decimal,
    discount: Option<Decimal>,
}

#[test]
fn csv_is_exact() {
    let offers = AWKWARD.map(|text| Offer { price: number(text), discount: (text != "7").then(|| number(text)) });
    let mut writer = csv::Writer::from_writer(Vec::new());
    offers.iter().for_each(|offer| writer.serialize(offer).unwrap());
    let text = writer.into_inner().unwrap();
    let read: Vec<Offer> = csv::Reader::from_reader(text.as_slice()).deserialize().map(Result::unwrap).collect();
    assert_eq!(read, offers);
}

#[test]
fn a_number_that_comes_as_a_double_must_be_short() {
    #[derive(Deserialize)]
    struct Flattened {
        #[serde(flatten)]
        offer: Offer,
    }
    for (text, is_read) in
        [("0.1", true), ("1.5e-30", true), ("\"1e-400\"", true), ("0.12345678901234567", false), ("3e-324", false)]
    {
        let json = format!("{{\"price\": {text}}}");
        let flattened = serde_json::from_str::<Flattened>(&json).map(|read| read.offer);
        let from_value = serde_json::from_value::<Offer>(serde_json::from_str(&json).unwrap());
        for offer in [flattened, from_value] {
            assert_eq!(offer.ok().map(|offer| offer.price), is_read.then(|| number(text.trim_matches('"'))), "{text}");
        }
    }
}
