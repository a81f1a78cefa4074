//! Holds `src/` to the two tables under "Layout" in `docs/development.md`, and keeps files from importing each other.

mod imports;
mod paths;
mod solvers;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::project_file;
use imports::{Crate, Import, Sources, module_of};

fn sources() -> Sources {
    let mut sources = Sources::new();
    add_folder(Path::new(&project_file("src")), "", &mut sources);
    // The binary is a crate of its own.
    sources.remove("main.rs");
    sources
}

fn add_folder(folder: &Path, prefix: &str, sources: &mut Sources) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().display());
        if path.is_dir() {
            add_folder(&path, &format!("{name}/"), sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(name, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// The cells of each row of the manual's table whose first heading is `heading`.
fn table(heading: &str) -> Vec<Vec<String>> {
    let manual = std::fs::read_to_string(project_file("docs/development.md")).unwrap();
    let from_header = manual.lines().skip_while(|line| !line.starts_with(&format!("| {heading} |")));
    let rows = from_header.skip(2).take_while(|line| line.starts_with('|'));
    rows.map(|row| row.trim_matches('|').split('|').map(String::from).collect()).collect()
}

/// The names in backticks.
fn names(cell: &str) -> Vec<String> {
    cell.split('`').skip(1).step_by(2).map(|name| name.trim_end_matches('/').to_owned()).collect()
}

/// The top module that a file belongs to. That of `lib.rs` is the empty name, which no row allows.
fn layer(file: &str) -> String {
    module_of(file).into_iter().next().unwrap_or_default()
}

fn describe(import: &Import) -> String {
    format!("{} uses {} of {}", import.from, import.path, import.to)
}

fn breaches_of_layers(sources: &Sources) -> Vec<String> {
    let mut may_use = BTreeMap::new();
    let mut open_to_all = Vec::new();
    for row in table("Part of `src/`") {
        for name in names(&row[0]) {
            let above: Vec<String> = may_use.keys().cloned().collect();
            may_use.insert(name, if row[2].contains("All above") { above } else { names(&row[2]) });
        }
        if row[1].contains("open to all") {
            open_to_all.extend(names(&row[0]));
        }
    }

    let read = Crate::read(sources);
    let mut breaches = read.unreadable.clone();
    for file in sources.keys().filter(|&file| file != "lib.rs" && !may_use.contains_key(&layer(file))) {
        breaches.push(format!("{file} has no row in the table"));
    }
    for import in read.imports() {
        let (from, to) = (layer(&import.from), layer(&import.to));
        let is_listed = may_use.get(&from).is_some_and(|allowed| allowed.contains(&to));
        if from != to && !is_listed && !open_to_all.contains(&to) {
            breaches.push(describe(&import));
        }
    }
    breaches
}

/// The part of `solve/` that a file belongs to. `solve/mod.rs` is the front of them all, and belongs to none.
fn part_of_solver(file: &str) -> Option<String> {
    module_of(file).into_iter().nth(1).filter(|_| layer(file) == "solve")
}

fn breaches_within_solver(sources: &Sources) -> Vec<String> {
    let rows = table("Part of `solve/`");
    let row_of = |part: &String| rows.iter().position(|row| names(&row[0]).contains(part));
    let mut breaches = Vec::new();
    for import in Crate::read(sources).imports().iter().filter(|import| !import.in_tests) {
        let (Some(from), Some(to)) = (part_of_solver(&import.from), part_of_solver(&import.to)) else { continue };
        let is_allowed = match (row_of(&from), row_of(&to)) {
            (Some(own), Some(other)) if own == other => from == to || !rows[own][1].contains("None uses another"),
            (Some(own), Some(other)) => other < own,
            _ => false,
        };
        if !is_allowed {
            breaches.push(describe(import));
        }
    }
    breaches
}

/// A `mod.rs` is a file like any other: if it calls its child, the child may use nothing that it defines.
fn circles(sources: &Sources) -> Vec<String> {
    let mut imports = Crate::read(sources).imports();
    imports.retain(|import| !import.in_tests);
    let pairs: BTreeSet<_> = imports.iter().map(|import| (&import.from, &import.to)).collect();
    imports.iter().filter(|import| pairs.contains(&(&import.to, &import.from))).map(describe).collect()
}

#[track_caller]
fn assert_none(breaches: &[String]) {
    assert!(breaches.is_empty(), "see Layout in docs/development.md:\n{}", breaches.join("\n"));
}

#[test]
fn each_part_uses_only_what_the_manual_allows() {
    assert_none(&breaches_of_layers(&sources()));
}

#[test]
fn each_part_of_the_solver_uses_only_those_above_it() {
    assert_none(&breaches_within_solver(&sources()));
}

#[test]
fn no_two_files_import_each_other() {
    assert_none(&circles(&sources()));
}

/// A small crate with these files added.
fn small_crate(files: &[(&str, &str)]) -> Sources {
    let base = [
        ("lib.rs", "pub use cnf::Formula as Exported;"),
        ("cnf/mod.rs", "mod formula; pub use formula::Formula;"),
        ("cnf/formula.rs", "pub struct Formula;"),
        ("mcap/mod.rs", "pub struct Instance;"),
        ("solve/mod.rs", "mod dp;"),
    ];
    base.iter().chain(files).map(|&(file, source)| (file.into(), source.into())).collect()
}

#[test]
fn no_spelling_brings_a_formula_into_the_solver() {
    for spelling in [
        "use crate::cnf::Formula;",
        "use crate::{mcap::Instance, cnf::Formula};",
        "use {crate::{cnf::{self as harmless}}};",
        "pub(crate) use crate::cnf::*;",
        "use super::super::cnf::Formula;",
        "use crate::r#cnf::Formula;",
        "use crate::Exported;",
        "use crate::*;",
        "use crate as root;",
        "use super::{super::{self as root}};",
        "extern crate self as root;",
        "fn f(formula: &crate :: /* gap */ cnf::Formula) {}",
        "fn f() { Vec::<self::super::super::cnf::Formula>::new(); }",
        "struct Pair(pub (crate::cnf::Formula, u8));",
        "fn f() { println!(\"{:?}\", vec![crate::cnf::Formula]); }",
        "macro_rules! m { () => { use $crate::{cnf::Formula}; } }",
        "macro_rules! m { ($layer:ident) => { $crate::$layer::Formula } }",
        "#[cfg(test)] mod tests { use super::super::super::cnf; }",
        "#[serde(from = \"crate::cnf::Formula\")] struct S;",
        "#[path = \"../cnf/formula.rs\"] mod copy;",
        "include!(\"../cnf/formula.rs\");",
    ] {
        assert_eq!(breaches_of_layers(&small_crate(&[("solve/dp.rs", spelling)])).len(), 1, "{spelling}");
    }
}

#[test]
fn comments_and_strings_import_nothing() {
    let source = "/// Not [`crate::cnf`].\npub(crate) fn f(_: crate::mcap::Instance) { \"crate::cnf\"; } // crate::cnf";
    assert_none(&breaches_of_layers(&small_crate(&[("solve/dp.rs", source)])));
}

#[test]
fn a_method_may_not_use_another_method_or_the_pipeline() {
    for (other, source) in [("solve/tree/mod.rs", "use super::tree;"), ("solve/exact.rs", "use super::exact;")] {
        assert_eq!(breaches_within_solver(&small_crate(&[("solve/dp.rs", source), (other, "")])).len(), 1, "{source}");
    }
}

#[test]
fn a_circle_is_found_through_a_reexport() {
    let files = [("cnf/formula.rs", "use super::literal::Literal;"), ("cnf/literal.rs", "use super::Formula;")];
    assert_eq!(circles(&small_crate(&files)).len(), 2);
}

#[test]
fn a_parent_that_calls_its_child_imports_it_and_one_that_only_declares_it_does_not() {
    let child = ("solve/dp.rs", "pub fn run(_: super::Options) {}");
    let with_parent = |source| circles(&small_crate(&[child, ("solve/mod.rs", source)]));
    assert_none(&with_parent("mod dp; pub use dp::run; pub struct Options;"));
    assert_eq!(with_parent("mod dp; pub struct Options; fn solve() { dp::run(Options) }").len(), 2);
}
