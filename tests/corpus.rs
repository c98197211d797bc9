//! Real state spaces, against the sizes that another tool gives for their quotients.
//!
//! `TAUMIN_CORPUS` names a directory with `MODEL.aut` files and an `expected.tsv`, whose columns are
//! model, equivalence, states, transitions, quotient states and quotient transitions. Unreachable
//! states are left out of the quotient, and `-` stands for a size that is not canonical.

use std::path::PathBuf;
use std::{env, fs};

use taumin::{Lts, Options, aut};
use taumin_testkit::{ENGINES, EQUIVALENCES};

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
    let directory = PathBuf::from(env::var_os("TAUMIN_CORPUS").expect("TAUMIN_CORPUS is not set"));
    let table = fs::read_to_string(directory.join("expected.tsv")).expect("expected.tsv");
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(!rows.is_empty(), "expected.tsv has no rows");

    for rows in rows.chunk_by(|one, next| one[0] == next[0]) {
        let path = directory.join(format!("{}.aut", rows[0][0]));
        let readings = [1, 2].map(|threads| {
            let options = Options::new().threads(threads).reachable_only(true);
            (aut::Reader::new().options(options).read_file(&path).unwrap(), options)
        });
        for row in rows {
            let &[_, name, states, transitions, blocks, quotient_transitions] = row.as_slice()
            else {
                panic!("{row:?} does not have six columns");
            };
            let is_named = |equivalence: &_| format!("{equivalence:?}").eq_ignore_ascii_case(name);
            let equivalence = EQUIVALENCES.into_iter().find(is_named).expect(name);

            let mut first = None;
            for (engine, (lts, options)) in
                ENGINES.into_iter().flat_map(|e| readings.each_ref().map(|r| (e, r)))
            {
                let options = options.equivalence(equivalence).engine(engine);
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
