//! The entry points of reduction.

use crate::control::Control;
use crate::error::error;
use crate::minimise::{Goal, minimise, minimise_owned};
use crate::{Equivalence, Lts, Options, Reduction, Result};

/// Computes the blocks of equivalent states and the quotient.
pub fn reduce(lts: &Lts, options: &Options<'_>) -> Result<Reduction> {
    let goal = goal(options)?;
    Control::run(options, lts.bytes(), |control| minimise(lts, goal, control))
}

/// Like [`reduce`], but works in the system's memory instead of in a copy.
pub fn reduce_owned(lts: Lts, options: &Options<'_>) -> Result<Reduction> {
    let goal = goal(options)?;
    Control::run(options, lts.bytes(), |control| minimise_owned(lts, goal, control))
}

fn goal(options: &Options<'_>) -> Result<Goal> {
    if matches!(options.equivalence, Equivalence::Weak | Equivalence::DpWeak) {
        return Err(error!(Unsupported, "weak bisimilarity is not built yet"));
    }
    Ok(Goal { equivalence: options.equivalence, reachable_only: options.reachable_only })
}
