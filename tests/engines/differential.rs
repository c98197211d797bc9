//! Seeded random systems against the naive checker.

use taumin_testkit::{check_any, check_any_inflated, for_seeds};

#[test]
fn a_few_states() {
    for_seeds(10_000, |choices| check_any(choices, 8));
}

#[test]
fn dozens_of_states() {
    for_seeds(5000, |choices| check_any(choices, 40));
}

#[test]
fn thousands_of_states() {
    for_seeds(200, check_any_inflated);
}
