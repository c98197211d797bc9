//! The committed header is the generated one, and it is valid in each language.

use std::fs;

use crate::in_repository;

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/taumin.h"));

#[test]
fn matches_the_source() {
    let path = in_repository("include/taumin.h");
    if std::env::var_os("TAUMIN_REFRESH").is_some() {
        fs::write(&path, GENERATED).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap().lines().eq(GENERATED.lines()),
        "include/taumin.h is out of date: run `TAUMIN_REFRESH=1 cargo test --test capi header`"
    );
}

/// Programs are linked against these names, so the list is edited by hand and only grows.
#[test]
fn declares_the_listed_symbols() {
    let code = GENERATED.lines().filter(|line| !line.starts_with(['/', ' ']));
    let names = code.filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    let mut declared: Vec<_> = names.filter(|name| name.starts_with("taumin_")).collect();
    declared.sort_unstable();
    assert_eq!(declared, include_str!("symbols.txt").lines().collect::<Vec<_>>());
}

#[test]
#[cfg(unix)]
fn is_valid_c99_and_cpp17() {
    for (standard, language) in [("c99", "c"), ("c++17", "c++")] {
        let mut compiler = crate::compiler(standard);
        crate::run(
            compiler.args(["-fsyntax-only", "-x", language]).arg(in_repository("include/taumin.h")),
        );
    }
}
