//! Seeded random systems against the naive checker.

use taumin_testkit::{Setup, check, check_inflated, for_seeds, inflate, shapes};

fn check_random_systems(count: u64, most_states: u32) {
    for_seeds(count, |choices| {
        let setup = Setup::choose(choices);
        check(&shapes::any(choices, most_states), &setup);
    });
}

#[test]
fn a_few_states() {
    check_random_systems(6000, 8);
}

#[test]
fn dozens_of_states() {
    check_random_systems(2500, 40);
}

#[test]
fn thousands_of_states() {
    for_seeds(150, |choices| {
        let mut setup = Setup::choose(choices);
        let small = shapes::any(choices, 24);
        let most_copies = choices.pick(&[10, 40, 300]);
        setup.hooks.check_invariants &= most_copies <= 10;
        check_inflated(&small, &inflate(&small, setup.equivalence, most_copies, choices), &setup);
    });
}
