//! Comparison, its formulas, weak bisimilarity and state classes.

mod classes;
mod differential;
mod formulas;
mod labels;
mod verdicts;
mod weak;

use taumin::{Comparison, Equivalence};
use taumin_testkit::System;
use taumin_testkit::formula::Question;

const A: u32 = 1;
const B: u32 = 2;
const C: u32 = 3;

/// A system with just the states that its steps mention, whose initial state is 0.
fn system(steps: &[(u32, u32, u32)]) -> System {
    System::new(steps.iter().fold(0, |most, step| most.max(step.0).max(step.2)) + 1, steps)
}

fn explain(first: &System, second: &System, equivalence: Equivalence) -> Comparison {
    Question::new(equivalence, false).ask(first, second, true).unwrap()
}
