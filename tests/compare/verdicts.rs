//! The textbook cases that tell the equivalences and their rooted forms apart.

use taumin::{ErrorKind, Lts, Options, TAU};
use taumin_testkit::System;
use taumin_testkit::formula::{Question, check_comparison};

use crate::{A, B, C, system};

/// Asserts which of all questions get the answer "equivalent".
#[track_caller]
fn assert_only(first: &System, second: &System, expected: &str) {
    let mut found = Vec::new();
    for question in Question::all() {
        let _ = check_comparison(first, second, &question);
        if question.ask(first, second, false).unwrap().equivalent() {
            let prefix = if question.rooted { "Rooted" } else { "" };
            found.push(format!("{prefix}{:?}", question.setup.equivalence));
        }
    }
    assert_eq!(found.join(" "), expected);
}

const ALL: &str = "Branching RootedBranching DpBranching RootedDpBranching Strong RootedStrong \
                   Weak RootedWeak DpWeak RootedDpWeak";
const ALL_WEAK: &str = "Weak RootedWeak DpWeak RootedDpWeak";

#[test]
fn a_first_tau_step_counts_only_at_the_root() {
    let (slow, fast) = (system(&[(0, TAU, 1), (1, A, 2)]), system(&[(0, A, 1)]));
    assert_only(&slow, &fast, "Branching DpBranching Weak DpWeak");
    let hidden = System { hidden: vec![B], ..system(&[(0, B, 1), (1, A, 2)]) };
    assert_only(&hidden, &fast, "Branching DpBranching Weak DpWeak");
    assert_only(&hidden, &slow, ALL);
}

#[test]
fn milners_tau_laws() {
    // a.tau.b = a.b
    assert_only(
        &system(&[(0, A, 1), (1, TAU, 2), (2, B, 3)]),
        &system(&[(0, A, 1), (1, B, 2)]),
        &ALL.replace("Strong RootedStrong ", ""),
    );
    // tau.a + a = tau.a
    assert_only(
        &system(&[(0, TAU, 1), (1, A, 2), (0, A, 2)]),
        &system(&[(0, TAU, 1), (1, A, 2)]),
        &format!("Branching DpBranching {ALL_WEAK}"),
    );
    // a.(tau.b + c) + a.b = a.(tau.b + c)
    let steps = [(0, A, 1), (1, TAU, 2), (2, B, 3), (1, C, 3), (0, A, 2)];
    assert_only(&system(&steps), &system(&steps[..4]), ALL_WEAK);
}

#[test]
fn a_root_that_is_entered_again_is_no_root_then() {
    assert_only(
        &system(&[(0, TAU, 1), (1, A, 0)]),
        &system(&[(0, TAU, 1), (1, A, 1)]),
        &ALL.replace("Strong RootedStrong ", ""),
    );
}

#[test]
fn roots_on_tau_cycles() {
    let looping = system(&[(0, TAU, 0), (0, A, 1)]);
    assert_only(&looping, &system(&[(0, A, 1)]), "Branching Weak");
    assert_only(&looping, &system(&[(0, TAU, 1), (1, A, 2)]), "Branching Weak RootedWeak");
    // Unrolling a loop changes nothing, although the root is then on no cycle.
    assert_only(&looping, &system(&[(0, TAU, 1), (0, A, 2), (1, TAU, 1), (1, A, 2)]), ALL);
    assert_only(
        &looping,
        &system(&[(0, TAU, 1), (1, TAU, 0), (1, A, 2)]),
        &format!("Branching DpBranching {ALL_WEAK}"),
    );
}

#[test]
fn divergence_here_or_only_later() {
    let steps = [(0, A, 2), (0, TAU, 1), (1, TAU, 1), (0, TAU, 0)];
    assert_only(&system(&steps), &system(&steps[..3]), "Branching Weak");
}

#[test]
fn a_system_without_states_is_refused() {
    let (empty, other) = (Lts::new(0).unwrap(), Lts::new(1).unwrap());
    let error = taumin::compare(&other, &empty, &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert!(error.to_string().contains("second system"), "{error}");
}

#[test]
fn billions_of_unmentioned_states_cost_nothing() {
    let last = taumin::MAX_STATES - 1;
    let sparse = System { initial_state: last, ..system(&[(last, TAU, 5), (5, A, last)]) };
    let options = Options::new().rooted(true).formula(true).memory_limit(1 << 20);
    let lts = sparse.to_lts().unwrap();
    assert!(taumin::compare(&lts, &lts, &options).unwrap().equivalent());
    let fast = system(&[(0, A, 0)]).to_lts().unwrap();
    assert_eq!(taumin::compare(&lts, &fast, &options).unwrap().formula(), Ok("<tau>true"));
}
