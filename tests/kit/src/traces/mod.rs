//! Checks trace semantics: verdicts and quotients against the definitions, and counterexamples by
//! replaying them on the systems. Nothing here is shared with the library.

mod check;
mod definitions;
mod replay;

pub use check::{check_any, check_equivalence, check_reduction, check_refinement};
pub use replay::replay;
use taumin::{Equivalence, Preorder};

use crate::System;

/// All preorders.
pub const PREORDERS: [Preorder; 5] = [
    Preorder::Trace,
    Preorder::WeakTrace,
    Preorder::Failures,
    Preorder::WeakFailures,
    Preorder::FailuresDivergence,
];

/// The trace equivalences.
pub const TRACE_EQUIVALENCES: [Equivalence; 2] = [Equivalence::Trace, Equivalence::WeakTrace];

/// Takes 1 and 2 for ever, and may stop with a 3 if the `n`th step before that is a 1.
///
/// A deterministic system needs more than 2^n states for those traces.
pub fn nth_from_the_end(n: u32) -> System {
    let mut system = System::new(n + 2, &[(0, 1, 0), (0, 2, 0), (0, 1, 1), (n, 3, n + 1)]);
    for state in 1..n {
        (1..=2).for_each(|label| system.add(state, label, state + 1));
    }
    system
}
