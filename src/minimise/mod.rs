//! Minimises modulo bisimilarity.
//!
//! The [stages] are [prepare], [refine] and [quotient]. They give strong and branching
//! bisimilarity, and [weak] goes on from their result.

mod info;
mod prepare;
mod quotient;
mod refine;
pub(crate) mod stages;
pub(crate) mod weak;

pub use info::{Info, info};
pub(crate) use prepare::Goal;

use crate::error::Result;
use crate::lts::Lts;
use crate::lts::reduction::Reduction;
use crate::options::Options;
use crate::runtime::control::Control;
use stages::{minimise, minimise_owned};

/// Computes the blocks of equivalent states and the quotient.
pub fn reduce(lts: &Lts, options: &Options<'_>) -> Result<Reduction> {
    let goal = goal(lts, options)?;
    Control::run(options, lts.bytes(), |control| {
        let mut reduction = minimise(lts, goal, control)?;
        coarsen_if_weak(&mut reduction, control)?;
        reduction.state_labels = lts.state_labels.try_clone()?;
        Ok(reduction)
    })
}

/// Like [`reduce`], but works in the system's memory instead of in a copy.
pub fn reduce_owned(mut lts: Lts, options: &Options<'_>) -> Result<Reduction> {
    let goal = goal(&lts, options)?;
    Control::run(options, lts.bytes(), |control| {
        let state_labels = std::mem::take(&mut lts.state_labels);
        let mut reduction = minimise_owned(lts, goal, control)?;
        coarsen_if_weak(&mut reduction, control)?;
        reduction.state_labels = state_labels;
        Ok(reduction)
    })
}

fn goal(lts: &Lts, options: &Options<'_>) -> Result<Goal> {
    weak::check_supported(lts, options.equivalence)?;
    Ok(Goal { equivalence: options.equivalence, reachable_only: options.reachable_only })
}

fn coarsen_if_weak(reduction: &mut Reduction, control: &Control) -> Result<()> {
    if control.options().equivalence.is_weak() { weak::coarsen(reduction, control) } else { Ok(()) }
}
