//! Verdicts, counterexamples and quotients against the definitions.

use std::collections::HashMap;

use taumin::Preorder::{Failures, FailuresDivergence, Trace, WeakFailures, WeakTrace};
use taumin::{Engine, TAU, Violation};
use taumin_testkit::traces::{self, PREORDERS, TRACE_EQUIVALENCES};
use taumin_testkit::{Choices, Setup, System, for_seeds, runs_all_seeds, shapes};

#[test]
fn random_pairs() {
    let mut counts = HashMap::new();
    for_seeds(1500, |choices| {
        let most_states = choices.pick(&[4, 8, 8, 14]);
        for (preorder, found) in PREORDERS.into_iter().zip(traces::check_any(choices, most_states))
        {
            // What goes wrong at once says little about the search.
            if found.is_none_or(|(_, length)| length >= 1) {
                *counts.entry((preorder, found.map(|found| found.0))).or_insert(0) += 1;
            }
        }
    });
    let refusals = [Failures, WeakFailures, FailuresDivergence].map(|p| (p, Violation::Refusal));
    let violations = PREORDERS.map(|p| (p, Violation::Step)).into_iter().chain(refusals);
    let violations = violations.chain([(FailuresDivergence, Violation::Divergence)]);
    let mut kinds = violations.map(|(p, v)| (p, Some(v))).chain(PREORDERS.map(|p| (p, None)));
    assert!(
        !runs_all_seeds() || kinds.all(|kind| counts.get(&kind) >= Some(&5)),
        "few: {counts:?}"
    );
}

/// Each state has one or two steps for most labels, and some have a tau step.
fn lively(choices: &mut Choices<'_>, states: u32, labels: u32) -> System {
    let mut system = System::new(states, &[]);
    for state in 0..states {
        let near = |choices: &mut Choices<'_>| (state + choices.below(4)) % states;
        for label in 1..=labels {
            for _ in 0..choices.pick(&[1, 1, 1, 1, 1, 1, 2, 2, 0]) {
                system.add(state, label, near(choices));
            }
        }
        if choices.one_in(4) {
            system.add(state, TAU, near(choices));
        }
    }
    system
}

/// Such a right system follows long traces with sets that overlap, which is what pruning acts on.
#[test]
fn a_right_system_that_allows_much() {
    for_seeds(1000, |choices| {
        let (states, labels) = (choices.within(1..=5), choices.within(1..=2));
        let left = lively(choices, states, labels);
        let states = choices.within(3..=12);
        let (right, setup) = (lively(choices, states, labels), Setup::choose(choices));
        for preorder in PREORDERS {
            traces::check_refinement(&left, &right, preorder, &setup);
        }
    });
}

/// Sets of states and of labels then span several words.
#[test]
fn systems_of_a_hundred_states_and_labels() {
    for_seeds(10, |choices| {
        let (states, labels) = (choices.within(65..=100), choices.pick(&[2, 3, 100]));
        let mut right = System::new(states, &[]);
        for state in 0..states {
            for _ in 0..choices.within(1..=labels.min(8)) {
                let target = (state + choices.within(1..=4)).min(states - 1);
                right.add(state, choices.below(labels), target);
            }
        }
        let mut left = right.clone();
        (0..choices.within(1..=3)).for_each(|_| shapes::mutate(&mut left, choices));
        right.renumber(choices);
        let equivalence = choices.pick(&TRACE_EQUIVALENCES);
        let setup = Setup { equivalence, ..Setup::choose(choices) };
        traces::check_reduction(&right, &setup);
        for preorder in [choices.pick(&[Trace, WeakTrace]), choices.pick(&PREORDERS[2..])] {
            traces::check_refinement(&left, &right, preorder, &setup);
        }
    });
}

#[test]
fn all_pairs_of_two_state_systems_over_tau_and_one_action() {
    let system = |set: u32| {
        let step = |bit: u32| (bit / 4, bit / 2 % 2, bit % 2);
        let steps: Vec<_> = (0..8).filter(|bit| set >> bit & 1 == 1).map(step).collect();
        System::new(2, &steps)
    };
    // A second state that is not reached adds nothing.
    let is_distinct = |set: &u32| set & 0b1010 != 0 || *set < 16;
    let sets = (0..1 << 8).filter(|set: &u32| set.count_ones() <= 3).filter(is_distinct);
    let systems: Vec<_> = sets.map(system).collect();
    for left in &systems {
        for (right, preorder) in systems.iter().flat_map(|right| PREORDERS.map(|p| (right, p))) {
            traces::check_refinement(left, right, preorder, &Setup::default());
        }
        for equivalence in TRACE_EQUIVALENCES {
            traces::check_reduction(left, &Setup::new(equivalence, Engine::Auto));
        }
    }
}
