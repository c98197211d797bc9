//! Real state spaces, against the sizes that another tool gives for their quotients.
//!
//! `TAUMIN_CORPUS` names a directory with `MODEL.aut` files and an `expected.tsv`, whose columns are
//! model, equivalence, states, transitions, quotient states and quotient transitions. Unreachable
//! states are left out of the quotient, and `-` stands for a size that is not canonical.
//!
//! The same directory has the files that two more tables name. `traces.tsv` has model, equivalence,
//! quotient states and quotient transitions, and `preorders.tsv` has left, right, preorder and
//! `true` or `false`. Of a name in those, any directory and extensions are ignored.

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::{env, fs};

use taumin::{Lts, Options, TAU, aut};
use taumin_testkit::claims::VERIFIABLE;
use taumin_testkit::traces::{PREORDERS, TRACE_EQUIVALENCES, replay};
use taumin_testkit::{ENGINES, EQUIVALENCES, System};

fn directory() -> PathBuf {
    env::var_os("TAUMIN_CORPUS").expect("TAUMIN_CORPUS is not set").into()
}

fn rows<const N: usize>(table: &str) -> Vec<[String; N]> {
    let text = fs::read_to_string(directory().join(table)).expect(table);
    let cells = |row: &str| Vec::from_iter(row.split('\t').map(String::from)).try_into();
    let rows: Vec<_> = text.lines().skip(1).map(|row| cells(row).expect(table)).collect();
    assert!(!rows.is_empty(), "{table} has no rows");
    rows
}

fn named<T: Debug, const N: usize>(choices: [T; N], name: &str) -> T {
    let is_named = |choice: &T| format!("{choice:?}").eq_ignore_ascii_case(&name.replace('-', ""));
    choices.into_iter().find(is_named).expect(name)
}

fn read(name: &str) -> Lts {
    let model = Path::new(name).file_name().and_then(|file| file.to_str()?.split('.').next());
    aut::Reader::new().read_file(directory().join(format!("{}.aut", model.expect(name)))).unwrap()
}

/// Both engines, on one thread and on two.
fn ways() -> impl Iterator<Item = Options<'static>> {
    ENGINES.into_iter().zip([1, 2]).map(|(engine, n)| Options::new().engine(engine).threads(n))
}

fn quotient_text(lts: &Lts, options: &Options<'_>) -> (Vec<u8>, Vec<u32>, [String; 2]) {
    let reduction = taumin::reduce(lts, options).unwrap();
    let mut text = Vec::new();
    aut::write_quotient(&reduction, &mut text, options).unwrap();
    let sizes = [reduction.block_count().to_string(), reduction.transitions().len().to_string()];
    (text, reduction.blocks().collect(), sizes)
}

#[test]
#[ignore = "needs a corpus: set TAUMIN_CORPUS"]
fn every_row_holds_with_both_engines_on_one_and_two_threads() {
    for rows in rows("expected.tsv").chunk_by(|one, next| one[0] == next[0]) {
        let path = directory().join(format!("{}.aut", rows[0][0]));
        let readings = [1, 2].map(|threads| {
            let options = Options::new().threads(threads).reachable_only(true);
            (aut::Reader::new().options(options).read_file(&path).unwrap(), options)
        });
        for row in rows {
            let [_, name, states, transitions, blocks, quotient_transitions] =
                row.each_ref().map(String::as_str);
            let equivalence = named(EQUIVALENCES, name);

            let mut first = None;
            for (engine, (lts, options)) in
                ENGINES.into_iter().flat_map(|e| readings.each_ref().map(|r| (e, r)))
            {
                // The other results must be the same as the first.
                let verify = first.is_none() && VERIFIABLE.contains(&equivalence);
                let options = options.equivalence(equivalence).engine(engine).verify(verify);
                let case = format_args!("{row:?} with {options:?}");
                assert_eq!(lts.state_count().to_string(), states, "{case}");
                assert_eq!(lts.transition_count().to_string(), transitions, "{case}");
                let found = quotient_text(lts, &options);
                for (size, expected) in found.2.iter().zip([blocks, quotient_transitions]) {
                    assert!(expected == "-" || size == expected, "found {:?} for {case}", found.2);
                }
                assert!(
                    *first.get_or_insert_with(|| found.clone()) == found,
                    "the output differs: {case}"
                );
            }
            println!("{} holds", row[..2].join(" "));
        }
    }
}

#[test]
#[ignore = "needs a corpus: set TAUMIN_CORPUS"]
fn every_reduction_by_traces_has_its_size_and_the_same_traces() {
    for row @ [model, name, sizes @ ..] in &rows::<4>("traces.tsv") {
        let (lts, equivalence) = (read(model), named(TRACE_EQUIVALENCES, name));
        let found: Vec<_> =
            ways().map(|way| quotient_text(&lts, &way.equivalence(equivalence))).collect();
        assert_eq!(&found[0].2, sizes, "{row:?}");
        assert!(found[0] == found[1], "the output differs: {row:?}");
        let quotient = aut::Reader::new().read(found[0].0.as_slice()).unwrap();
        let options = Options::new().equivalence(equivalence);
        assert!(taumin::compare(&lts, &quotient, &options).unwrap().equivalent(), "{row:?}");
        println!("{model} {name} holds");
    }
}

#[test]
#[ignore = "needs a corpus: set TAUMIN_CORPUS"]
fn every_preorder_has_its_verdict_and_a_counterexample_that_replays() {
    for row @ [left, right, name, holds] in &rows("preorders.tsv") {
        let (left, right, preorder) = (read(left), read(right), named(PREORDERS, name));
        let check = |options| taumin::check_refinement(&left, &right, preorder, &options).unwrap();
        let explained: Vec<_> = ways().map(|way| check(way.counterexample(true))).collect();
        for refinement in explained.iter().chain([&check(Options::new())]) {
            assert_eq!(&refinement.holds().to_string(), holds, "{row:?}");
        }
        if !explained[0].holds() {
            let [found, again] = [0, 1].map(|way| explained[way].counterexample().unwrap());
            assert!(found.path().eq(again.path()), "the path differs: {row:?}");
            let right_label = |label| match left.label_name(label) {
                Some(name) => right.find_label(name).unwrap_or(u32::MAX),
                None => TAU,
            };
            replay(found, [&System::of(&left), &System::of(&right)], preorder, right_label);
        }
        println!("{} holds", row.join(" "));
    }
}
