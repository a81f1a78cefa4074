//! The DIMACS reader and writer, on every kind of input and against the `dimacs` crate.

use std::fmt::Write as _;
use std::io::{Read, Write};

use crate::support::{formula, numbers, seeded};
use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use sat2mcap::cnf::{DimacsOptions, DimacsWarning, ParsedDimacs, read_dimacs};

const TEXT: &str = "c two clauses\np cnf 4 2\n4 -1 0\n-2 3 1 0\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<ParsedDimacs, String> {
    read_dimacs(bytes.as_ref(), DimacsOptions::default()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, warnings: &[DimacsWarning]) {
    let parsed = read(bytes).unwrap();
    assert_eq!((numbers(&parsed.formula), parsed.warnings.as_slice()), (vec![vec![4, -1], vec![-2, 3, 1]], warnings));
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(1)).unwrap();
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn lzma(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::LzmaOptions::with_preset(1);
    let mut encoder = lzma_rust2::LzmaWriter::new_use_header(Vec::new(), &options, None).unwrap();
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let both = [text.to_owned(), format!("\u{feff}{text}")];
    let encode = |text: String| {
        [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            text.into_bytes(),
        ]
    };
    both.into_iter().flat_map(encode).collect()
}

#[test]
fn layout_encoding_and_packing_change_nothing() {
    let layouts = [
        TEXT.replace('\n', "\r\n"),
        TEXT.replace('\n', "\r"),
        TEXT.replace(' ', "\t\u{a0}").replace('-', "–").to_uppercase(),
        TEXT.replace('-', "−") + "%\n0\n",
        TEXT.trim_end().to_owned() + "\x1a",
        "p cnf 4 2 c note\n+4\nc inside\n-1 0 -2 3\n\n1 0 comment".to_owned(),
    ];
    for bytes in layouts.iter().flat_map(|text| encodings(text)) {
        assert_reads(&bytes, &[]);
        for pack in [gzip, bzip2, xz, zstd] {
            assert_reads([pack(&bytes[..21]), pack(&bytes[21..])].concat(), &[]);
            assert_reads(gzip(&pack(&bytes)), &[]);
        }
    }
    assert_reads(b"c caf\xe9 \x85 1 0\np cnf 4 2\n4\xa0\x961 0\n-2 3 1 0\n", &[]);
}

#[test]
fn nothing_is_lost_or_gained_where_a_buffer_ends() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let (mut clauses, mut text) = (Vec::new(), String::from("p cnf 99 40000\n"));
    for _ in 0..40_000 {
        let clause = [(); 2].map(|()| rng.random_range(1..100) * if rng.random_ratio(1, 8) { 1 } else { -1 });
        writeln!(text, "{} {} 0", clause[0], clause[1]).unwrap();
        clauses.push(clause.to_vec());
        if rng.random_ratio(1, 10_000) {
            writeln!(text, "c größe {}", "1 0 ".repeat(rng.random_range(0..30_000))).unwrap();
        }
    }
    for (kind, bytes) in encodings(&text).iter().enumerate() {
        let parsed = read(bytes).unwrap();
        assert!(numbers(&parsed.formula) == clauses && parsed.warnings.is_empty(), "encoding {kind}");
    }
}

#[test]
fn a_cut_off_archive_is_never_read_as_a_formula() {
    for pack in [gzip, bzip2, xz, zstd] {
        let packed = pack(format!("{TEXT}%\n0\n").as_bytes());
        for length in 6..packed.len() {
            let error = read(&packed[..length]).unwrap_err();
            assert!(error.contains("cut off"), "{length}: {error}");
        }
    }
}

#[test]
fn padding_and_skippable_frames_hold_no_text() {
    let (text, skippable) = (TEXT.as_bytes(), b"\x5e\x2a\x4d\x18\x03\0\0\x001 0");
    assert_reads([skippable, &zstd(&text[..9])[..], skippable, &zstd(&text[9..]), skippable].concat(), &[]);
    assert_reads([&zstd(text)[..], skippable, &[0; 512]].concat(), &[]);
    assert!(read([&zstd(text), &skippable[..9]].concat()).unwrap_err().contains("cut off"));
    for pack in [gzip, bzip2, lzma] {
        assert_reads(pack(text), &[]);
        assert_reads([pack(text), vec![0; 20_001]].concat(), &[]);
        assert!(read([pack(text), vec![0; 9], b"-4 0\n".into()].concat()).unwrap_err().contains("damaged"));
    }
    let packed = lzma(text);
    for length in 14..packed.len() {
        assert!(read(&packed[..length]).unwrap_err().contains("cut off"), "{length}");
    }
}

#[test]
fn a_zero_at_the_start_of_lzma_is_no_padding() {
    let mut options = lzma_rust2::LzmaOptions::with_preset(1);
    (options.lc, options.lp, options.pb) = (0, 0, 0);
    let mut encoder = lzma_rust2::LzmaWriter::new_use_header(Vec::new(), &options, None).unwrap();
    let packed = encoder.write_all(TEXT.as_bytes()).and_then(|()| encoder.finish()).unwrap();
    assert_eq!(packed[0], 0);
    assert_reads(packed, &[]);
}

/// The text as lzma, xz and zstd, with headers that claim a window of 2^`bits` bytes.
fn with_window(bits: u8) -> [Vec<u8>; 3] {
    let [mut wide_lzma, mut wide_xz] = [lzma, xz].map(|pack| pack(TEXT.as_bytes()));
    wide_lzma[1..5].copy_from_slice(&(1_u32 << bits).to_le_bytes());
    // The block's header has the window in its fifth byte, and ends with its checksum.
    wide_xz[16] = 2 * (bits - 12);
    let mut checksum = flate2::Crc::new();
    checksum.update(&wide_xz[12..20]);
    wide_xz[20..24].copy_from_slice(&checksum.sum().to_le_bytes());
    let last_raw_block = (TEXT.len() as u32 * 8 + 1).to_le_bytes();
    let wide_zstd = [b"\x28\xb5\x2f\xfd\x00", &[(bits - 10) << 3][..], &last_raw_block[..3], TEXT.as_bytes()].concat();
    [wide_lzma, wide_xz, wide_zstd]
}

#[test]
fn a_window_of_256_mib_is_read_and_a_larger_one_is_a_limit_and_no_damage() {
    for packed in with_window(28) {
        assert_reads(packed, &[]);
    }
    let [wide_lzma, wide_xz, wide_zstd] = with_window(29);
    for packed in [gzip(&wide_zstd), wide_zstd, wide_lzma, wide_xz] {
        let error = read(packed).unwrap_err();
        assert!(error.contains("window over the limit") && !error.contains("damaged"), "{error}");
    }
}

#[test]
fn harmless_departures_get_a_warning() {
    assert_reads("4 -1 0 -2 3 1 0", &[DimacsWarning::NoHeader]);
    assert_reads("p cnf 4 2\n4 -1 0\n-2 3 1", &[DimacsWarning::NoLastZero { line: 3 }]);
    assert_reads(format!("{TEXT}0\n"), &[DimacsWarning::StrayZero { line: 5 }]);
    assert_reads(format!("{TEXT}%\nregards\n"), &[DimacsWarning::TextAfterEnd { line: 6 }]);
    assert_reads(TEXT.replace("4 2", "4 1"), &[DimacsWarning::ClauseCount { declared: 1, found: 2 }]);
    assert_reads(TEXT.replace("4 2", "3 2"), &[DimacsWarning::ExtraVariables { declared: 3, found: 4 }]);
    assert_eq!(numbers(&read("p cnf 1 2\n1 0\n0\n").unwrap().formula), [vec![1], vec![]]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, start) in [
        ("", "the file is empty"),
        ("p cnf 3 1\r\n1 2x 0", "line 2, column 3: found `2x`"),
        ("Encoding...\np is 3\np cnf 1 1\n1 0", "line 3, column 1: the header is here, but line 1"),
        ("c ok\n12 ms\n\n P CNF 1 1\n1 0", "line 4, column 2: the header is here, but line 2"),
        ("p cnf 3 1\n1 cat 2 0", "line 2, column 3: found `cat`"),
        ("p cnf 3 1\n1 - 2 0", "line 2, column 3: found `-`"),
        ("p cnf 3 1\n1 -0", "line 2, column 3: found `-0`"),
        ("p cnf 3 3\n3 0\n1 2\n-1 0", "line 3, column 1: the header declares 3 clauses but the file has 2"),
        ("3 1\n2 1\n", "line 1, column 1: no 0 ends this clause"),
        ("1 0\n0\n", "line 2, column 1: without a header"),
        ("p cnf 1 1\n1 0\np cnf 1 1\n-1 0", "line 3, column 1: a second header"),
        ("p cnf 1 1\n1 0\n%\n0\np cnf 1 1\n-1 0", "line 5, column 1: a second header"),
        ("1 0\n% a remark\n-1 0", "line 2, column 1: the formula goes on"),
        ("p cnf 2\n1 0", "line 1, column 1: the header lacks the number of clauses"),
        ("p cnf 2 1 5\n1 0", "line 1, column 11: the header has more than two"),
        ("p cnf 1 50000001\n", "line 1, column 9: the header's count is over the limit"),
        ("p cnf 1 1\n-2147483648 0", "line 2, column 1: this literal is over the limit"),
        ("p cnf 2 1\nx-1 2 0", "line 2, column 1: found `x-1`: XOR"),
        ("p wcnf 1 1 2\n", "line 1, column 3: this is weighted CNF"),
        ("p cnf 1 1\ne 1 0\n1 0", "line 2, column 1: found `e`: quantifiers make this QDIMACS"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(start), "{text:?} gave {error}");
    }
}

#[test]
fn ignoring_the_header_accepts_too_few_clauses() {
    let mut options = DimacsOptions::default();
    options.ignore_header = true;
    let parsed = read_dimacs("p cnf 2 9\n1 2 0".as_bytes(), options).unwrap();
    assert_eq!(parsed.warnings, [DimacsWarning::ClauseCount { declared: 9, found: 1 }]);
}

#[test]
fn an_endless_comment_or_word_is_refused() {
    for (start, filler, words) in [("c ", b'x', "comments and blanks"), ("", b'7', "over the limit"), ("", 0, "binary")]
    {
        let error = read_dimacs(start.as_bytes().chain(std::io::repeat(filler)), DimacsOptions::default()).unwrap_err();
        assert!(error.cause.contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn both_readers_get_back_what_our_writer_wrote(
        clauses in prop::collection::vec(prop::collection::vec(prop_oneof![-9..=-1, 1..=9, 1..50_000_000], 1..7), 1..30),
    ) {
        let mut text = Vec::new();
        formula(&clauses).write_dimacs(&mut text).unwrap();
        prop_assert_eq!(numbers(&read(&text).unwrap().formula), clauses.clone());
        let Ok(dimacs::Instance::Cnf { clauses: theirs, .. }) = dimacs::parse_dimacs(std::str::from_utf8(&text).unwrap()) else {
            panic!("the dimacs crate refused our output");
        };
        let signed = |literal: &dimacs::Lit| literal.var().to_u64() as i32 * if literal.sign() == dimacs::Sign::Pos { 1 } else { -1 };
        prop_assert_eq!(theirs.iter().map(|clause| clause.lits().iter().map(signed).collect()).collect::<Vec<Vec<_>>>(), clauses);
    }
}
