//! Each way of being wrong, with the words for it, and the option of a reduction.

use taumin::Equivalence::{Branching, DpBranching, DpWeak, Strong, Trace, Weak, WeakTrace};
use taumin::{Equivalence, ErrorKind, Hooks, Lts, MAX_STATES, NO_BLOCK, Options, TAU, aut};
use taumin_testkit::claims::VERIFIABLE;
use taumin_testkit::{Outcome, System, families};

use crate::flaw;

type Steps<'a> = &'a [(u32, u32, u32)];

fn claim(blocks: &[u32], block_count: u32, steps: Steps<'_>) -> Outcome {
    Outcome { blocks: blocks.into(), quotient: System::new(block_count, steps) }
}

#[track_caller]
fn refuse(system: &System, claim: &Outcome, equivalence: Equivalence, words: &str) {
    assert_eq!(flaw(&system.to_lts().unwrap(), claim, equivalence).as_deref(), Some(words));
}

#[test]
fn a_wrong_step_is_named() {
    let system = System::new(4, &[(0, TAU, 1), (1, 7, 2), (2, 8, 3)]);
    let check = |steps, words| refuse(&system, &claim(&[0, 0, 1, 2], 3, steps), Branching, words);
    check(&[(1, 8, 2)], "state 1 has the step (1,7,2), but the quotient lacks (0,7,1)");
    check(&[(0, 7, 2), (1, 8, 2)], "state 1 has the step (1,7,2), but the quotient lacks (0,7,1)");
    check(
        &[(0, 7, 1), (1, 8, 2), (0, 8, 2)],
        "the quotient has the step (0,8,2), but state 1 of block 0 has no such step, not even \
         after tau steps inside the block",
    );
    check(
        &[(0, 7, 1), (1, 8, 2), (0, TAU, 0)],
        "the quotient has the step (0,tau,0), but state 1 of block 0 needs no tau loop under \
         branching bisimilarity",
    );
}

#[test]
fn a_wrong_map_is_named() {
    let (system, steps) = (System::new(3, &[(0, 7, 1)]), &[(0, 7, 1)]);
    let check = |blocks, count, words| refuse(&system, &claim(blocks, count, steps), Strong, words);
    let misplaced = "the quotient has the step (0,7,1), but state 2 of block 0 has no such step";
    check(&[0, 1, 0], 2, misplaced);
    check(&[1, 0, 0], 2, "the initial state 0 is in block 1, but the quotient starts in 0");
    check(&[NO_BLOCK, 1, 1], 2, "the initial state 0 has no block");
    check(&[0, NO_BLOCK, 1], 2, "state 1 has no block, but state 0 has one and the step (0,7,1)");
    check(&[0, 1, 2], 2, "state 2 is in block 2, which is no state of the quotient");
    check(&[0, 1, 1], 3, "block 2 is a state of the quotient, but no state is in it");
    let empty = "block 2 is a state of the quotient, but no state is in it";
    check(&[0, 1, MAX_STATES - 1], MAX_STATES, empty);
    let too_fine =
        "the quotient is not minimal: block 1, of state 1, is equivalent to block 2, of state 2";
    check(&[0, 1, 2], 3, too_fine);
}

#[test]
fn classes_keep_states_apart() {
    let system = System { classes: vec![4, 4, 5], ..System::new(3, &[(0, TAU, 1), (1, TAU, 2)]) };
    let words = "states 0 and 2 are in block 0, but differ in class";
    refuse(&system, &claim(&[0, 0, 0], 1, &[]), Branching, words);
    let mut right = claim(&[0, 0, 1], 2, &[(0, TAU, 1)]);
    for classes in [vec![], vec![4, 5]] {
        right.quotient.classes = classes;
        assert_eq!(flaw(&system.to_lts().unwrap(), &right, Branching), None);
    }
    right.quotient.classes = vec![4, 4];
    refuse(&system, &right, Branching, "state 2 is in block 1, but not of its class");
}

#[test]
fn tau_loops_stand_exactly_where_there_is_divergence() {
    let system = System::new(2, &[(0, TAU, 0), (0, TAU, 1)]);
    let lost = "state 0 has the step (0,tau,0) on a tau cycle, but the quotient lacks (0,tau,0)";
    refuse(&system, &claim(&[0, 0], 1, &[]), DpBranching, lost);
    let gained = "the quotient has the step (0,tau,0), but state 1 of block 0 cannot diverge inside the block";
    refuse(&system, &claim(&[0, 0], 1, &[(0, TAU, 0)]), DpBranching, gained);
}

#[test]
fn labels_match_by_name_after_hiding() {
    let read = |text: &str| aut::Reader::new().read(text.as_bytes()).unwrap();
    let mut lts = read("des (0,3,4)\n(0,a,1)\n(1,\"c|b\",2)\n(2,\"é\",3)\n");
    lts.hide_label(lts.find_label("a").unwrap()).unwrap();
    let verdict = |text| taumin::verify(&lts, &read(text), &[2, 2, 0, 1], &Options::new());
    verdict("des (2,2,3)\n(0,\"é\",1)\n(2,\"b|c\",0)\n").unwrap();
    let swapped = verdict("des (2,2,3)\n(0,\"b|c\",1)\n(2,\"é\",0)\n").unwrap_err();
    let words = "state 2 has the step (2,\"é\",3), but the quotient lacks (0,\"é\",1)";
    assert_eq!(swapped.to_string(), words);
}

#[test]
fn other_equivalences_and_maps_of_another_length_are_errors() {
    let lts = Lts::new(1).unwrap();
    for equivalence in [Weak, DpWeak, Trace, WeakTrace] {
        let options = Options::new().equivalence(equivalence).verify(true);
        let errors = [
            taumin::verify(&lts, &lts, &[0], &options).unwrap_err(),
            taumin::reduce(&lts, &options).unwrap_err(),
            taumin::reduce_owned(Lts::new(0).unwrap(), &options).unwrap_err(),
        ];
        assert_eq!(errors.map(|error| error.kind()), [ErrorKind::Unsupported; 3]);
    }
    let error = taumin::verify(&lts, &lts, &[0, 0], &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
}

/// The limit leaves no room for an array over the states of the sparse system.
#[test]
fn a_verified_reduction_gives_no_wrong_result() {
    let sparse = System::new(MAX_STATES, &[(0, TAU, 77), (77, 1, MAX_STATES - 1), (9, 2, 9)]);
    for system in [System::new(2, &[(0, 1, 1)]), sparse] {
        for (equivalence, reachable) in VERIFIABLE.into_iter().flat_map(|e| [(e, false), (e, true)])
        {
            let options = Options::new().equivalence(equivalence).reachable_only(reachable);
            let (lts, verified) = (system.to_lts().unwrap(), options.verify(true));
            let right = taumin::reduce(&lts, &verified.memory_limit(1 << 16)).unwrap();

            let faulty = Hooks { lose_a_step: true, ..Hooks::default() };
            let wrong = taumin::reduce(&lts, &options.hooks(faulty)).unwrap();
            assert_eq!(wrong.transitions().len() + 1, right.transitions().len());
            let borrowing = taumin::reduce(&lts, &verified.hooks(faulty)).unwrap_err();
            let consuming = taumin::reduce_owned(lts, &verified.hooks(faulty)).unwrap_err();
            assert_eq!([borrowing.kind(), consuming.kind()], [ErrorKind::WrongQuotient; 2]);
        }
    }
}

/// Among them are tau paths and cycles far deeper than a stack.
#[test]
fn large_members_of_each_family_are_verified() {
    for family in families::all() {
        let lts = family.system(family.size_for(100_000)).to_lts().unwrap();
        for equivalence in VERIFIABLE {
            let options = Options::new().equivalence(equivalence).verify(true);
            let outcome = taumin::reduce(&lts, &options);
            assert!(outcome.is_ok(), "{} under {equivalence:?}: {outcome:?}", family.name);
        }
    }
}
