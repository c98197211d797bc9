//! Prepare, refine, quotient: the pipeline behind every equivalence and every comparison.

use std::time::Instant;

use super::prepare::{Goal, Prepared, with_prepared};
use super::quotient::quotient;
use super::refine::refine;
use crate::error::Result;
use crate::lts::Lts;
use crate::lts::reduction::{Reduction, Statistics};
use crate::lts::store::Store;
use crate::runtime::control::Control;
use crate::runtime::word::Word;

/// Minimises a copy of the system's transitions.
pub(crate) fn minimise(lts: &Lts, goal: Goal, control: &Control) -> Result<Reduction> {
    let mut reduction = minimise_store(lts, lts.store.try_clone()?, goal, control)?;
    reduction.names = lts.names.try_clone()?;
    Ok(reduction)
}

/// Minimises the system in its own memory.
pub(crate) fn minimise_owned(mut lts: Lts, goal: Goal, control: &Control) -> Result<Reduction> {
    let store = lts.store.take();
    let mut reduction = minimise_store(&lts, store, goal, control)?;
    reduction.names = lts.names;
    Ok(reduction)
}

fn minimise_store(lts: &Lts, store: Store, goal: Goal, control: &Control) -> Result<Reduction> {
    let (transitions, start) = (store.len(), Instant::now());
    let mut reduction = with_prepared!(lts, store, goal, control, |prepared| finish(
        lts, prepared, start, control
    ))?;
    reduction.statistics.transitions = transitions;
    Ok(reduction)
}

/// Ends the preparation, which began at `start`, and runs the other stages.
fn finish<W: Word>(
    lts: &Lts,
    mut prepared: Prepared<W>,
    start: Instant,
    control: &Control,
) -> Result<Reduction> {
    prepared.merge_deadlocks(control)?;
    let (prepared_at, work_before) = (Instant::now(), control.work());
    let used_jgkw = refine(&prepared.graph, &mut prepared.partition, control)?;
    let (refined_at, refine_work) = (Instant::now(), control.work() - work_before);
    let mut reduction = quotient(lts, prepared, control)?;
    reduction.statistics = Statistics {
        work: control.work(),
        refine_work,
        used_jgkw,
        prepare_time: prepared_at - start,
        refine_time: refined_at - prepared_at,
        quotient_time: refined_at.elapsed(),
        ..reduction.statistics
    };
    Ok(reduction)
}
